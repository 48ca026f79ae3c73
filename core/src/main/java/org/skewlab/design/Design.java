package org.skewlab.design;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.SinkList;
import org.skewlab.dataflow.DataPath;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;
import org.skewlab.netlist.Placement;
import org.skewlab.sdc.Constraints;
import org.skewlab.sta.TimedCells;
import org.skewlab.sta.Wiring;

/**
 * An immutable circuit with its delays and, once methods have supplied them, a placement, a clock
 * schedule and a clock tree.
 */
public final class Design {
  private final Circuit circuit;
  private final DelayModel delayModel;
  private final IoTiming io;
  private final @Nullable TimedCells cells;
  private final @Nullable DelayGraph graph;
  private final ClockPoints points;
  private final Conditions conditions;
  private final @Nullable Schedule schedule;
  private final @Nullable ClockTree tree;
  private final OptionalDouble peakPower;

  private Design(Circuit circuit, DelayModel delayModel, IoTiming io, @Nullable TimedCells cells) {
    this.circuit = circuit;
    this.delayModel = delayModel;
    this.io = io;
    this.cells = cells;
    graph = graphOf(circuit, cells);
    points = graph != null ? new ClockPoints(circuit, graph) : new ClockPoints(circuit, io);
    conditions = Conditions.USUAL;
    schedule = null;
    tree = null;
    peakPower = OptionalDouble.empty();
  }

  private Design(
      Design same,
      Conditions conditions,
      @Nullable Schedule schedule,
      @Nullable ClockTree tree,
      OptionalDouble peakPower) {
    circuit = same.circuit;
    delayModel = same.delayModel;
    io = same.io;
    cells = same.cells;
    graph = same.graph;
    points = same.points;
    this.conditions = conditions;
    this.schedule = schedule;
    this.tree = tree;
    this.peakPower = peakPower;
  }

  private static @Nullable DelayGraph graphOf(Circuit circuit, @Nullable TimedCells cells) {
    if (circuit instanceof SinkList list) {
      List<String> names = list.sinks().stream().map(SinkList.Sink::name).toList();
      Paths none = new Paths.Builder(names.size()).build();
      return new DelayGraph(names, false, 1, none, none, List.of());
    } else if (circuit instanceof BarePaths bare) {
      return bare.graph();
    }
    return cells != null && circuit instanceof CellNetlist ? cells.graph() : null;
  }

  /**
   * Paths alone, in ns, so that the timing engine can solve constraints that a method has derived.
   * It is no result for a method to return.
   */
  public static Design of(DelayGraph graph) {
    IoTiming io = graph.tied() ? IoTiming.TIED : IoTiming.FREE;
    return new Design(new BarePaths(graph), DelayModel.LIBRARY, io, null);
  }

  /**
   * A design with no schedule and no constraints. A pair table, a sink list or a data path has its
   * own delays and ports, and ignores both settings.
   */
  public static Design of(Circuit circuit, DelayModel delayModel, IoTiming io) {
    if (circuit instanceof Netlist && delayModel == DelayModel.LIBRARY) {
      throw new InputException(
          "delay_model library needs libraries; name Liberty files, or a built-in library such as"
              + " generic-svt");
    }
    return circuit instanceof CellNetlist netlist
        ? of(netlist, Constraints.NONE, Optional.empty(), delayModel, io, warning -> {})
        : new Design(circuit, delayModel, io, null);
  }

  /**
   * A design of library cells, or an {@link InputException} that names what cannot be timed. Under
   * an abstract delay model, gates that were bound to cells are timed as the gates that they were,
   * unless they have constraints.
   */
  public static Design of(
      CellNetlist netlist,
      Constraints constraints,
      Optional<Wiring> wiring,
      DelayModel delayModel,
      IoTiming io,
      Consumer<String> warnings) {
    boolean abstractDelays = delayModel != DelayModel.LIBRARY;
    Optional<ToLongFunction<Cell>> gateDelays =
        abstractDelays ? Optional.of(delayModel::delayOf) : Optional.empty();
    TimedCells cells =
        TimedCells.of(
            new TimedCells.Inputs(netlist, constraints, wiring, io == IoTiming.TIED, gateDelays),
            warnings);
    boolean asGates =
        abstractDelays && constraints.equals(Constraints.NONE) && netlist.boundFrom().isPresent();
    return new Design(asGates ? netlist.boundFrom().get() : netlist, delayModel, io, cells);
  }

  /** The same circuit under this schedule, without the tree that delivered another. */
  public Design withSchedule(Schedule schedule) {
    return new Design(this, conditions, schedule, null, OptionalDouble.empty());
  }

  /** The same circuit with a clock tree, and the schedule that the tree delivers. */
  public Design withTree(ClockTree tree, Schedule delivered) {
    return new Design(this, conditions, delivered, tree, OptionalDouble.empty());
  }

  /** The same design under other conditions. Wires that are placed already keep their load. */
  public Design withConditions(Conditions conditions) {
    return new Design(this, conditions, schedule, tree, peakPower);
  }

  /** The same design with its peak power in mW, which any further change discards. */
  public Design withPeakPower(double milliwatts) {
    return new Design(this, conditions, schedule, tree, OptionalDouble.of(milliwatts));
  }

  /** The same cells in these places, timed with their wires, and with no schedule. */
  public Design withPlacement(Placement placement) {
    TimedCells placed = Objects.requireNonNull(cells, "only library cells have places");
    return retimed(
        placed.netlist(),
        placed.inputs().constraints(),
        Optional.of(new Wiring(placement, conditions.wireCapacitance())));
  }

  /**
   * Another circuit under the same delay model, port timing, libraries, constraints and placement,
   * with no schedule. In a placed design, a new cell is put among the cells that it is wired to.
   */
  public Design withCircuit(Circuit circuit) {
    if (cells == null || !isNetlist(circuit)) {
      return of(circuit, delayModel, io);
    }
    CellNetlist netlist =
        circuit instanceof Netlist gates
            ? CellNetlist.bind(gates, cells.netlist().libraries())
            : (CellNetlist) circuit;
    return withCircuit(netlist, cells.inputs().constraints());
  }

  /** Likewise, under other constraints. */
  public Design withCircuit(CellNetlist netlist, Constraints constraints) {
    Optional<Wiring> wiring =
        cells()
            .flatMap(
                before ->
                    before
                        .inputs()
                        .wiring()
                        .map(
                            placed ->
                                new Wiring(
                                    placed.placement().carriedOver(before.netlist(), netlist),
                                    placed.capacitance())));
    return retimed(netlist, constraints, wiring);
  }

  private static boolean isNetlist(Circuit circuit) {
    return circuit instanceof Netlist || circuit instanceof CellNetlist;
  }

  private Design retimed(CellNetlist netlist, Constraints constraints, Optional<Wiring> wiring) {
    return of(netlist, constraints, wiring, delayModel, io, warning -> {})
        .withConditions(conditions);
  }

  public DelayModel delayModel() {
    return delayModel;
  }

  public IoTiming io() {
    return io;
  }

  public Conditions conditions() {
    return conditions;
  }

  /** In mW; empty unless the last method worked it out. */
  public OptionalDouble peakPower() {
    return peakPower;
  }

  /** The cells with their libraries' delays, or an {@link InputException} that names who asks. */
  public TimedCells requireLibraryCells(String method) {
    if (!isNetlist(circuit)) {
      throw new InputException(
          method + " works on the cells of a netlist, and this circuit has none");
    } else if (cells == null) {
      throw new InputException(
          method
              + " needs libraries; name Liberty files, or a built-in library such as generic-svt");
    } else if (delayModel != DelayModel.LIBRARY) {
      throw new InputException(
          method + " needs libraries and their delays; remove delay_model, or set it to library");
    }
    return cells;
  }

  public Circuit circuit() {
    return circuit;
  }

  /** The circuit as timed library cells; empty if the design has no libraries. */
  public Optional<TimedCells> cells() {
    return Optional.ofNullable(cells);
  }

  /**
   * The paths between the clock points, if the circuit is a {@link CellNetlist}. A sink list has a
   * graph without paths.
   */
  public Optional<DelayGraph> delayGraph() {
    return Optional.ofNullable(graph);
  }

  /** Where the cells lie, if a DEF file or a method has said. Some may have no place. */
  public Optional<Placement> placement() {
    return cells().flatMap(timed -> timed.inputs().wiring()).map(Wiring::placement);
  }

  /** How many ticks before a point's timing its clock pin ticks. Only clock gates have a lead. */
  public long lead(int point) {
    return cells != null && circuit instanceof CellNetlist ? cells.lead(point) : 0;
  }

  /** Whether a cell's output pin passes on the clock of an input, and is not a clock's source. */
  public boolean passesClock(int instance, int pin) {
    return ClockPassage.at(cells().orElseThrow(), instance, pin);
  }

  public Optional<ClockTree> tree() {
    return Optional.ofNullable(tree);
  }

  public ClockPoints clockPoints() {
    return points;
  }

  public Optional<Schedule> schedule() {
    return Optional.ofNullable(schedule);
  }

  /** {@code ns}, or {@code gate} for abstract delays. */
  public String timeUnit() {
    return !isNetlist(circuit) || delayModel == DelayModel.LIBRARY ? "ns" : "gate";
  }

  /** Delays are whole numbers of ticks, and this many make one {@link #timeUnit}. */
  public long ticksPerUnit() {
    if (circuit instanceof PairTable table) {
      return table.ticksPerNanosecond();
    } else if (circuit instanceof DataPath path) {
      return path.library().ticksPerNanosecond();
    }
    return circuit instanceof Netlist netlist ? netlist.ticksPerUnit() : DelayGraph.TICKS_PER_UNIT;
  }

  /** The ticks from any input of the gate that drives a {@link Netlist}'s net, to the net. */
  public long gateDelay(int net) {
    Netlist netlist = (Netlist) circuit;
    return netlist
        .statedDelay(net)
        .orElse(delayModel.delayOf(netlist.driver(net)) * netlist.ticksPerUnit());
  }

  /** The names of the nets along a step's path, from its start; none in a pair table. */
  public List<String> netNames(Cycle.Step step) {
    if (circuit instanceof Netlist netlist) {
      return step.path().stream().map(netlist::netName).toList();
    } else if (cells == null || step.check() == Cycle.Check.GATE) {
      return List.of();
    }
    Paths paths = step.check() == Cycle.Check.SETUP ? cells.graph().setup() : cells.graph().hold();
    return step.path().stream().map(paths::net).distinct().map(cells.netlist()::netName).toList();
  }
}
