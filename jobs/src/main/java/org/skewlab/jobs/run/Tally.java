package org.skewlab.jobs.run;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.TrialRow;

/** What a run's rows add up to. Its size does not grow with their number. */
public final class Tally implements Serializable {
  private static final long serialVersionUID = 1;
  private static final int MESSAGES_KEPT = 50;

  /** One experiment's share. */
  public static final class Share implements Serializable {
    private static final long serialVersionUID = 1;

    private final Map<Status, Long> counts = new EnumMap<>(Status.class);
    private final Set<String> metrics = new TreeSet<>();
    private final Set<String> details = new TreeSet<>();

    /** For each figure, the sum of its logarithms and their number. */
    private final Map<String, double[]> logs = new LinkedHashMap<>();

    private double bestRatio = Double.POSITIVE_INFINITY;
    private String bestCircuit = "";

    public long count(Status status) {
      return counts.getOrDefault(status, 0L);
    }

    /** The geometric mean of a figure's positive values. */
    public OptionalDouble mean(String figure) {
      double[] sum = logs.get(figure);
      return sum == null ? OptionalDouble.empty() : OptionalDouble.of(Math.exp(sum[0] / sum[1]));
    }

    /** The least ratio of period to zero-skew period, and its circuit. */
    public Optional<Map.Entry<String, Double>> best() {
      return bestCircuit.isEmpty()
          ? Optional.empty()
          : Optional.of(Map.entry(bestCircuit, bestRatio));
    }

    private void add(TrialRow row) {
      counts.merge(row.status(), 1L, Long::sum);
      metrics.addAll(row.metrics().keySet());
      details.addAll(row.details().keySet());
      Double period = row.clockPeriod();
      Double zeroSkew = row.zeroSkewPeriod();
      if (period != null && zeroSkew != null && zeroSkew > 0) {
        addFigure(PERIOD_RATIO, period / zeroSkew);
        offerBest(period / zeroSkew, row.circuit());
      }
      addFigure("registers", row.registers());
      addFigure("wirelength", row.wirelength());
      addFigure("clock wire", row.clockWirelength());
      addFigure("power", row.power());
    }

    private void addFigure(String figure, @Nullable Number value) {
      if (value != null && value.doubleValue() > 0) {
        addLogs(figure, Math.log(value.doubleValue()), 1);
      }
    }

    private void addLogs(String figure, double sum, double count) {
      double[] total = logs.computeIfAbsent(figure, key -> new double[2]);
      total[0] += sum;
      total[1] += count;
    }

    private void offerBest(double ratio, String circuit) {
      if (ratio < bestRatio || (ratio == bestRatio && circuit.compareTo(bestCircuit) < 0)) {
        bestRatio = ratio;
        bestCircuit = circuit;
      }
    }

    private void merge(Share other) {
      other.counts.forEach((status, count) -> counts.merge(status, count, Long::sum));
      metrics.addAll(other.metrics);
      details.addAll(other.details);
      other.logs.forEach((figure, sum) -> addLogs(figure, sum[0], sum[1]));
      offerBest(other.bestRatio, other.bestCircuit);
    }
  }

  /** The figure {@code clock_period / zero_skew_period}. */
  public static final String PERIOD_RATIO = "period/zero-skew";

  private final Map<String, Share> shares = new HashMap<>();
  private final Map<String, Long> failures = new TreeMap<>();
  private final Map<String, Long> warnings = new TreeMap<>();

  public Share of(String experiment) {
    return shares.computeIfAbsent(experiment, name -> new Share());
  }

  public long count(Status status) {
    return shares.values().stream().mapToLong(share -> share.count(status)).sum();
  }

  /** Some of the distinct causes of failure, with how many trials had each. */
  public Map<String, Long> failures() {
    return failures;
  }

  /** Some of the readers' distinct warnings. */
  public Set<String> warnings() {
    return warnings.keySet();
  }

  void add(TrialRow row) {
    of(Objects.requireNonNull(row.experiment())).add(row);
    if (!row.status().isAnswer()) {
      keep(failures, row.circuit() + ": " + row.status() + ": " + row.message(), 1);
    }
    row.details()
        .getOrDefault(TrialRow.WARNINGS, "")
        .lines()
        .forEach(warning -> keep(warnings, warning, 1));
  }

  void merge(Tally other) {
    other.shares.forEach((experiment, share) -> of(experiment).merge(share));
    other.failures.forEach((cause, count) -> keep(failures, cause, count));
    other.warnings.forEach((warning, count) -> keep(warnings, warning, count));
  }

  /** A view's description, with every metric and detail that its rows turned out to have. */
  RunRecord.View complete(RunRecord.View declared) {
    Share share = of(declared.name());
    Set<String> metrics = new TreeSet<>(declared.metrics());
    metrics.addAll(share.metrics);
    return new RunRecord.View(
        declared.name(), declared.parameters(), List.copyOf(metrics), List.copyOf(share.details));
  }

  private static void keep(Map<String, Long> messages, String message, long count) {
    if (messages.size() < MESSAGES_KEPT || messages.containsKey(message)) {
      messages.merge(message, count, Long::sum);
    }
  }
}
