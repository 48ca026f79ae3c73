package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.design.Design;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.Netlist;

/** A {@link Netlist} under an abstract delay model. Its registers are all of one class. */
final class GateSubject implements Subject {
  private final Design design;
  private final Netlist netlist;
  private final RetimingGraph graph;
  private final IntArrayList sinkPoints = new IntArrayList();

  /** With {@code preserve}, a register that has no initial value counts as starting at 0. */
  GateSubject(Design design, boolean preserve, boolean mergeParallel) {
    this.design = design;
    netlist = (Netlist) design.circuit();
    Nets nets = new Nets(netlist.netCount());
    for (int net = netlist.inputCount(); net < netlist.netCount(); net++) {
      int[] inputs = inputs(netlist, net);
      Arrays.stream(inputs).forEach(nets.read::set);
      if (net < netlist.firstLogicNet()) {
        int initial = netlist.initialValue(nets.registers.size()) == InitialValue.ONE ? 1 : 0;
        nets.registers.add(
            new Nets.Register(inputs[0], net, Nets.NONE, 0, preserve ? initial : Nets.NONE));
      } else if (inputs.length == 0 && netlist.driver(net) != Driver.COVER) {
        nets.constant[net] = netlist.driver(net) == Driver.ONE ? 1 : 0;
      } else {
        nets.inputs[net] = inputs;
      }
    }
    IntArrayList sinkNets = new IntArrayList();
    for (int output = 0; output < netlist.outputCount(); output++) {
      nets.outputs.set(netlist.outputNet(output));
      sinkNets.add(netlist.outputNet(output));
      sinkPoints.add(design.clockPoints().ofOutput(output));
    }
    nets.read.or(nets.outputs);
    Chains chains = new Chains(nets, mergeParallel);
    for (int register : nets.staying.stream().toArray()) {
      sinkNets.add(nets.registers.get(register).data());
      sinkPoints.add(register);
    }
    graph = new RetimingGraph(nets, chains, sinkNets);
  }

  static int[] inputs(Netlist netlist, int net) {
    return IntStream.range(0, netlist.faninCount(net))
        .map(pin -> netlist.fanin(net, pin))
        .toArray();
  }

  @Override
  public RetimingGraph graph() {
    return graph;
  }

  @Override
  public GateFunction function(int node) {
    return GateFunction.of(netlist, node);
  }

  @Override
  public String netName(int net) {
    return netlist.netName(net);
  }

  @Override
  public boolean hasFixedDelays() {
    return true;
  }

  @Override
  public Rebuilt rebuild(Retiming retiming, InitialState.Values values) {
    return new RebuiltGates(design, retiming, values, this::delays);
  }

  Delays delays() {
    Delays delays = new Delays(graph, design.clockPoints().count());
    for (Delays.Side side : List.of(delays.late, delays.early)) {
      Arrays.setAll(
          side.edge,
          edge -> graph.isSink(graph.head[edge]) ? 0 : design.gateDelay(graph.head[edge]));
      for (int net = 0; net < netlist.firstLogicNet(); net++) {
        side.point[net] =
            graph.chains.root[net] == net ? design.clockPoints().launching(net) : Nets.NONE;
      }
      sinkPoints.getElements(0, side.point, netlist.netCount(), sinkPoints.size());
    }
    return delays;
  }
}
