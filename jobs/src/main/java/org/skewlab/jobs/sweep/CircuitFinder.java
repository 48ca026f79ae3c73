package org.skewlab.jobs.sweep;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.InputException;
import org.skewlab.jobs.suite.SuiteFolder;
import org.skewlab.jobs.trial.CircuitInput;
import org.skewlab.jobs.trial.FileRef;
import org.skewlab.jobs.trial.Flow;
import org.skewlab.jobs.trial.UnitLibraries;
import org.skewlab.jobs.yaml.YamlFields;
import org.skewlab.jobs.yaml.YamlValue;

/** Turns the paths, globs, URIs and suites of a sweep file into pinned input files. */
final class CircuitFinder {
  private static final String SUITE = "suite:";

  private final String sweepFile;
  private final InputFiles files;
  private final SuiteFolder suites;
  private final Map<String, FileRef> pinned = new HashMap<>();
  private final Map<String, FileRef> libraries = new HashMap<>();

  CircuitFinder(String sweepFile, InputFiles files, SuiteFolder suites) {
    this.sweepFile = sweepFile;
    this.files = files;
    this.suites = suites;
  }

  /** The circuits of a list. One that several entries match counts once. */
  List<CircuitInput> circuits(YamlValue list) {
    Map<List<String>, CircuitInput> found = new LinkedHashMap<>();
    Set<String> names = new HashSet<>();
    for (YamlValue entry : list.items()) {
      for (CircuitInput circuit : entry.isMapping() ? List.of(described(entry)) : matching(entry)) {
        CircuitInput earlier =
            found.putIfAbsent(List.of(circuit.name(), circuit.netlist().identity()), circuit);
        if (earlier != null && !earlier.identity().equals(circuit.identity())) {
          throw entry.error(
              "two entries would both be the circuit "
                  + InputException.quote(circuit.name())
                  + "; tell them apart with a name key");
        }
        if (earlier == null && !names.add(circuit.name())) {
          entry.warn(
              "different files share the circuit name "
                  + InputException.quote(circuit.name())
                  + "; tell them apart by circuit_sha256, or with a name key");
        }
        if (CircuitFormat.recognise(circuit.netlist().name()).isEmpty()) {
          entry.warn(
              circuit.netlist().name() + " is in no known circuit format, so its trials will fail");
        }
      }
    }
    if (found.isEmpty()) {
      throw list.error("there are no circuits; list files, globs or suite:NAME");
    }
    return List.copyOf(found.values());
  }

  void addLibraries(YamlValue names) {
    for (String name : Flow.libraryNames(names.text())) {
      if (Flow.isLibraryFile(name) && !libraries.containsKey(name)) {
        libraries.put(name, names.blamed(() -> libraryFile(name)));
      }
    }
  }

  void addUnitLibrary(YamlValue name) {
    name.as(text -> UnitLibraries.file(text, this::existing))
        .ifPresent(file -> libraries.put(name.text(), file));
  }

  Map<String, FileRef> libraries() {
    return libraries;
  }

  private CircuitInput described(YamlValue entry) {
    YamlFields fields = entry.fields("netlist", "sdc", "def", "top", "name");
    FileRef netlist = fields.required("netlist").as(this::existing);
    return new CircuitInput(
        fields
            .optional("name")
            .map(YamlValue::text)
            .orElse(CircuitFormat.circuitName(netlist.name())),
        netlist,
        fields.optional("sdc").map(file -> file.as(this::existing)).orElse(null),
        fields.optional("def").map(file -> file.as(this::existing)).orElse(null),
        fields.optional("top").map(YamlValue::text).orElse(null));
  }

  private List<CircuitInput> matching(YamlValue entry) {
    return entry.as(
        pattern ->
            locations(pattern, entry).stream()
                .map(this::pin)
                .map(
                    file ->
                        new CircuitInput(
                            CircuitFormat.circuitName(file.name()), file, null, null, null))
                .toList());
  }

  private List<String> locations(String pattern, YamlValue entry) {
    Optional<String> suite =
        inSuites(pattern).filter(name -> !name.contains("/") || !suites.circuits(name).isEmpty());
    if (suite.isPresent()) {
      return suites.require(suite.get(), entry::warn).stream().map(Path::toString).toList();
    }
    Relative path = relative(pattern);
    String literal = files.resolve(path.sibling(), path.text());
    if (!pattern.matches(".*[*?\\[{].*") || files.exists(literal)) {
      return List.of(files.require(literal));
    }
    List<String> matches = files.glob(path.sibling(), path.text());
    List<String> circuits =
        matches.stream().filter(file -> CircuitFormat.recognise(file).isPresent()).toList();
    if (circuits.isEmpty()) {
      throw new InputException(
          InputException.quote(pattern)
              + " matches no circuit file; paths are relative to the sweep file");
    }
    if (circuits.size() < matches.size()) {
      entry.warn(
          InputException.quote(pattern)
              + " also matches "
              + (matches.size() - circuits.size())
              + " files in no known circuit format, which are left out");
    }
    return circuits;
  }

  private FileRef libraryFile(String name) {
    try {
      return existing(name);
    } catch (InputException e) {
      throw Flow.missingLibrary(name, e);
    }
  }

  private FileRef existing(String path) {
    Relative file = relative(path);
    return pin(files.require(files.resolve(file.sibling(), file.text())));
  }

  /** A path or glob, and a file in the folder from which it starts. */
  private record Relative(String sibling, String text) {}

  /** {@code suite:NAME/PATH} starts among the suites, and any other path beside the sweep file. */
  private Relative relative(String path) {
    String[] parts = inSuites(path).orElse("").split("/", 2);
    if (parts.length < 2) {
      return new Relative(sweepFile, path);
    }
    Path folder = suites.folder(parts[0]);
    return new Relative(folder.toString(), folder.getFileName() + "/" + parts[1]);
  }

  private static Optional<String> inSuites(String path) {
    return path.toLowerCase(Locale.ROOT).startsWith(SUITE)
        ? Optional.of(path.substring(SUITE.length()).strip())
        : Optional.empty();
  }

  private FileRef pin(String location) {
    return pinned.computeIfAbsent(location, files::pin);
  }
}
