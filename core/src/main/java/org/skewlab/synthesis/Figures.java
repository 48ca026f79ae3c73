package org.skewlab.synthesis;

import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Steering;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.method.Result;

/** Gathers a method's metrics, and calls its result optimal only when the bound meets it. */
final class Figures {
  private final Design design;
  private final Map<String, Double> metrics = new HashMap<>();

  Figures(Design design) {
    this.design = design;
  }

  /** A method's own metrics, and those that all of them report. */
  static SortedMap<String, String> meanings(String objective, Map<String, String> own) {
    SortedMap<String, String> all = new TreeMap<>(own);
    all.put("achieved", "The figure that is minimised: " + objective + ".");
    all.put("bound", "A proven lower bound on achieved.");
    all.put("gap", "(achieved - bound) / achieved; 0 when optimal.");
    all.put("steps", "The control steps of one iteration.");
    all.put("units", "The number of functional units.");
    return all;
  }

  void put(String name, Rational value) {
    metrics.put(name, value.toDouble());
  }

  void put(String name, long value) {
    metrics.put(name, (double) value);
  }

  Result solved(DataPath path, Schedule schedule, Rational reached, Rational bound) {
    if (bound.compareTo(reached) > 0) {
      throw new IllegalStateException("the bound " + bound + " exceeds the result " + reached);
    }
    boolean optimal = bound.equals(reached);
    put("achieved", reached);
    put("bound", bound);
    put("gap", optimal ? Rational.ZERO : reached.minus(bound).dividedBy(reached));
    return result(path, schedule, optimal);
  }

  /** A baseline that does not meet the method's rules, and so has no bound and no gap. */
  Result unranked(DataPath path, Schedule schedule) {
    return result(path, schedule, false);
  }

  private Result result(DataPath path, Schedule schedule, boolean optimal) {
    put(
        "steps",
        path.steering() instanceof Steering.Timed timed ? timed.steps() : path.steps().count());
    put("units", path.units().resources().size());
    Design done = design.withCircuit(path).withSchedule(schedule);
    return (optimal ? Result.optimal(done) : Result.solved(done))
        .withMetrics(metrics)
        .withDetails(
            Map.of("unit_counts", counts(path), "exact_period", schedule.period().toString()));
  }

  /** No design was found. The message tells a proof from a search that ran out of effort. */
  Result failed(boolean proven, String reason) {
    return Result.infeasible(
            proven
                ? reason
                : "no design was found, but it is not proven that "
                    + reason
                    + "; use the solver best, with more effort")
        .withMetrics(metrics);
  }

  private static String counts(DataPath path) {
    return path.units().resources().stream()
        .collect(
            Collectors.groupingBy(unit -> unit.type().name(), TreeMap::new, Collectors.counting()))
        .entrySet()
        .stream()
        .map(entry -> entry.getKey() + "=" + entry.getValue())
        .collect(Collectors.joining(","));
  }
}
