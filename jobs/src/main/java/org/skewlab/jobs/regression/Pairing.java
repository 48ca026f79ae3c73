package org.skewlab.jobs.regression;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.trial.TrialRow;

/**
 * Pairs two runs' trials by experiment, circuit, flow, parameters and seed.
 *
 * <p>Two allowances keep ordinary changes comparable. A parameter that only one run knows, and
 * holds constant, is left out of the match. Seeds that find no partner are paired with each other
 * in order, which is as valid a sample as equal seeds.
 */
final class Pairing {
  /** The trials that differ only in their seed. */
  record Cell(String experiment, String circuit, String flow, Setting params) {}

  /** A trial of the base run and, unless it is missing, the candidate's. */
  record Pair(Observation base, @Nullable Observation candidate) {}

  final Map<Cell, List<Pair>> cells = new LinkedHashMap<>();
  final List<String> notes = new ArrayList<>();

  /** The trials that only the candidate has. */
  final Map<Cell, List<Observation>> added;

  /** The values of each experiment's parameters, over both runs. */
  private final Map<String, Map<String, Set<String>>> seen = new HashMap<>();

  private long otherSeeds;

  Pairing(Stream<TrialRow> base, Stream<TrialRow> candidate) {
    Map<Cell, List<Observation>> before = group(base);
    Map<Cell, List<Observation>> after = group(candidate);
    Map<String, Map<String, Set<String>>> valuesBefore = values(before.keySet());
    Map<String, Map<String, Set<String>>> valuesAfter = values(after.keySet());
    Map<Cell, List<Observation>> partners =
        withoutUnshared(after, valuesAfter, valuesBefore, "candidate");
    Map<Cell, List<Observation>> originals =
        withoutUnshared(before, valuesBefore, valuesAfter, "base");
    seen.putAll(valuesBefore);
    originals.forEach(
        (cell, trials) ->
            cells.put(cell, pair(trials, partners.getOrDefault(cell, new ArrayList<>()))));
    if (otherSeeds > 0) {
      notes.add(otherSeeds + " trials were paired with trials of other seeds");
    }
    added = partners;
  }

  /** The circuit, with the parameters that vary in its experiment. */
  String label(Cell cell) {
    StringBuilder label = new StringBuilder(cell.circuit());
    Map<String, Set<String>> values = seen.getOrDefault(cell.experiment(), Map.of());
    for (String key : cell.params().keys()) {
      if (values.getOrDefault(key, Set.of()).size() > 1) {
        label.append(' ').append(key).append('=').append(cell.params().get(key));
      }
    }
    return label.toString();
  }

  private static Map<Cell, List<Observation>> group(Stream<TrialRow> rows) {
    Map<Cell, List<Observation>> cells = new LinkedHashMap<>();
    Map<List<String>, List<String>> shapes = new HashMap<>();
    Map<Setting, Setting> settings = new HashMap<>();
    rows.forEach(
        row -> {
          Cell cell =
              new Cell(
                  String.valueOf(row.experiment()).intern(),
                  row.circuit().intern(),
                  row.flow().intern(),
                  settings.computeIfAbsent(new Setting(row.params(), shapes), same -> same));
          cells.computeIfAbsent(cell, key -> new ArrayList<>(1)).add(Observation.of(row, shapes));
        });
    return cells;
  }

  private static Map<String, Map<String, Set<String>>> values(Set<Cell> cells) {
    Map<String, Map<String, Set<String>>> values = new HashMap<>();
    Map<String, Set<String>> keys = new HashMap<>();
    cells.forEach(
        cell ->
            keys.computeIfAbsent(cell.experiment(), name -> new HashSet<>())
                .addAll(cell.params().keys()));
    for (Cell cell : cells) {
      Map<String, Set<String>> ofExperiment =
          values.computeIfAbsent(cell.experiment(), name -> new HashMap<>());
      for (String key : keys.getOrDefault(cell.experiment(), Set.of())) {
        ofExperiment.computeIfAbsent(key, name -> new HashSet<>()).add(cell.params().get(key));
      }
    }
    return values;
  }

  private Map<Cell, List<Observation>> withoutUnshared(
      Map<Cell, List<Observation>> cells,
      Map<String, Map<String, Set<String>>> own,
      Map<String, Map<String, Set<String>>> other,
      String side) {
    Map<String, Set<String>> dropped = new TreeMap<>();
    own.forEach(
        (experiment, parameters) ->
            parameters.forEach(
                (key, values) -> {
                  if (key.contains(".")
                      && values.size() == 1
                      && other.containsKey(experiment)
                      && !other.get(experiment).containsKey(key)) {
                    dropped.computeIfAbsent(experiment, name -> new TreeSet<>()).add(key);
                  }
                }));
    if (dropped.isEmpty()) {
      return cells;
    }
    dropped.forEach(
        (experiment, keys) ->
            notes.add(
                experiment
                    + ": only the "
                    + side
                    + " has the parameters "
                    + String.join(", ", keys)));
    Map<List<String>, List<String>> shapes = new HashMap<>();
    Map<Cell, List<Observation>> rekeyed = new LinkedHashMap<>();
    cells.forEach(
        (cell, trials) -> {
          Setting params =
              cell.params().without(dropped.getOrDefault(cell.experiment(), Set.of()), shapes);
          rekeyed.put(new Cell(cell.experiment(), cell.circuit(), cell.flow(), params), trials);
        });
    return rekeyed;
  }

  /** Pairs as closely as it can, and leaves the candidates that find no partner in their list. */
  private List<Pair> pair(List<Observation> bases, List<Observation> candidates) {
    Comparator<Observation> order =
        Comparator.comparingLong(Observation::seed).thenComparing(Observation::trialId);
    bases.sort(order);
    candidates.sort(order);
    List<Pair> pairs = new ArrayList<>();
    // Two files can share a circuit's name, as b01.bench and b01.blif do.
    match(bases, candidates, trial -> trial.seed() + " " + trial.circuitSha256(), pairs);
    match(bases, candidates, trial -> Long.toString(trial.seed()), pairs);
    int sameSeed = pairs.size();
    match(bases, candidates, trial -> String.valueOf(trial.circuitSha256()), pairs);
    otherSeeds += pairs.size() - sameSeed;
    bases.forEach(missing -> pairs.add(new Pair(missing, null)));
    return pairs;
  }

  private static void match(
      List<Observation> bases,
      List<Observation> candidates,
      Function<Observation, String> key,
      List<Pair> pairs) {
    Map<String, Deque<Observation>> waiting = new LinkedHashMap<>();
    candidates.forEach(
        trial -> waiting.computeIfAbsent(key.apply(trial), any -> new ArrayDeque<>(1)).add(trial));
    List<Observation> unmatched = new ArrayList<>();
    for (Observation base : bases) {
      Deque<Observation> partners = waiting.get(key.apply(base));
      if (partners == null || partners.isEmpty()) {
        unmatched.add(base);
      } else {
        pairs.add(new Pair(base, partners.remove()));
      }
    }
    bases.clear();
    bases.addAll(unmatched);
    candidates.clear();
    waiting.values().forEach(candidates::addAll);
  }
}
