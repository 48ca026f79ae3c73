package org.skewlab.jobs.suite;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.trial.Bundled;

/** The files of the public suites, each pinned by URL and SHA-256, and the suites' terms. */
public final class Manifest {
  /** One file; its path is relative to its suite's folder. */
  public record Entry(String path, String url, String sha256) {}

  /** A suite that can be fetched. */
  public record Suite(String name, String terms, List<Entry> files) {}

  private final Map<String, Suite> suites = new LinkedHashMap<>();

  private Manifest() {
    Map<String, List<Entry>> files = new HashMap<>();
    for (List<String> row : rows("manifest.tsv")) {
      files
          .computeIfAbsent(row.get(0), suite -> new ArrayList<>())
          .add(new Entry(row.get(1), row.get(3), row.get(2)));
    }
    for (List<String> row : rows("terms.tsv")) {
      suites.put(
          row.get(0),
          new Suite(
              row.get(0), row.get(1), List.copyOf(files.getOrDefault(row.get(0), List.of()))));
    }
  }

  public static Manifest builtIn() {
    return new Manifest();
  }

  public Collection<Suite> suites() {
    return suites.values();
  }

  public Optional<Suite> find(String name) {
    return Optional.ofNullable(suites.get(name.toLowerCase(Locale.ROOT)));
  }

  public Suite named(String name) {
    return find(name)
        .orElseThrow(() -> new InputException(Spelling.unknown("suite", name, suites.keySet())));
  }

  private static List<List<String>> rows(String resource) {
    return Bundled.text(Manifest.class, resource)
        .lines()
        .skip(1)
        .map(line -> List.of(line.split("\t")))
        .toList();
  }
}
