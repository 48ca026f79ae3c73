package org.skewlab.pipeline;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.netlist.GateEdit;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.Netlist;
import org.skewlab.pipeline.SignalFlow.Link;
import org.skewlab.sdc.TrimmedGates;

/** A pipeline of gates with abstract delays. Area is counted in units of a pad's delay. */
final class GatePipeline implements Pipeline {
  final Design design;
  final Netlist netlist;

  private final double registerArea;
  private final SignalFlow.Fate fate;
  private final int[] registers;
  private final Map<String, Integer> byNetName = new HashMap<>();

  GatePipeline(Design design, double registerArea) {
    this.design = design;
    this.registerArea = registerArea;
    netlist = (Netlist) design.circuit();
    SignalFlow flow = flow(netlist);
    fate = flow.fate();
    registers = intermediate(flow);
    for (int i = 0; i < registers.length; i++) {
      byNetName.put(netlist.netName(net(i)), i);
    }
  }

  /** The net that an intermediate register drives. */
  int net(int register) {
    return netlist.registerNet(registers[register]);
  }

  @Override
  public int count() {
    return registers.length;
  }

  @Override
  public String name(int register) {
    return netlist.registerName(registers[register]);
  }

  @Override
  public int stage(int register) {
    return fate.depth[net(register)];
  }

  @Override
  public double area(int register) {
    return registerArea;
  }

  @Override
  public double padArea(Result padded) {
    return padded.metrics().getOrDefault("inserted_delay", 0.0);
  }

  @Override
  public Trimmed without(BitSet removed) {
    GateEdit edit = new GateEdit(netlist);
    removed.stream().forEach(register -> edit.trim(registers[register]));
    Netlist trimmed = edit.build();
    // Any library cells are bound again only to the design that is chosen.
    Design timed = Design.of(trimmed, design.delayModel(), design.io());
    return new Trimmed() {
      @Override
      public Design design() {
        return timed;
      }

      @Override
      public IntList passed(Cycle.Step step) {
        return IntArrayList.toList(
            step.path().stream()
                .filter(trimmed::isTrimmed)
                .mapToInt(net -> byNetName.getOrDefault(trimmed.netName(net), -1))
                .filter(register -> register >= 0));
      }

      @Override
      public IntList beside(Cycle.Step step) {
        return IntList.of();
      }
    };
  }

  @Override
  public Design finish(Design trimmed) {
    return design.withCircuit(new TrimmedGates((Netlist) trimmed.circuit()).withNamedPins());
  }

  @Override
  public OptionalInt mismatches(Design scheduled, BitSet removed, int cycles, Budget budget) {
    BitSet nets = new BitSet();
    removed.stream().forEach(register -> nets.set(net(register)));
    // Until the pipeline has filled, no input has reached the outputs.
    int total = fate.cyclesToFill() + cycles;
    BitSet[] vectors = GateSimulation.randomVectors(netlist, total, budget.seed());
    BitSet[] expected = GateSimulation.cycleByCycle(netlist, nets, vectors);
    BitSet[] found = new GateSimulation(scheduled, vectors, budget).outputs();
    return OptionalInt.of(
        (int)
            IntStream.range(0, total)
                .filter(cycle -> !found[cycle].equals(expected[cycle]))
                .count());
  }

  private static SignalFlow flow(Netlist netlist) {
    SignalFlow flow = new SignalFlow(netlist.netCount());
    for (int net = netlist.inputCount(); net < netlist.netCount(); net++) {
      Link link = netlist.faninCount(net) == 1 ? Link.BUFFER : Link.LOGIC;
      link =
          netlist.isTrimmed(net)
              ? Link.LOGIC
              : net < netlist.firstLogicNet() ? Link.REGISTER : link;
      for (int pin = 0; pin < netlist.faninCount(net); pin++) {
        flow.add(netlist.fanin(net, pin), net, link);
      }
    }
    return flow;
  }

  /**
   * The registers between others' stages: not those that only latch a port, nor those on a loop,
   * nor one whose stated initial value a loop would remember.
   */
  private int[] intermediate(SignalFlow flow) {
    int[] outputs = IntStream.range(0, netlist.outputCount()).map(netlist::outputNet).toArray();
    IntStream data =
        IntStream.range(netlist.inputCount(), netlist.firstLogicNet())
            .map(net -> netlist.fanin(net, 0));
    BitSet atInput = flow.after(IntStream.range(0, netlist.inputCount()), Link.BUFFER);
    BitSet atOutput = flow.before(IntStream.of(outputs), Link.BUFFER);
    BitSet launched = flow.after(IntStream.range(0, netlist.firstLogicNet()), Link.LOGIC);
    BitSet captured = flow.before(IntStream.concat(IntStream.of(outputs), data), Link.LOGIC);
    return IntStream.range(0, netlist.registerCount())
        .filter(
            register -> {
              int net = netlist.registerNet(register);
              int input = netlist.fanin(net, 0);
              InitialValue initial = netlist.initialValue(register);
              boolean stated = initial == InitialValue.ZERO || initial == InitialValue.ONE;
              return launched.get(input)
                  && captured.get(net)
                  && !atInput.get(input)
                  && !atOutput.get(net)
                  && !(stated ? fate.feedsLoop : fate.onLoop).get(net);
            })
        .toArray();
  }
}
