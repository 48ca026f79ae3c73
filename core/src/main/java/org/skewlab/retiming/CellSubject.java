package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.design.Design;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.Placement;
import org.skewlab.sta.TimedCells;

/**
 * A {@link CellNetlist}. Clock gates, latches and the clock network stay put, and so do the
 * flip-flops that are no {@link FlipFlop}, are fixed in the placement or lie on {@link
 * GuardedPaths}.
 */
final class CellSubject implements Subject {
  /**
   * What captures a sink's net.
   *
   * @param point the name of its clock point, or the empty string for a class's enable or reset
   * @param kind that class
   */
  record Sink(String point, int kind) {}

  final Design design;
  final CellNetlist netlist;
  final List<Sink> sinks = new ArrayList<>();

  /** The instance that drives each net, or {@link Nets#NONE}. */
  final int[] driver;

  private final TimedCells cells;
  private final Nets nets;
  private final RetimingGraph graph;
  private final Map<Integer, FlipFlop> flipFlops = new HashMap<>();
  private final List<List<FlipFlop>> classes = new ArrayList<>();
  private final Map<Long, FlipFlop> patterns = new HashMap<>();

  /** The instances that are nodes of the graph. */
  private final BitSet gates = new BitSet();

  CellSubject(Design design, boolean preserve, boolean mergeParallel, Budget budget) {
    this.design = design;
    cells = design.cells().orElseThrow();
    netlist = cells.netlist();
    nets = new Nets(netlist.netCount());
    driver = new int[nets.count];
    Arrays.fill(driver, Nets.NONE);
    netlist.constants().forEach((net, value) -> nets.constant[net] = value ? 1 : 0);
    int[] source = IntStream.range(0, nets.count).toArray();
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      readInstance(instance, source);
    }
    netlist.ports().stream()
        .filter(port -> !port.input())
        .forEach(port -> nets.outputs.set(port.net()));
    nets.read.or(nets.outputs);
    readRegisters(preserve, source);
    GuardedPaths.mark(cells, nets, budget);
    Chains chains = new Chains(nets, mergeParallel);
    graph = new RetimingGraph(nets, chains, findSinks());
  }

  @Override
  public RetimingGraph graph() {
    return graph;
  }

  @Override
  public GateFunction function(int node) {
    Cell cell = netlist.cell(driver[node]);
    int pin = IntArrayList.wrap(netsOf(driver[node])).indexOf(node);
    return GateFunction.of(
        cell.pins().get(pin).function().orElseThrow(), FlipFlop.inputPins(cell).toArray());
  }

  @Override
  public String netName(int net) {
    return netlist.netName(net);
  }

  @Override
  public boolean hasFixedDelays() {
    return false;
  }

  @Override
  public Rebuilt rebuild(Retiming retiming, InitialState.Values values) {
    return new RebuiltCells(this, retiming, values);
  }

  FlipFlop flipFlop(int register) {
    return Objects.requireNonNull(flipFlops.get(register));
  }

  boolean moves(int instance) {
    return instance < netlist.registerCount() && !nets.staying.get(instance);
  }

  /** The lag of an instance that is no moving register. */
  int lagOf(int instance, int[] lags) {
    return gates.get(instance) ? lags[netlist.nets(instance, true).toArray()[0]] : 0;
  }

  /**
   * What a new register of a class copies: its smallest, with this reset value if any cell has it.
   */
  FlipFlop pattern(int kind, int resetValue) {
    return patterns.computeIfAbsent(
        Nets.pair(kind, resetValue),
        key -> {
          FlipFlop member =
              Collections.min(
                  classes.get(kind),
                  Comparator.comparing((FlipFlop each) -> each.resetValue() != resetValue)
                      .thenComparingDouble(each -> each.cell.area()));
          return resetValue == Nets.NONE
                  || member.resetValue() == Nets.NONE
                  || member.resetValue() == resetValue
              ? member
              : member.opposite(netlist.libraries().corners().get(0).cells()).orElse(member);
        });
  }

  private void readInstance(int instance, int[] source) {
    Cell cell = netlist.cell(instance);
    int[] inputs = FlipFlop.inputPins(cell).map(pin -> netlist.net(instance, pin)).toArray();
    int[] outputs = netlist.nets(instance, true).toArray();
    Arrays.stream(inputs).filter(net -> net != CellNetlist.OPEN).forEach(nets.read::set);
    Arrays.stream(outputs).forEach(net -> driver[net] = instance);
    if (cell.kind() != Cell.Kind.LOGIC || outputs.length == 0) {
      return;
    }
    boolean known =
        Arrays.stream(inputs).allMatch(net -> net != CellNetlist.OPEN)
            && cell.pins().stream()
                .filter(Cell.Pin::output)
                .allMatch(pin -> pin.function().filter(f -> readsOnlyInputs(cell, f)).isPresent());
    if (known && inputs.length == 0) {
      Arrays.stream(outputs)
          .forEach(net -> nets.constant[net] = function(net).evaluate(0, pin -> false) ? 1 : 0);
      return;
    }
    if (known && inputs.length == 1 && function(outputs[0]).cover().cubes().equals(List.of("1"))) {
      source[outputs[0]] = source[inputs[0]];
    }
    if (Arrays.stream(outputs).anyMatch(cells::carriesClock)) {
      return;
    }
    gates.set(instance);
    int[] connected = Arrays.stream(inputs).filter(net -> net != CellNetlist.OPEN).toArray();
    // A register must hide neither a clock nor a case-analysis constant from a gate.
    boolean special =
        Arrays.stream(connected)
            .anyMatch(
                net ->
                    cells.carriesClock(net)
                        || (cells.constant(net) != Logic.VARIES
                            && nets.constant[net] == Nets.NONE));
    for (int i = 0; i < outputs.length; i++) {
      nets.inputs[outputs[i]] = connected;
      nets.twin[outputs[i]] = outputs[(i + 1) % outputs.length];
      nets.frozen.set(outputs[i], !known || special);
    }
  }

  private static boolean readsOnlyInputs(Cell cell, Logic function) {
    return FlipFlop.inputPins(cell).filter(function::reads).count() == function.inputCount();
  }

  private void readRegisters(boolean preserve, int[] source) {
    Map<FlipFlop.Kind, Integer> kinds = new HashMap<>();
    Map<String, Placement.Spot> spots =
        cells.inputs().wiring().map(wiring -> wiring.placement().cells()).orElse(Map.of());
    Optional<Netlist> valued = netlist.boundFrom();
    for (int register = 0; register < netlist.registerCount(); register++) {
      FlipFlop flipFlop =
          FlipFlop.of(netlist.cell(register), netsOf(register), nets.constant, source).orElse(null);
      if (flipFlop == null || cells.clockPin(register).isEmpty()) {
        nets.registers.add(
            new Nets.Register(Nets.NONE, Nets.NONE, Nets.NONE, Nets.NONE, Nets.NONE));
        nets.staying.set(register);
        continue;
      }
      int kind = kinds.computeIfAbsent(flipFlop.kind(), key -> kinds.size());
      if (kind == classes.size()) {
        classes.add(new ArrayList<>());
      }
      classes.get(kind).add(flipFlop);
      flipFlops.put(register, flipFlop);
      int initial = flipFlop.resetValue();
      if (valued.isPresent()) {
        initial = valued.get().initialValue(register) == InitialValue.ONE ? 1 : 0;
      }
      nets.registers.add(
          new Nets.Register(
              flipFlop.nets[flipFlop.dataPin],
              flipFlop.outputNet(false),
              flipFlop.outputNet(true),
              kind,
              preserve ? initial : Nets.NONE));
      Placement.Spot spot = spots.get(netlist.instanceName(register));
      nets.staying.set(register, spot != null && spot.fixed());
    }
  }

  private IntArrayList findSinks() {
    IntArrayList sinkNets = new IntArrayList();
    for (CellNetlist.Port port : netlist.ports()) {
      if (!port.input()) {
        sinkNets.add(port.net());
        sinks.add(new Sink(design.clockPoints().name(cells.pointOfPort(port.name())), Nets.NONE));
      }
    }
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      if (!gates.get(instance) && !moves(instance)) {
        for (int net :
            dataNets(FlipFlop.inputPins(netlist.cell(instance)), netsOf(instance)).toArray()) {
          sinkNets.add(net);
          sinks.add(new Sink(netlist.instanceName(instance), Nets.NONE));
        }
      }
    }
    for (int kind = 0; kind < classes.size(); kind++) {
      for (int net :
          classes.get(kind).stream()
              .flatMapToInt(each -> dataNets(each.controlPins(), each.nets))
              .distinct()
              .toArray()) {
        sinkNets.add(net);
        sinks.add(new Sink("", kind));
      }
    }
    return sinkNets;
  }

  private IntStream dataNets(IntStream pins, int[] wiring) {
    return pins.map(pin -> wiring[pin])
        .filter(
            net ->
                net != CellNetlist.OPEN
                    && !cells.carriesClock(net)
                    && nets.constant[net] == Nets.NONE);
  }

  private int[] netsOf(int instance) {
    return IntStream.range(0, netlist.cell(instance).pins().size())
        .map(pin -> netlist.net(instance, pin))
        .toArray();
  }
}
