package org.skewlab.jobs.report;

import it.unimi.dsi.fastutil.longs.Long2DoubleMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.trial.Status;

/**
 * How the trials ended, and why.
 *
 * @param counts of each status, in order
 * @param experiments how many have rows, listed or not
 * @param shared how many circuits have a period in every listed experiment that has any
 * @param ratios of each listed experiment
 * @param failures the commonest causes of errors, refusals and timeouts
 * @param infeasible the commonest reasons why no design meets a request
 */
record Outcomes(
    List<Long> counts,
    int experiments,
    int shared,
    List<Ratio> ratios,
    List<Causes.Cause> failures,
    List<Causes.Cause> infeasible) {
  private static final int MOST_CAUSES = 40;

  /**
   * An experiment's geometric mean of the period over the zero-skew period.
   *
   * @param own over its own circuits
   * @param onShared over those that all experiments have, on which they can be compared
   */
  record Ratio(int circuits, @Nullable Number own, @Nullable Number onShared) {}

  static Outcomes of(Census census, List<Means> means) {
    LongSet shared =
        means.stream()
            .filter(one -> !one.ratios.isEmpty())
            .<LongSet>map(one -> new LongOpenHashSet(one.ratios.keySet()))
            .reduce(
                (first, second) -> {
                  first.retainAll(second);
                  return first;
                })
            .orElseGet(LongOpenHashSet::new);
    List<List<Causes.Cause>> causes =
        Allowance.CAUSES.shared(
            List.of(
                commonest(census, Stream.of(Status.ERROR, Status.INVALID, Status.TIMEOUT)),
                commonest(census, Stream.of(Status.INFEASIBLE))),
            Allowance::first);
    return new Outcomes(
        Arrays.stream(Status.values()).map(census::count).toList(),
        census.experiments.size(),
        shared.size(),
        means.stream()
            .map(
                one ->
                    new Ratio(
                        one.ratios.size(),
                        mean(one.ratios, one.ratios.keySet()),
                        mean(one.ratios, shared)))
            .toList(),
        causes.get(0),
        causes.get(1));
  }

  long count(Status status) {
    return counts.get(List.of(Status.values()).indexOf(status));
  }

  long trials() {
    return counts.stream().mapToLong(Long::longValue).sum();
  }

  private static List<Causes.Cause> commonest(Census census, Stream<Status> statuses) {
    return statuses
        .flatMap(status -> census.causes(status).stream())
        .sorted(Comparator.comparingLong(cause -> -cause.trials()))
        .limit(MOST_CAUSES)
        .toList();
  }

  private static @Nullable Number mean(Long2DoubleMap logs, LongSet circuits) {
    return logs.isEmpty() || circuits.isEmpty()
        ? null
        : Allowance.number(
            Math.exp(circuits.longStream().mapToDouble(logs::get).average().orElseThrow()));
  }
}
