package org.skewlab.design;

import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import org.jspecify.annotations.Nullable;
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

/** An immutable circuit with its delays and, once a method has supplied one, a clock schedule. */
public final class Design {
  private final Circuit circuit;
  private final DelayModel delayModel;
  private final IoTiming io;
  private final @Nullable TimedCells cells;
  private final ClockPoints points;
  private final Conditions conditions;
  private final @Nullable Schedule schedule;
  private final OptionalDouble peakPower;

  private Design(
      Circuit circuit,
      DelayModel delayModel,
      IoTiming io,
      @Nullable TimedCells cells,
      Conditions conditions,
      @Nullable Schedule schedule,
      OptionalDouble peakPower) {
    this.conditions = conditions;
    this.peakPower = peakPower;
    this.circuit = circuit;
    this.delayModel = delayModel;
    this.io = io;
    this.cells = cells;
    this.schedule = schedule;
    points =
        cells != null && circuit instanceof CellNetlist
            ? new ClockPoints(circuit, cells.graph())
            : new ClockPoints(circuit, io);
  }

  /**
   * A design with no schedule and no constraints. A pair table or a data path has its own delays
   * and ports, and ignores both settings.
   */
  public static Design of(Circuit circuit, DelayModel delayModel, IoTiming io) {
    if (circuit instanceof Netlist && delayModel == DelayModel.LIBRARY) {
      throw new InputException(
          "delay_model library needs libraries; name Liberty files, or a built-in library such as"
              + " generic-svt");
    }
    return circuit instanceof Netlist || circuit instanceof PairTable || circuit instanceof DataPath
        ? new Design(circuit, delayModel, io, null, Conditions.USUAL, null, OptionalDouble.empty())
        : of(
            (CellNetlist) circuit,
            Constraints.NONE,
            Optional.empty(),
            delayModel,
            io,
            warning -> {});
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
    return new Design(
        asGates ? netlist.boundFrom().get() : netlist,
        delayModel,
        io,
        cells,
        Conditions.USUAL,
        null,
        OptionalDouble.empty());
  }

  public Design withSchedule(Schedule schedule) {
    return new Design(circuit, delayModel, io, cells, conditions, schedule, OptionalDouble.empty());
  }

  /** The same design under other conditions. Wires that are placed already keep their load. */
  public Design withConditions(Conditions conditions) {
    return new Design(circuit, delayModel, io, cells, conditions, schedule, peakPower);
  }

  /** The same design with its peak power in mW, which any further change discards. */
  public Design withPeakPower(double milliwatts) {
    return new Design(
        circuit, delayModel, io, cells, conditions, schedule, OptionalDouble.of(milliwatts));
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
    if (cells == null || circuit instanceof PairTable || circuit instanceof DataPath) {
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
    if (circuit instanceof PairTable || circuit instanceof DataPath) {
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

  /** The paths between the clock points, if the circuit is a {@link CellNetlist}. */
  public Optional<DelayGraph> delayGraph() {
    return cells != null && circuit instanceof CellNetlist
        ? Optional.of(cells.graph())
        : Optional.empty();
  }

  public ClockPoints clockPoints() {
    return points;
  }

  public Optional<Schedule> schedule() {
    return Optional.ofNullable(schedule);
  }

  /** {@code ns}, or {@code gate} for abstract delays. */
  public String timeUnit() {
    return circuit instanceof PairTable
            || circuit instanceof DataPath
            || delayModel == DelayModel.LIBRARY
        ? "ns"
        : "gate";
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
