package org.skewlab.placement;

import java.util.Arrays;

/**
 * The cost, and a linear estimate of it that needs no timing.
 *
 * <p>The cost is the paper's {@code a·t + b·z}, and the wirelength with a third weight. Each term
 * is relative to its present size, and all are scaled to µm of ordinary wire. The estimate is the
 * cost's gradient with its maxima smoothed, averaged over the recent states so that paths which
 * were critical stay short.
 */
final class Weights {
  /** Paths within about this share of the period of the worst one count as critical. */
  private static final double WIDTH = 0.015;

  /** How much of the average each refresh keeps. */
  private static final double MEMORY = 0.9;

  /** Without any weight on wire, cells off the critical paths would have no place to go. */
  private static final double LEAST_WIRE = 0.02;

  // A hold check's pull, in ordinary wires: how much a refresh takes off, and the most.
  private static final double HOLD_RELEASE = 0.2;
  private static final double STRONGEST_HOLD = 30;

  /** The estimate's cost of a µm of each net. */
  final double[] ofNets;

  /** Its cost of a µm of each register's distance from the clock's source. */
  final double[] pulls;

  // The cost of a µm of wire, and of a ns of t and of z.
  double perMicron;
  double perPeriod;
  double perMean;

  private final Layout layout;
  private final Wires wires;
  private final ClockMap map;
  private final PlaceMethod.Parameters parameters;
  private final double[] netFlows;
  private final double[] pointFlows;
  private final double[] holdPulls;
  private TimingModel timing;
  private double remembered;

  Weights(
      Layout layout,
      Wires wires,
      ClockMap map,
      TimingModel timing,
      PlaceMethod.Parameters parameters) {
    this.layout = layout;
    this.wires = wires;
    this.map = map;
    this.timing = timing;
    this.parameters = parameters;
    ofNets = new double[layout.nets.count];
    netFlows = new double[ofNets.length];
    pulls = new double[layout.netlist.registerCount()];
    pointFlows = new double[map.timings().length];
    holdPulls = new double[timing.hold.checks];
  }

  TimingModel timing() {
    return timing;
  }

  /** Goes on with a newer model of the same netlist. */
  void use(TimingModel newer) {
    timing = newer;
  }

  boolean onFlatMap() {
    return map.alpha == 0;
  }

  /** How far a register can follow its pull before other paths matter more, in µm. */
  double reach() {
    return Math.min(layout.plan.span() / 10, width() / map.alpha);
  }

  /** Times the layout afresh, and scales and weighs anew. */
  void refresh() {
    timing.resetWithPorts();
    double total = parameters.periodWeight() + parameters.meanWeight() + parameters.wireWeight();
    double perShare =
        timing.period() == 0
            ? 0
            : 2 * Math.max(wires.total(), layout.plan.rowHeight) / timing.period() / total;
    perMicron = 2 * parameters.wireWeight() / total;
    perPeriod = perShare * parameters.periodWeight();
    perMean = perShare * parameters.meanWeight();
    reweigh();
  }

  /** Adds the present state of the timers to the estimate, and leaves the cost as it is. */
  void reweigh() {
    Arrays.setAll(netFlows, net -> MEMORY * netFlows[net]);
    Arrays.setAll(pointFlows, point -> MEMORY * pointFlows[point]);
    remembered = MEMORY * remembered + 1;
    double perTime = perPeriod + perMean;
    if (perTime > 0) {
      double[] byPoint = new double[pointFlows.length];
      timing.setup.addGradient(checkWeights(), width(), netFlows, byPoint);
      passOnFromPorts(byPoint);
      Arrays.setAll(pointFlows, point -> pointFlows[point] + byPoint[point]);
    }
    for (int net = 0; net < ofNets.length; net++) {
      ofNets[net] =
          Math.max(LEAST_WIRE, perMicron) * layout.nets.shares[net]
              + perTime * netFlows[net] / remembered * timing.slopes[net];
    }
    double[] forHold = map.alpha > 0 ? holdGradient() : new double[pulls.length];
    Arrays.setAll(
        pulls,
        register -> perTime * pointFlows[register] / remembered * map.alpha + forHold[register]);
  }

  private double width() {
    return Math.max(WIDTH * timing.period(), 1e-6);
  }

  private double[] checkWeights() {
    PathTimer setup = timing.setup;
    double[] weights = new double[setup.checks];
    Arrays.setAll(weights, check -> PathTimer.share((setup.worst() - setup.need(check)) / width()));
    double total = Math.max(1, Arrays.stream(weights).sum());
    Arrays.setAll(
        weights,
        check ->
            (perPeriod * weights[check] / total + perMean / weights.length)
                / (perPeriod + perMean));
    return weights;
  }

  /**
   * Where hold stops the ports from following their gradient, it passes to the registers at fault.
   */
  private void passOnFromPorts(double[] byPoint) {
    double atPorts = Arrays.stream(byPoint, map.firstPort, byPoint.length).sum();
    if (map.alpha == 0 || atPorts == 0) {
      return;
    }
    PathTimer hold = timing.hold;
    double[] blame = new double[hold.checks];
    Arrays.setAll(
        blame,
        check ->
            (hold.capture(check) >= map.firstPort) == (atPorts < 0)
                ? PathTimer.share(Math.abs(hold.need(check)) / holdWidth())
                : 0);
    double total = Math.max(1, Arrays.stream(blame).sum());
    Arrays.setAll(blame, check -> Math.abs(atPorts) * blame[check] / total);
    hold.addGradient(blame, holdWidth(), new double[ofNets.length], byPoint);
  }

  private double holdWidth() {
    return width() / 4;
  }

  /** A check's pull grows for as long as it fails, like a Lagrange multiplier. */
  private double[] holdGradient() {
    double[] byPoint = new double[pointFlows.length];
    boolean any = false;
    for (int check = 0; check < holdPulls.length; check++) {
      double need = timing.hold.need(check);
      double step = Math.max(-HOLD_RELEASE, Math.min(1, need / holdWidth()));
      holdPulls[check] = Math.max(0, Math.min(STRONGEST_HOLD, holdPulls[check] + step));
      any |= holdPulls[check] > 0;
    }
    if (any) {
      timing.hold.addGradient(holdPulls, holdWidth(), new double[ofNets.length], byPoint);
    }
    return byPoint;
  }
}
