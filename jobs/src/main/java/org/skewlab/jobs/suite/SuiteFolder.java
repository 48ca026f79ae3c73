package org.skewlab.jobs.suite;

import java.io.IOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;

/** The folder of suites. Any folder in it is a suite, whether fetched or the user's own. */
public record SuiteFolder(Path root) {
  /** {@code SKEWLAB_DATA}, or else {@code data/suites} in Skewlab's own folder. */
  public static SuiteFolder fromEnvironment() {
    String chosen = System.getenv("SKEWLAB_DATA");
    Path root =
        chosen != null && !chosen.isEmpty()
            ? Path.of(chosen)
            : Path.of(System.getProperty("skewlab.home", "."), "data", "suites");
    return new SuiteFolder(root.toAbsolutePath().normalize());
  }

  public List<String> names() {
    if (!Files.isDirectory(root)) {
      return List.of();
    }
    try (Stream<Path> entries = Files.list(root)) {
      return entries
          .filter(Files::isDirectory)
          .map(folder -> folder.getFileName().toString())
          .sorted()
          .toList();
    } catch (IOException e) {
      throw InputException.cannot("list", root, e);
    }
  }

  /** A suite's circuits. One that it has in several formats counts once, in the first of them. */
  public List<Path> circuits(String suite) {
    Path folder = root.resolve(suite);
    if (!Files.isDirectory(folder)) {
      return List.of();
    }
    Map<Path, Path> byName = new TreeMap<>();
    try (Stream<Path> files = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      files
          .filter(
              file ->
                  Files.isRegularFile(file) && CircuitFormat.recognise(file.toString()).isPresent())
          .sorted(
              Comparator.comparing((Path file) -> CircuitFormat.of(file.toString()))
                  .thenComparing(Comparator.naturalOrder()))
          .forEach(
              file ->
                  byName.putIfAbsent(
                      file.resolveSibling(CircuitFormat.circuitName(file.toString())), file));
    } catch (IOException e) {
      throw InputException.cannot("list", folder, e);
    }
    return List.copyOf(byName.values());
  }

  /** The circuits for {@code suite:NAME}, or an error that says how to get them. */
  public List<Path> require(String name, Consumer<String> warnings) {
    Manifest manifest = Manifest.builtIn();
    Optional<Manifest.Suite> known = manifest.find(name);
    String suite = known.map(Manifest.Suite::name).orElse(name);
    List<Path> circuits = suite.isEmpty() ? List.of() : circuits(suite);
    if (circuits.isEmpty() && known.isPresent()) {
      throw absent(List.of(suite));
    }
    if (circuits.isEmpty()) {
      Set<String> choices = new TreeSet<>(names());
      manifest.suites().forEach(fetchable -> choices.add(fetchable.name()));
      throw new InputException(
          choices.contains(name)
              ? root.resolve(name) + " holds no circuit that can be read"
              : Spelling.unknown("suite", name, choices));
    }
    warnIfIncomplete(suite, warnings);
    return circuits;
  }

  /** The folder of a suite that is at hand, or an error that says how to get it. */
  public Path folder(String name) {
    Optional<String> known = Manifest.builtIn().find(name).map(Manifest.Suite::name);
    Path folder = root.resolve(known.orElse(name));
    if (name.isEmpty() || !Files.isDirectory(folder)) {
      throw known.isPresent()
          ? absent(List.of(known.get()))
          : new InputException(Spelling.unknown("suite", name, names()));
    }
    return folder;
  }

  /** Refuses, in one message, all the public suites among these that have not been fetched. */
  public void requireFetched(List<String> suites, Consumer<String> warnings) {
    Manifest manifest = Manifest.builtIn();
    List<String> missing =
        suites.stream()
            .flatMap(name -> manifest.find(name).stream())
            .filter(
                suite ->
                    suite.files().stream()
                        .map(file -> root.resolve(suite.name()).resolve(file.path()))
                        .noneMatch(Files::exists))
            .map(Manifest.Suite::name)
            .toList();
    if (!missing.isEmpty()) {
      throw absent(missing);
    }
    suites.forEach(suite -> warnIfIncomplete(suite, warnings));
  }

  private void warnIfIncomplete(String suite, Consumer<String> warnings) {
    long missing =
        Manifest.builtIn().find(suite).stream()
            .flatMap(found -> found.files().stream())
            .filter(
                file ->
                    CircuitFormat.recognise(file.path()).isPresent()
                        && !Files.exists(root.resolve(suite).resolve(file.path())))
            .count();
    if (missing > 0) {
      warnings.accept(
          "suite "
              + suite
              + " lacks "
              + missing
              + " of its circuit files; `skewlab data fetch "
              + suite
              + "` completes it");
    }
  }

  private InputException absent(List<String> suites) {
    return new InputException(
        String.format(
                suites.size() == 1 ? "suite %s is not in %s" : "the suites %s are not in %s",
                String.join(", ", suites),
                root)
            + "; run `skewlab data fetch "
            + String.join(" ", suites)
            + "`, or set SKEWLAB_DATA");
  }
}
