package org.skewlab.clocktree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.delay.DelayGraph;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.input.Decimals;
import org.skewlab.method.Result;
import org.skewlab.power.Power;
import org.skewlab.timing.GivenTimings;
import org.skewlab.timing.TimingConstraints;

/** Turns a finished tree into a result: the schedule that it delivers, and its figures. */
final class TreeReport {
  /** The five conditions of Kurokawa et al., table 2: factors on gate and on wire delays. */
  private enum Condition {
    BB(0.5, 0.5),
    TT(1, 1),
    WW(2, 1.5),
    BW(0.5, 1.5),
    WB(2, 0.5);

    private final double gates;
    private final double wires;

    Condition(double gates, double wires) {
      this.gates = gates;
      this.wires = wires;
    }

    String suffix() {
      return "_" + name().toLowerCase(Locale.ROOT);
    }
  }

  /** Rounding a period and timings to ticks may add this much, in ns. */
  private static final double ROUNDING = 5 / Plan.TICKS;

  private final Site site;
  private final Design design;
  private final Delivery tree;
  private final Layout layout;
  private final long[] ticks;
  private final Map<String, Double> metrics = new HashMap<>();

  TreeReport(Site site, Delivery tree, double worstError) {
    this.site = site;
    this.tree = tree;
    design = site.design();
    layout = tree.layout;
    ticks = Arrays.stream(tree.timings).mapToLong(Plan::ticks).toArray();
    double capacitance = 0;
    double detours = 0;
    for (int node = tree.starts.length; node < layout.size(); node++) {
      Vertex vertex = layout.vertices.get(node);
      double length = layout.lengths.getDouble(node);
      capacitance += vertex.load + site.technology().wire().capacitance() * length;
      detours += length - vertex.at.distance(layout.vertices.get(layout.parents.getInt(node)).at);
    }
    metrics.put("buffers", (double) layout.count(Kind.BUFFER));
    metrics.put("sinks", (double) layout.count(Kind.SINK));
    metrics.put("capacitance", capacitance);
    metrics.put("detours", Math.round(detours * 1e3) / 1e3);
    metrics.put("worst_error", Math.round(worstError * 1e9) / 1e9);
    Arrays.stream(tree.starts).min().ifPresent(start -> metrics.put("latency", 0 - start));
  }

  static SortedMap<String, String> meanings() {
    SortedMap<String, String> all = new TreeMap<>();
    all.put("buffers", "How many buffers the tree has.");
    all.put("sinks", "How many clock pins it ends at.");
    all.put("capacitance", "Of all its wires and pins, in pF.");
    all.put("detours", "The part of clock_wirelength that only adds delay.");
    all.put("latency", "The delay from the source to timing 0.");
    all.put("worst_error", "The most by which a sink misses its wished timing, or its range.");
    all.put("replaced_buffers", "How many clock buffers were taken out of the netlist.");
    all.put("power", "Of the tree's buffers, its wires and the pins that they charge, in mW.");
    all.put("power_share", "The tree's power as a share of the whole.");
    all.put("ideal_period", "The minimum period of the placed design, under an ideal clock.");
    all.put("zero_skew_period", "The placed design's zero-skew period, under an ideal clock.");
    all.put(
        "gain_kept", "How far clock_period lies from the zero-skew period (0) to the ideal (1).");
    all.put("variation_period", "The period that setup needs under variation.");
    all.put("variation_hold_slack", "The least hold slack under variation.");
    all.put("variation_ideal_period", "The least period of any tree and schedule under variation.");
    for (Condition condition : Condition.values()) {
      all.put(
          "period" + condition.suffix(),
          "The period that setup needs with gate delays times %s and wire delays times %s."
              .formatted(plain(condition.gates), plain(condition.wires)));
      all.put("hold_slack" + condition.suffix(), "The least hold slack under " + condition + ".");
    }
    return all;
  }

  private static String plain(double value) {
    return Rational.of(Math.round(value * Plan.TICKS), DelayGraph.TICKS_PER_UNIT).toDecimalString();
  }

  void addVariation(Variation variation) {
    add("variation_period", "variation_hold_slack", variation.of(tree));
    variation.ideal.ifPresent(
        ideal -> metrics.put("variation_ideal_period", ideal.period().toDouble()));
  }

  private void add(String period, String holdSlack, Verdict verdict) {
    metrics.put(period, verdict.period());
    if (Double.isFinite(verdict.holdSlack())) {
      metrics.put(holdSlack, verdict.holdSlack());
    }
  }

  Result ofSinks() {
    Schedule schedule = Schedule.of(Rational.ZERO, DelayGraph.TICKS_PER_UNIT, ticks);
    return Result.solved(design.withTree(clockTree(Optional.empty()), schedule))
        .withMetrics(metrics);
  }

  Result ofNetlist(
      TimingConstraints constraints,
      double ideal,
      double zeroSkew,
      Optional<Rational> asked,
      String remedy) {
    GivenTimings delivered = GivenTimings.of(constraints, DelayGraph.TICKS_PER_UNIT, ticks);
    Optional<Rational> least = delivered.leastPeriod();
    if (least.isEmpty()) {
      return Result.infeasible(holdFailure() + "; " + remedy);
    }
    double period = least.get().toDouble();
    if (asked.filter(target -> period > target.toDouble() + ROUNDING).isPresent()) {
      return Result.infeasible(
          "this tree needs a period of %s, above the %s asked for"
              .formatted(Decimals.format(least.get()), asked.get().toDecimalString()));
    }
    metrics.put("ideal_period", ideal);
    metrics.put("zero_skew_period", zeroSkew);
    if (zeroSkew > ideal) {
      metrics.put("gain_kept", (zeroSkew - period) / (zeroSkew - ideal));
    }
    metrics.put("replaced_buffers", (double) (instances(site.given()) - instances(design)));
    for (Condition condition : Condition.values()) {
      double[] timings = tree.timingsUnder(condition.gates, condition.wires);
      add(
          "period" + condition.suffix(),
          "hold_slack" + condition.suffix(),
          Verdict.of(design.delayGraph().orElseThrow(), timings, condition.gates));
    }
    ClockTree.Overhead overhead = TreePower.of(site, layout);
    if (period > 0) {
      addPower(overhead, period);
    }
    return Result.solved(
            design.withTree(clockTree(Optional.of(overhead)), delivered.at(least.get())))
        .withMetrics(metrics);
  }

  private static int instances(Design design) {
    return design.cells().orElseThrow().netlist().instanceCount();
  }

  private void addPower(ClockTree.Overhead overhead, double period) {
    double own =
        new Power(overhead.leakage(), overhead.internalEnergy(), overhead.switchingEnergy())
            .at(period);
    double cells =
        Power.of(design.cells().orElseThrow(), design.conditions().stimulus()).at(period);
    double total = own + cells - overhead.replacedEnergy() / period;
    metrics.put("power", own);
    if (total > 0) {
      metrics.put("power_share", own / total);
    }
  }

  private String holdFailure() {
    Slacks slacks = new Slacks(design.delayGraph().orElseThrow());
    double[] timings = Arrays.stream(ticks).asDoubleStream().toArray();
    double[] hold = slacks.holdSlacks(timings, slacks.setupPeriod(timings));
    int worst =
        IntStream.range(0, hold.length).reduce((a, b) -> hold[b] < hold[a] ? b : a).orElse(0);
    return "with this tree's timings, "
        + (hold[worst] < 0
            ? "hold at %s fails by %s"
                .formatted(design.clockPoints().name(worst), plain(-hold[worst] / Plan.TICKS))
            : "no period meets every check");
  }

  private ClockTree clockTree(Optional<ClockTree.Overhead> overhead) {
    List<ClockTree.Node> nodes = new ArrayList<>(layout.size());
    for (int node = 0; node < layout.size(); node++) {
      Vertex vertex = layout.vertices.get(node);
      nodes.add(
          new ClockTree.Node(
              vertex.kind,
              vertex.name,
              layout.parents.getInt(node),
              vertex.at,
              layout.lengths.getDouble(node),
              vertex.load,
              Optional.ofNullable(vertex.driver).map(Buffer::drive),
              tree.timing(node)));
    }
    return new ClockTree(nodes, site.technology().wire(), overhead);
  }
}
