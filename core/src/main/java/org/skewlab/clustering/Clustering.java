package org.skewlab.clustering;

import java.io.StringWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.format.CsvOutput;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Placement;
import org.skewlab.netlist.Point;
import org.skewlab.sta.TimedCells;
import org.skewlab.timing.DifferenceConstraints;
import org.skewlab.timing.GivenTimings;
import org.skewlab.timing.PairConstraints;
import org.skewlab.timing.PeriodBounds;

/** One run of {@link ClusterMethod}. */
final class Clustering {
  private final Design design;
  private final ClusterMethod.Parameters parameters;
  private final Budget budget;
  private final Lattice lattice;
  private final Map<String, Double> metrics = new HashMap<>();

  Clustering(Design design, ClusterMethod.Parameters parameters, Budget budget) {
    this.design = design;
    this.parameters = parameters;
    this.budget = budget;
    TimedCells cells = design.requireLibraryCells("cluster");
    int[] gates = new int[design.clockPoints().count()];
    Arrays.fill(gates, -1);
    cells.graph().feeds().forEach(feed -> gates[feed.sink()] = feed.gate());
    lattice = new Lattice(places(cells.netlist(), design.placement()), gates, parameters.radius());
  }

  Result run() {
    return Periods.solve(design, parameters.period(), budget, this::solve);
  }

  private Result solve(Periods periods) {
    PairConstraints pairs = PairConstraints.of(design, budget);
    Rational goal = periods.target().orElse(periods.minimum());
    ScaledPairs scaled = new ScaledPairs(pairs, design.ticksPerUnit(), List.of(goal), 1);
    SharedTimings timings = new SharedTimings(scaled, design.clockPoints().count());
    Clusters clusters =
        new Clusters(lattice, timings, parameters.maxRegisters(), parameters.newClusters());
    Optional<Rational> initial = pairs.minimumPeriod(timings.groups(), budget);
    long start =
        scaled.ceiling(
            initial.orElseGet(() -> PeriodBounds.of(design, budget).zeroSkew()).max(goal));

    CycleBreaking search = new CycleBreaking(timings, clusters, parameters.effort(), budget);
    search.force(Math.min(start, periods.maximum().map(scaled::floor).orElse(start)));
    if (!search.descend(scaled.floor(goal)) && periods.target().isPresent()) {
      search.force(scaled.floor(goal));
    }
    search.tidy();

    int[] groups = timings.groups();
    Rational period =
        periods.target().orElseGet(() -> pairs.minimumPeriod(groups, budget).orElseThrow());
    Schedule schedule =
        periods.proven(leastSkew(periods, pairs, groups, period)).withClusters(numbered(groups));
    initial.ifPresent(first -> metrics.put("initial_period", first.toDouble()));
    metrics.put("min_period", periods.minimum().toDouble());
    periods.ratioOf(period).ifPresent(ratio -> metrics.put("period_ratio", ratio));
    measure(clusters, timings);
    Design clustered = design.withSchedule(schedule);
    return (periods.isMinimum(schedule) ? Result.optimal(clustered) : Result.solved(clustered))
        .withMetrics(metrics)
        .withFiles(Map.of("clusters.csv", table(schedule)));
  }

  private Schedule leastSkew(
      Periods periods, PairConstraints pairs, int[] groups, Rational period) {
    ScaledPairs scaled = new ScaledPairs(pairs, design.ticksPerUnit(), List.of(period), 1);
    long phase = scaled.floor(period);
    OptionalInt ports = design.clockPoints().reference();
    long[] shared =
        new DifferenceConstraints(
                Arrays.stream(groups).max().orElse(-1) + 1,
                Arrays.stream(scaled.heads()).map(point -> groups[point]).toArray(),
                Arrays.stream(scaled.tails()).map(point -> groups[point]).toArray(),
                budget)
            .nearestZero(
                IntStream.range(0, pairs.count())
                    .mapToLong(pair -> -scaled.length(pair, phase))
                    .toArray(),
                ports);
    return GivenTimings.of(
            periods.constraints(),
            scaled.scale,
            Arrays.stream(groups).mapToLong(group -> shared[group]).toArray())
        .at(period);
  }

  /** Numbers the clusters in the order of their first registers. */
  private int[] numbered(int[] groups) {
    Map<Integer, Integer> numbers = new HashMap<>();
    int[] clusters = new int[groups.length];
    for (int point = 0; point < groups.length; point++) {
      int next = numbers.size();
      clusters[point] =
          point < lattice.registerCount()
              ? numbers.computeIfAbsent(groups[point], group -> next)
              : -1;
    }
    return clusters;
  }

  private String table(Schedule schedule) {
    StringWriter text = new StringWriter();
    CsvOutput csv = new CsvOutput(text, List.of("register", "cluster"));
    for (int register = 0; register < lattice.registerCount(); register++) {
      csv.row(
          design.clockPoints().name(register),
          String.valueOf(schedule.cluster(register).orElseThrow()));
    }

    return text.toString();
  }

  private void measure(Clusters clusters, SharedTimings timings) {
    metrics.put("clusters", (double) clusters.all().count());
    metrics.put("initial_clusters", (double) clusters.initialCount);
    metrics.put(
        "moved_registers",
        (double)
            IntStream.range(0, lattice.registerCount())
                .filter(register -> timings.groupOf(register) != clusters.homes[register])
                .count());
    metrics.put("radius", lattice.radius);
    metrics.put(
        "largest_radius",
        clusters
            .all()
            .mapToDouble(cluster -> lattice.radiusOf(timings.members(cluster)))
            .max()
            .orElse(0));
    metrics.put("largest_cluster", (double) clusters.all().map(clusters::size).max().orElse(0));
  }

  private static List<Point> places(CellNetlist netlist, Optional<Placement> placement) {
    List<Point> places = new ArrayList<>();
    for (int register = 0; register < netlist.registerCount(); register++) {
      Optional<Point> place =
          placement.isPresent() ? placement.get().pinOf(netlist, register) : Optional.empty();
      if (place.isEmpty()) {
        throw new InputException(
            "cluster needs a place for every register, and "
                + InputException.quote(netlist.instanceName(register))
                + " has none; put place before it in the flow, or give a placed DEF file");
      }
      places.add(place.get());
    }
    return places;
  }
}
