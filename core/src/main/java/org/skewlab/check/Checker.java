package org.skewlab.check;

import java.util.Optional;
import org.skewlab.dataflow.DataPath;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.design.ClockPoints;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;

/**
 * Checks a scheduled design by plain forward propagation, in exact arithmetic.
 *
 * <p>It checks everything that the schedule claims: setup and hold with every timing anywhere in
 * its safe range, under the schedule's tolerance, and that its limiting cycle is real and tight.
 */
public final class Checker {
  private final Design design;
  private final Schedule schedule;
  private final ClockPoints points;
  private final Clock clock;

  private Checker(Design design, Schedule schedule) {
    this.design = design;
    this.schedule = schedule;
    points = design.clockPoints();
    clock = new Clock(design, schedule);
  }

  /** What is wrong with the design, or empty if it works as its schedule claims. */
  public static Optional<String> fault(Design design) {
    return design
        .schedule()
        .map(schedule -> new Checker(design, schedule).firstFault())
        .orElse(Optional.of("the design has no schedule"));
  }

  private Optional<String> firstFault() {
    if (design.circuit() instanceof DataPath path) {
      return shapeFault().or(new DataPathChecker(path, schedule)::fault).or(this::skewFault);
    }
    return shapeFault()
        .or(() -> TreeAudit.fault(design))
        .or(this::pathFault)
        .or(this::skewFault)
        .or(() -> schedule.limit().flatMap(cycle -> new CycleProof(design, clock).fault(cycle)));
  }

  private Optional<String> pathFault() {
    if (design.circuit() instanceof Netlist netlist) {
      return gateFault(netlist);
    }
    return design.circuit() instanceof PairTable table
        ? pairFault(table)
        : cellFault(design.delayGraph().orElseThrow());
  }

  private Optional<String> cellFault(DelayGraph graph) {
    for (DelayGraph.Feed feed : graph.feeds()) {
      long missed =
          clock.latest(feed.gate()) - clock.earliest(feed.sink()) - clock.exactly(feed.room());
      if (missed > 0) {
        return violation("the clock", feed.gate(), feed.sink(), missed);
      }
    }
    return graphFault("setup", graph.setup()).or(() -> graphFault("hold", graph.hold()));
  }

  private Optional<String> graphFault(String check, Paths paths) {
    return GraphCheck.firstMiss(paths, check.equals("setup"), points.count(), clock)
        .flatMap(miss -> violation(check, miss.launch(), miss.capture(), miss.amount()));
  }

  private Optional<String> skewFault() {
    if (clock.maxSkew().isEmpty()) {
      return Optional.empty();
    }
    long limit = clock.maxSkew().getAsLong();
    Arrivals latest = new Arrivals(1);
    for (int point = 0; point < points.count(); point++) {
      latest.add(0, point, clock.latest(point));
    }
    for (int point = 0; point < points.count(); point++) {
      int rank = latest.source(0, 0) == point ? 1 : 0;
      int other = latest.source(0, rank);
      if (other != Arrivals.NONE && latest.time(0, rank) - clock.earliest(point) > limit) {
        return violation(
            "max_skew", point, other, latest.time(0, rank) - clock.earliest(point) - limit);
      }
    }
    return Optional.empty();
  }

  private Optional<String> shapeFault() {
    if (schedule.pointCount() != points.count()) {
      return Optional.of(
          "the schedule has "
              + schedule.pointCount()
              + " timings, but the design needs "
              + points.count());
    }
    if (schedule.period().signum() < 0) {
      return Optional.of("the period " + schedule.period() + " is negative");
    }
    for (int point = 0; point < points.count(); point++) {
      if (schedule.latency(point) < schedule.earliest(point)
          || schedule.latency(point) > schedule.latest(point)) {
        return Optional.of("the timing of " + points.name(point) + " is outside its safe range");
      }
    }
    int ports = points.reference().orElse(-1);
    if (ports >= 0 && schedule.latency(ports) != 0) {
      return Optional.of("the tied ports are not at timing 0");
    }
    return Optional.empty();
  }

  private Optional<String> pairFault(PairTable table) {
    for (PairTable.Pair pair : table.pairs()) {
      Optional<String> fault =
          setupFault(pair.from(), pair.to(), clock.slow(pair.max()), pair.setupCycles())
              .or(
                  () ->
                      holdFault(pair.from(), pair.to(), clock.fast(pair.min()), pair.holdCycles()));
      if (fault.isPresent()) {
        return fault;
      }
    }
    return Optional.empty();
  }

  private Optional<String> gateFault(Netlist netlist) {
    Arrivals late = new Arrivals(netlist.netCount());
    // Negated, so that the same maximum finds the earliest.
    Arrivals early = new Arrivals(netlist.netCount());
    for (int net = 0; net < netlist.firstLogicNet(); net++) {
      int point = points.launching(net);
      late.add(net, point, clock.latest(point));
      early.add(net, point, -clock.earliest(point));
    }
    for (int net = netlist.firstLogicNet(); net < netlist.netCount(); net++) {
      // Past a trimmed register, times count from the next clock edge.
      int cycles = netlist.isTrimmed(net) ? 1 : 0;
      long slow = clock.slow(design.gateDelay(net)) - clock.shortestPeriods(cycles);
      long fast = clock.fast(design.gateDelay(net)) - clock.longestPeriods(cycles);
      for (int pin = 0; pin < netlist.faninCount(net); pin++) {
        late.propagate(netlist.fanin(net, pin), net, slow);
        early.propagate(netlist.fanin(net, pin), net, -fast);
      }
    }
    Optional<String> fault = Optional.empty();
    for (int register = 0; fault.isEmpty() && register < netlist.registerCount(); register++) {
      fault = captureFault(netlist.fanin(netlist.registerNet(register), 0), register, late, early);
    }
    for (int output = 0; fault.isEmpty() && output < netlist.outputCount(); output++) {
      fault = captureFault(netlist.outputNet(output), points.ofOutput(output), late, early);
    }
    return fault;
  }

  private Optional<String> captureFault(int net, int capture, Arrivals late, Arrivals early) {
    Optional<String> fault = Optional.empty();
    for (int rank = 0; fault.isEmpty() && rank < Arrivals.KEPT; rank++) {
      int slowest = late.source(net, rank);
      if (slowest != Arrivals.NONE) {
        fault = setupFault(slowest, capture, late.time(net, rank) - clock.latest(slowest), 1);
      }
      int fastest = early.source(net, rank);
      if (fault.isEmpty() && fastest != Arrivals.NONE) {
        fault = holdFault(fastest, capture, -early.time(net, rank) - clock.earliest(fastest), 0);
      }
    }
    return fault;
  }

  private Optional<String> setupFault(int launch, int capture, long delay, int cycles) {
    long skew =
        launch == capture ? 0 : Math.subtractExact(clock.latest(launch), clock.earliest(capture));
    long missed = Math.subtractExact(Math.addExact(skew, delay), clock.shortestPeriods(cycles));
    return violation("setup", launch, capture, missed);
  }

  private Optional<String> holdFault(int launch, int capture, long delay, int cycles) {
    long skew =
        launch == capture ? 0 : Math.subtractExact(clock.earliest(launch), clock.latest(capture));
    long missed = Math.subtractExact(clock.longestPeriods(cycles), Math.addExact(skew, delay));
    return violation("hold", launch, capture, missed);
  }

  private Optional<String> violation(String check, int launch, int capture, long missed) {
    if (missed <= 0) {
      return Optional.empty();
    }
    return Optional.of(
        check
            + " from "
            + points.name(launch)
            + " to "
            + points.name(capture)
            + " fails by "
            + clock.show(missed));
  }
}
