package org.skewlab.jobs.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Assumptions;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import org.skewlab.jobs.suite.SuiteFolder;
import org.skewlab.jobs.trial.TrialRow;

/** A folder with a user's files in it. */
public record Workspace(Path folder) {
  /** The checkout. */
  public static final Path HOME =
      Path.of(System.getProperty("skewlab.home", ".")).toAbsolutePath().normalize();

  /** A loop with three gates one way and one back: zero-skew period 3, minimum period 2. */
  public static final String LOOP =
      "a = DFF(w)\nb = DFF(z)\nx = NOT(a)\ny = NOT(x)\nz = NOT(y)\nw = NOT(b)\n";

  /** Writes a file, and returns its path. */
  public String write(String name, String text) {
    try {
      Files.createDirectories(folder.resolve(name).getParent());
      return Files.writeString(folder.resolve(name), text).toString();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public String path(String name) {
    return folder.resolve(name).toString();
  }

  /** Writes a sweep of the probe method on {@link #LOOP}, with a trial for each seed. */
  public String probeSweep(String timeout, int seeds, String parameters) {
    write("loop.bench", LOOP);
    return write(
        "probe.yaml",
        """
        circuits: [loop.bench]
        timeout: %s
        experiments:
          - name: probes
            flow: [probe]
            params: {probe.folder: "%s", %s}
            grid: {seed: {from: 1, to: %d}}
        """
            .formatted(timeout, folder, parameters, seeds));
  }

  /** The seeds that the probe has logged under this name. */
  public List<String> log(String name) {
    return ProbeMethod.lines(folder.resolve(name));
  }

  /** Packs the test methods as a plug-in, and returns its path. */
  public String pluginJar() throws IOException {
    Path classes = HOME.resolve("jobs/target/test-classes");
    try (JarOutputStream jar =
            new JarOutputStream(Files.newOutputStream(folder.resolve("probe.jar")));
        Stream<Path> files = Files.walk(classes)) {
      for (Path file :
          files
              .filter(
                  path ->
                      path.toString().matches(".*/(testing/(Probe|Follow)Method.*|services/.*)"))
              .toList()) {
        jar.putNextEntry(new JarEntry(classes.relativize(file).toString()));
        Files.copy(file, jar);
      }
    }
    return path("probe.jar");
  }

  /** The committed rows of a store's only run, or of its newest. */
  public static List<TrialRow> rows(String store) {
    Store opened = Store.existing(store, new Configuration());
    try (Stream<TrialRow> rows = opened.rows(opened.runs().resolve(RunRecord.LATEST))) {
      return rows.toList();
    }
  }

  /** A public suite's folder. Absence skips the test, unless the data is required. */
  public static Path suite(String name) {
    Path suite = SuiteFolder.fromEnvironment().root().resolve(name);
    String reason = suite + " is absent; run `skewlab data fetch`, or set SKEWLAB_DATA";
    if (System.getenv("SKEWLAB_REQUIRE_DATA") != null) {
      assertThat(suite).as(reason).exists();
    }
    Assumptions.assumeTrue(Files.exists(suite), reason);
    return suite;
  }

  /** Skips the test without this command, unless the data and tools are required. */
  public static void tool(String command) {
    boolean present =
        Stream.of(System.getenv("PATH").split(File.pathSeparator))
            .anyMatch(folder -> Files.isExecutable(Path.of(folder, command)));
    Assumptions.assumeTrue(
        present || System.getenv("SKEWLAB_REQUIRE_DATA") != null, command + " is not installed");
  }

  /** The fenced code blocks of one language in a page of the manual. */
  public static List<String> blocks(String page, String language) throws IOException {
    return Pattern.compile("(?s)```" + language + "\n(.*?)```")
        .matcher(Files.readString(HOME.resolve(page)))
        .results()
        .map(block -> block.group(1))
        .toList();
  }
}
