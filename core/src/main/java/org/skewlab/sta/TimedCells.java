package org.skewlab.sta;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Clock;
import org.skewlab.sdc.Constraints;

/**
 * A netlist of cells under its constraints, after static timing. Immutable.
 *
 * <p>The phases are: propagate {@link Constants}; follow the {@link ClockNetwork}; work out each
 * corner's loads and {@link Slews}; number the clock {@link Points}; and have a {@link PathFinder}
 * turn each corner's arcs and checks into edges. Each takes time linear in the netlist, times the
 * number of differently excepted paths that share a net.
 */
public final class TimedCells {
  /**
   * What timing starts from.
   *
   * @param tiedPorts whether all ports share one clock point
   * @param gateDelays if present, each logic cell has this delay, and nothing else has any
   */
  public record Inputs(
      CellNetlist netlist,
      Constraints constraints,
      Optional<Wiring> wiring,
      boolean tiedPorts,
      Optional<ToLongFunction<Cell>> gateDelays) {
    private static final double LONGEST_DELAY = 1e7;

    /** Each net's wire capacitance in pF according to the placement, or NaN. */
    public double[] placedLoads() {
      double[] loads = new double[netlist.netCount()];
      Arrays.fill(loads, Double.NaN);
      wiring.ifPresent(
          placed -> {
            double[] lengths = placed.placement().netLengths(netlist);
            Arrays.setAll(loads, net -> lengths[net] * placed.capacitance());
          });
      return loads;
    }

    long ticks(double nanoseconds) {
      if (gateDelays.isEmpty() && !(Math.abs(nanoseconds) <= LONGEST_DELAY)) {
        throw new InputException(
            netlist.file(),
            0,
            "a delay comes to "
                + nanoseconds
                + " ns; check the units of the libraries and the constraints");
      }
      return gateDelays.isPresent() ? 0 : Math.round(nanoseconds * DelayGraph.TICKS_PER_UNIT);
    }

    long ticks(Cell gate, double nanoseconds) {
      return gateDelays.isPresent()
          ? gateDelays.get().applyAsLong(gate) * DelayGraph.TICKS_PER_UNIT
          : ticks(nanoseconds);
    }
  }

  final Constants constants;
  final ClockNetwork clocks;

  private final Inputs given;
  private final Inputs inputs;

  private final List<Clock> timedClocks;
  private final Points points;
  private final Slews nominal;
  private final DelayGraph graph;

  private TimedCells(Inputs given, Consumer<String> warnings) {
    this.given = given;
    CellNetlist netlist = given.netlist();
    constants = new Constants(netlist, given.constraints());
    Constraints constraints =
        given.constraints().clocks().isEmpty()
            ? DefaultClock.complete(netlist, given.constraints(), constants)
            : given.constraints();
    inputs =
        new Inputs(netlist, constraints, given.wiring(), given.tiedPorts(), given.gateDelays());
    clocks = new ClockNetwork(netlist, constraints.clocks(), constants);
    Latches.check(netlist, clocks);
    timedClocks = new Coverage(netlist, constraints, constants, clocks, warnings).check();
    List<Slews> late = slews(true);
    nominal = late.get(0);
    points = new Points(inputs, clocks, late);
    graph =
        new DelayGraph(
            points.names,
            points.tied,
            Clock.PHASES,
            paths(late, corner -> PathFinder.NETS),
            paths(slews(false), corner -> PathFinder.NETS),
            points.feeds);
  }

  /** Times a netlist, or throws an {@link InputException} that names what cannot be timed. */
  public static TimedCells of(Inputs inputs, Consumer<String> warnings) {
    return new TimedCells(inputs, warnings);
  }

  List<Slews> slews(boolean late) {
    return netlist().libraries().corners().stream()
        .map(corner -> new Slews(inputs, corner, late, constants, clocks))
        .toList();
  }

  Paths paths(List<Slews> corners, Function<Slews, PathFinder.Labels> labels) {
    Paths.Builder paths = new Paths.Builder(points.names.size());
    corners.forEach(
        corner ->
            new PathFinder(inputs, constants, clocks, points, corner, paths, labels.apply(corner))
                .addPaths());
    return paths.build();
  }

  public Inputs inputs() {
    return given;
  }

  /** The constraints, with the clock and the port delays that timing supplies if they have none. */
  public Constraints constraints() {
    return inputs.constraints();
  }

  public CellNetlist netlist() {
    return inputs.netlist();
  }

  public DelayGraph graph() {
    return graph;
  }

  /** The clocks that time anything. The schedule's period is the period of each. */
  public List<Clock> clocks() {
    return timedClocks;
  }

  /** The pin that a point's timing applies to; empty for ports and where the clock stands still. */
  public Optional<String> clockPin(int point) {
    int instance = point < points.instances.size() ? points.instances.getInt(point) : -1;
    return instance < 0 || clocks.waveAt(instance) == null
        ? Optional.empty()
        : Optional.of(netlist().pinName(instance, clocks.clockPin(instance)));
  }

  /** How many ticks before a point's timing its clock pin ticks. Only clock gates have a lead. */
  public long lead(int point) {
    return points.lead(point);
  }

  public int pointOfPort(String port) {
    return points.ofPort(port);
  }

  /** A net's value if it has only one: 0, 1 or {@link Logic#VARIES}. */
  public int constant(int net) {
    return constants.ofNet(net);
  }

  /** Whether a net carries a clock's pulses, gated or not. */
  public boolean carriesClock(int net) {
    return clocks.waveOn(net) != null;
  }

  /**
   * When a net that {@linkplain #carriesClock carries a clock} rises or falls, in {@link
   * Clock#PHASES}.
   */
  public int clockEdge(int net, boolean falls) {
    return Objects.requireNonNull(clocks.waveOn(net)).edge(falls);
  }

  /** The pins and wire on a net in the first corner, in pF. */
  public double load(int net, boolean falls) {
    return nominal.load(net, falls);
  }

  /** A net's worst slew in the first corner, in ns. */
  public double slew(int net, boolean falls) {
    return nominal.slew(net, falls);
  }

  /** The half-perimeter length of all nets but the clock's, in µm; empty unless all are placed. */
  public OptionalDouble wirelength() {
    if (inputs.wiring().isEmpty()) {
      return OptionalDouble.empty();
    }
    double[] lengths = inputs.wiring().get().placement().netLengths(netlist());
    double total =
        IntStream.range(0, lengths.length)
            .filter(net -> !clocks.contains(net) && !netlist().constants().containsKey(net))
            .mapToDouble(net -> lengths[net])
            .sum();
    return Double.isNaN(total) ? OptionalDouble.empty() : OptionalDouble.of(total);
  }
}
