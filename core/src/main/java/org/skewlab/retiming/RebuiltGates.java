package org.skewlab.retiming;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.NetlistBuilder;

/**
 * A {@link Netlist} with its registers moved. Ports keep their names, and so does every net and
 * register that still carries the same value in the same cycle.
 */
final class RebuiltGates implements Subject.Rebuilt {
  private final Netlist original;
  private final Retiming retiming;
  private final Chains chains;
  private final Supplier<Delays> delays;
  private final NetlistBuilder builder;
  private final boolean tiesUndrivenNets;
  private final Set<String> takenNames = new HashSet<>();

  /** The names of each root's net and of the outputs of its chain, once they are chosen. */
  private final Map<Long, String> names = new HashMap<>();

  private final Map<Long, String> registerNames = new HashMap<>();
  private final Design design;

  RebuiltGates(
      Design before, Retiming retiming, InitialState.Values values, Supplier<Delays> delays) {
    original = (Netlist) before.circuit();
    this.retiming = retiming;
    this.delays = delays;
    chains = retiming.graph.chains;
    builder = new NetlistBuilder(original.name(), original.name());
    tiesUndrivenNets = registersUndrivenNet();
    builder.annotate(original.annotations());
    IntStream.range(0, original.netCount()).mapToObj(original::netName).forEach(takenNames::add);
    IntStream.range(0, original.registerCount())
        .mapToObj(original::registerName)
        .forEach(takenNames::add);
    int[] outputs = IntStream.range(0, original.outputCount()).map(original::outputNet).toArray();
    for (int net : outputs) {
      names.put(Nets.pair(chains.root[net], depthOf(net, 0)), original.netName(net));
    }
    IntStream.range(0, original.inputCount()).forEach(net -> builder.input(tap(net, 0)));
    Arrays.stream(outputs).forEach(net -> builder.output(reading(net, 0)));
    for (int net = 0; net < original.netCount(); net++) {
      if (net >= original.firstLogicNet()) {
        addGate(net);
      } else if (net >= original.inputCount() && chains.root[net] == net) {
        int register = net - original.inputCount();
        addRegister(
            register, net, 0, reading(original.fanin(net, 0), 0), original.initialValue(register));
      }
      for (int place = 1; place <= retiming.chain[net]; place++) {
        InitialValue initial =
            StatedValue.of(retiming, net, place, values.at(net, place), original);
        addRegister(kept(net, place), net, place, tap(net, place - 1), initial);
      }
    }
    design = before.withCircuit(builder.build(warning -> {}));
  }

  @Override
  public Design design() {
    return design;
  }

  @Override
  public String registerName(int node, int place) {
    return Objects.requireNonNull(registerNames.get(Nets.pair(node, place)));
  }

  @Override
  public boolean holdsComplement(int node, int place) {
    return false;
  }

  @Override
  public Delays delays(Schedule schedule) {
    return delays.get();
  }

  private void addGate(int net) {
    Driver driver = original.driver(net);
    int[] inputs =
        Arrays.stream(GateSubject.inputs(original, net))
            .map(input -> reading(input, retiming.lag[net]))
            .toArray();
    if (driver == Driver.COVER) {
      builder.cover(tap(net, 0), original.cover(net), inputs);
    } else if (driver != Driver.UNDRIVEN) {
      builder.gate(tap(net, 0), driver, inputs);
    } else if (tiesUndrivenNets) {
      builder.gate(tap(net, 0), Driver.ZERO);
    }
    original
        .statedDelay(net)
        .ifPresent(
            ticks -> builder.delay(tap(net, 0), Rational.of(ticks, original.ticksPerUnit())));
  }

  /** Adds a register, which is new if {@code kept} is {@link Nets#NONE}. */
  private void addRegister(int kept, int node, int place, int data, InitialValue initial) {
    boolean namedItself =
        kept != Nets.NONE
            && !original.registerName(kept).equals(original.netName(original.registerNet(kept)));
    // Only Verilog names its registers, and it has no initial values.
    if (namedItself && initial != InitialValue.ONE) {
      builder.register(original.registerName(kept), tap(node, place), data);
      registerNames.put(Nets.pair(node, place), original.registerName(kept));
    } else {
      builder.register(tap(node, place), data, initial);
      registerNames.put(Nets.pair(node, place), name(node, place));
    }
  }

  /**
   * Whether a register has come to lie behind a net that nothing drives, which no netlist allows.
   */
  private boolean registersUndrivenNet() {
    BitSet undriven = new BitSet();
    for (int net = original.firstLogicNet(); net < original.netCount(); net++) {
      undriven.set(
          net,
          original.driver(net) == Driver.UNDRIVEN
              || Arrays.stream(GateSubject.inputs(original, net)).anyMatch(undriven::get));
    }
    return undriven.stream().anyMatch(net -> retiming.chain[net] > 0);
  }

  private int kept(int node, int place) {
    return place == 0 ? Nets.NONE : chains.register(node, place + retiming.lag[node]);
  }

  /** The new net for a pin that read this one, on a gate with this lag. */
  private int reading(int net, int lag) {
    return tap(chains.root[net], depthOf(net, lag));
  }

  private int depthOf(int net, int lag) {
    int root = chains.root[net];
    return retiming.graph.nets.constant[net] != Nets.NONE
        ? 0
        : chains.depth[net] + lag - retiming.lag[root];
  }

  private int tap(int node, int place) {
    return builder.net(name(node, place));
  }

  private String name(int node, int place) {
    return names.computeIfAbsent(
        Nets.pair(node, place),
        key -> {
          int kept = kept(node, place);
          int heir = place == 0 ? node : kept == Nets.NONE ? Nets.NONE : original.registerNet(kept);
          if (heir != Nets.NONE && !retiming.graph.nets.outputs.get(heir)) {
            return original.netName(heir);
          }
          String name = original.netName(node) + (place == 0 ? "_d" : "_q" + place);
          while (!takenNames.add(name)) {
            name += "_" + takenNames.size();
          }
          return name;
        });
  }
}
