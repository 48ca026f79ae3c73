package org.skewlab.jobs.regression;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.Spelling;

/**
 * Judges paired trials. Statuses, missing figures and proven optima are judged trial by trial, and
 * heuristic figures and run time statistically.
 *
 * <p>A statistical finding needs a change that is both past its band and significant. The chance of
 * a false alarm is split evenly between the circuits' tests and the suites', and within each by
 * Bonferroni's rule, so it holds for the whole comparison.
 */
final class Gate {
  private static final String RUN_TIME = "runtime_ms";

  private record Key(String experiment, String figure) {}

  private final Pairing pairing;
  private final Rules rules;
  private final List<Finding> findings = new ArrayList<>();
  private final List<String> notes;
  private final Map<Key, Series> series = new LinkedHashMap<>();
  private final Map<String, Long> remarks = new TreeMap<>();
  private final Set<String> figuresSeen = new HashSet<>();
  private long compared;

  Gate(Pairing pairing, Rules rules) {
    this.pairing = pairing;
    this.rules = rules;
    notes = new ArrayList<>(pairing.notes);
  }

  Comparison judge() {
    Map<String, List<String>> subjects = new LinkedHashMap<>();
    pairing.cells.forEach(
        (cell, pairs) -> {
          subjects
              .computeIfAbsent(cell.experiment(), name -> new ArrayList<>(List.of(Finding.SUITE)))
              .add(pairing.label(cell));
          pairs.forEach(pair -> judgeTrial(cell, pair.base(), pair.candidate()));
        });
    pairing.added.forEach((cell, trials) -> trials.forEach(trial -> judgeAdded(cell, trial)));
    if (compared == 0) {
      findings.add(
          new Finding(
              Finding.Kind.INCOMPLETE,
              "",
              "both runs",
              "nothing to compare: no trial has an answer in both; are they runs of the same"
                  + " sweep?",
              0,
              Optional.empty()));
    }
    List<Comparison.Trend> trends = new ArrayList<>();
    // Run time has its own chance of a false alarm, so that it does not blunt the other tests.
    for (boolean time : List.of(false, true)) {
      List<Map.Entry<Key, Series>> group =
          series.entrySet().stream()
              .filter(entry -> entry.getKey().figure().equals(RUN_TIME) == time)
              .toList();
      double cells = group.stream().mapToLong(entry -> entry.getValue().cells.size()).sum();
      group.forEach(
          entry ->
              trends.add(
                  judgeSeries(
                      entry.getKey(),
                      entry.getValue(),
                      rules.falseAlarms() / 2 / cells,
                      rules.falseAlarms() / 2 / group.size())));
    }
    remarks.forEach((remark, count) -> notes.add(count + " " + remark));
    Rules.defaults().figures().keySet().forEach(figuresSeen::add);
    rules.figures().keySet().stream()
        .filter(name -> compared > 0 && !figuresSeen.contains(name))
        .forEach(
            name ->
                findings.add(
                    new Finding(
                        Finding.Kind.MISSING,
                        "",
                        "rules",
                        "no trial of the base has this figure: "
                            + Spelling.unknown("figure", name, figuresSeen),
                        0,
                        Optional.empty())));
    findings.sort(Finding.WORST_FIRST);
    return new Comparison(compared, findings, trends, subjects, notes);
  }

  private void judgeAdded(Pairing.Cell cell, Observation trial) {
    if (trial.status().isAnswer()) {
      remarks.merge("trials are only in the candidate", 1L, Long::sum);
    } else {
      report(
          Finding.Kind.STATUS,
          cell,
          trial,
          "a new trial ended " + trial.status() + ": " + trial.message(),
          1);
    }
  }

  private void judgeTrial(Pairing.Cell cell, Observation base, @Nullable Observation candidate) {
    if (candidate == null) {
      report(Finding.Kind.MISSING, cell, base, "the candidate has no such trial", 1);
      return;
    }
    if (!Objects.equals(base.circuitSha256(), candidate.circuitSha256())) {
      remarks.merge("trials read a circuit file that has changed", 1L, Long::sum);
    }
    compared += base.status().isAnswer() && candidate.status().isAnswer() ? 1 : 0;
    int worse = candidate.status().compareTo(base.status());
    if (worse > 0) {
      report(
          Finding.Kind.STATUS,
          cell,
          candidate,
          base.status() + " became " + candidate.status() + ": " + candidate.message(),
          worse);
    } else if (!candidate.status().isAnswer()) {
      remarks.merge("trials failed in both runs", 1L, Long::sum);
    } else if (worse < 0 && base.status().isAnswer() && rules.exactFlows().contains(cell.flow())) {
      report(Finding.Kind.OPTIMUM, cell, candidate, "was proven infeasible, but is ok", 1);
    } else if (worse < 0) {
      remarks.merge("trials have a better status", 1L, Long::sum);
    } else {
      judgeFigures(cell, base, candidate);
    }
  }

  private void judgeFigures(Pairing.Cell cell, Observation base, Observation candidate) {
    if (base.optimal() && !candidate.optimal()) {
      report(Finding.Kind.STATUS, cell, candidate, "no longer proven optimal", 0);
    }
    boolean proven = base.optimal() || rules.exactFlows().contains(cell.flow());
    for (String name : base.names()) {
      figuresSeen.add(name);
      double before = base.figure(name).orElseThrow();
      OptionalDouble after = candidate.figure(name);
      Rules.Figure rule = rules.figures().get(name);
      if (rules.ignored().contains(name)) {
        continue;
      }
      if (after.isEmpty() || (Double.isNaN(after.getAsDouble()) && !Double.isNaN(before))) {
        report(Finding.Kind.MISSING, cell, candidate, name + " is missing", 0);
      } else if (rule != null && (proven || Observation.OF_THE_INPUT.contains(name))) {
        double moved = Math.abs(change(before, after.getAsDouble()));
        if (moved > rules.optimumTolerance()) {
          report(
              Finding.Kind.OPTIMUM,
              cell,
              candidate,
              name
                  + " was proven to be "
                  + plain(before)
                  + ", but is "
                  + plain(after.getAsDouble()),
              moved);
        }
      } else if (rule != null) {
        record(
            cell,
            name,
            (rule.lowerIsBetter() ? 1 : -1) * change(before, after.getAsDouble()),
            candidate);
      }
    }
    Double before = base.runtimeMs();
    Double after = candidate.runtimeMs();
    if (before != null && after != null) {
      double floor = rules.runTime().floorMs();
      record(cell, RUN_TIME, change(before + floor, after + floor), candidate);
    }
  }

  /** How much larger the candidate is, as a log ratio or, where there is none, a like measure. */
  private static double change(double base, double candidate) {
    if (base == candidate || Double.isNaN(base)) {
      return 0;
    }
    if (Double.isInfinite(base) || Double.isInfinite(candidate)) {
      return Math.signum(candidate - base);
    }
    return base > 0 && candidate > 0
        ? Math.log(candidate / base)
        : (candidate - base) / Math.max(Math.abs(base), Math.abs(candidate));
  }

  private void record(Pairing.Cell cell, String figure, double change, Observation candidate) {
    series
        .computeIfAbsent(new Key(cell.experiment(), figure), key -> new Series())
        .cells
        .computeIfAbsent(cell, key -> new Series.Changes())
        .add(change, candidate.trialId());
  }

  private Comparison.Trend judgeSeries(
      Key key, Series changes, double cellLevel, double suiteLevel) {
    Rules.Figure rule = rules.figures().getOrDefault(key.figure(), rules.runTime().bands());
    double pooled = changes.pooledVariance(rule.circuitBand());
    changes.cells.forEach(
        (cell, seeds) -> {
          Estimate estimate = changes.ofCell(seeds, pooled);
          if (estimate.exceeds(rule.circuitBand(), cellLevel)) {
            reportChange(
                key,
                pairing.label(cell),
                describe(estimate, rule),
                rule.circuitBand(),
                estimate,
                seeds);
          }
        });
    Estimate suite = changes.ofSuite(rule.circuitBand());
    if (suite.exceeds(rule.suiteBand(), suiteLevel)) {
      Series.Changes worst =
          Collections.max(changes.cells.values(), Comparator.comparingDouble(Series.Changes::mean));
      reportChange(
          key,
          Finding.SUITE,
          "geometric mean " + describe(suite, rule),
          rule.suiteBand(),
          suite,
          worst);
    }
    return new Comparison.Trend(
        key.experiment(), key.figure(), changes.cells.size(), describe(suite, rule));
  }

  private void reportChange(
      Key key,
      String subject,
      String change,
      double band,
      Estimate estimate,
      Series.Changes example) {
    String description =
        key.figure() + " " + change + ", past the band of " + plain(100 * band) + "%";
    boolean time = key.figure().equals(RUN_TIME);
    if (time && !rules.runTime().gate()) {
      notes.add(key.experiment() + " " + subject + ": " + description);
    } else {
      findings.add(
          new Finding(
              time ? Finding.Kind.RUN_TIME : Finding.Kind.QUALITY,
              key.experiment(),
              subject,
              description,
              estimate.mean(),
              Optional.of(example.worstTrial())));
    }
  }

  private void report(
      Finding.Kind kind, Pairing.Cell cell, Observation trial, String description, double size) {
    findings.add(
        new Finding(
            kind,
            cell.experiment(),
            pairing.label(cell),
            "seed " + trial.seed() + ": " + description,
            size,
            Optional.of(trial.trialId())));
  }

  private static String describe(Estimate estimate, Rules.Figure rule) {
    double change = rule.lowerIsBetter() ? estimate.mean() : -estimate.mean();
    double margin = estimate.margin();
    return percent(change)
        + (margin < 1e-12
            ? ""
            : " (95% CI " + percent(change - margin) + " to " + percent(change + margin) + ")");
  }

  private static String percent(double logRatio) {
    return String.format(Locale.ROOT, "%+.2f%%", 100 * Math.expm1(logRatio) + 0.0);
  }

  private static String plain(double value) {
    return Double.isFinite(value)
        ? new BigDecimal(value, new MathContext(12)).stripTrailingZeros().toPlainString()
        : Double.toString(value);
  }
}
