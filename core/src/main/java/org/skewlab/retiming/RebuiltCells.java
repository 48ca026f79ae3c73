package org.skewlab.retiming;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellEdit;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.InitialValue;

/**
 * A {@link CellNetlist} with its registers moved. A register that still holds the same value in the
 * same cycle keeps its instance, and a new one copies the smallest of its class.
 *
 * <p>An inverter is added only where a pin needs the complement of what a chain offers: after a
 * flip-flop with only an inverting output, or around one that is reset to the other value.
 */
final class RebuiltCells implements Subject.Rebuilt {
  /** A register of a chain, which holds the complement of its root if {@code inverted}. */
  private record Stage(int instance, FlipFlop flipFlop, boolean inverted) {}

  private record Tap(int node, int place, boolean inverted) {}

  private final CellSubject subject;
  private final CellNetlist original;
  private final Retiming retiming;
  private final Chains chains;
  private final CellEdit edit;
  private final Map<Long, Stage> stages = new LinkedHashMap<>();
  private final Map<Tap, Integer> taps = new HashMap<>();
  private final Design design;
  private @Nullable Cell inverter;

  RebuiltCells(CellSubject subject, Retiming retiming, InitialState.Values values) {
    this.subject = subject;
    this.retiming = retiming;
    original = subject.netlist;
    chains = retiming.graph.chains;
    edit = new CellEdit(original);
    BitSet kept = new BitSet();
    forPlaces(
        (node, place) -> {
          Stage stage = stage(node, place, values.at(node, place));
          stages.put(Nets.pair(node, place), stage);
          kept.set(stage.instance());
        });
    for (int port = 0; port < original.ports().size(); port++) {
      int net = original.ports().get(port).net();
      if (!original.ports().get(port).input() && reading(net, 0) != net) {
        edit.connectPort(port, reading(net, 0));
      }
    }
    forPlaces(this::wireStage);
    for (int instance = 0; instance < original.instanceCount(); instance++) {
      if (!subject.moves(instance)) {
        wireInputs(instance);
      } else if (!kept.get(instance)) {
        edit.remove(instance);
      }
    }
    design = subject.design.withCircuit(edit.build().rebound(original, statedValues(values)));
  }

  /** The chains' initial values by instance name, if the cells were bound from gates. */
  private Map<String, InitialValue> statedValues(InitialState.Values values) {
    Map<String, InitialValue> stated = new HashMap<>();
    original
        .boundFrom()
        .ifPresent(
            gates ->
                forPlaces(
                    (node, place) -> {
                      int value = values.at(node, place);
                      int data =
                          value != Nets.NONE && holdsComplement(node, place) ? 1 - value : value;
                      stated.put(
                          registerName(node, place),
                          StatedValue.of(retiming, node, place, data, gates));
                    }));
    return stated;
  }

  @Override
  public Design design() {
    return design;
  }

  @Override
  public String registerName(int node, int place) {
    return edit.instanceName(stageAt(node, place).instance());
  }

  @Override
  public boolean holdsComplement(int node, int place) {
    return stageAt(node, place).inverted();
  }

  @Override
  public Delays delays(Schedule schedule) {
    return new MeasuredDelays(subject, this, retiming, schedule).delays();
  }

  /** The new net on an edge's pin. */
  int netOf(int edge) {
    return reading(retiming.graph.read[edge], retiming.lag[retiming.graph.head[edge]]);
  }

  /** The new net on the data pin of a chain's register. */
  int dataNet(int node, int place) {
    Stage stage = stageAt(node, place);
    return edit.net(stage.instance(), stage.flipFlop().dataPin);
  }

  /** What is done for each register of the chains. */
  interface PlaceAction {
    void accept(int node, int place);
  }

  void forPlaces(PlaceAction action) {
    for (int node = 0; node < original.netCount(); node++) {
      for (int place = 1; place <= retiming.chain[node]; place++) {
        action.accept(node, place);
      }
    }
  }

  private Stage stage(int node, int place, int value) {
    int kept = chains.register(node, place + retiming.lag[node]);
    if (kept != Nets.NONE) {
      FlipFlop flipFlop = subject.flipFlop(kept);
      return new Stage(kept, flipFlop, chains.inverted.get(flipFlop.nets[flipFlop.dataPin]));
    }
    FlipFlop pattern = subject.pattern(retiming.graph.kind[node], value);
    int[] open = new int[pattern.nets.length];
    Arrays.fill(open, CellNetlist.OPEN);
    int instance = edit.add(name(node, "_reg" + place), pattern.cell, open);
    boolean inverted;
    if (value != Nets.NONE && pattern.resetValue() != Nets.NONE) {
      inverted = pattern.resetValue() != value;
    } else {
      inverted = place > 1 && !offers(stageAt(node, place - 1), false);
    }
    return new Stage(instance, pattern, inverted);
  }

  private void wireStage(int node, int place) {
    Stage stage = stageAt(node, place);
    FlipFlop flipFlop = stage.flipFlop();
    for (int pin : FlipFlop.inputPins(flipFlop.cell).toArray()) {
      connect(
          stage.instance(),
          pin,
          pin == flipFlop.dataPin
              ? tap(node, place - 1, stage.inverted())
              : reading(flipFlop.nets[pin], 0));
    }
  }

  private void wireInputs(int instance) {
    int lag = subject.lagOf(instance, retiming.lag);
    for (int pin : FlipFlop.inputPins(original.cell(instance)).toArray()) {
      if (original.net(instance, pin) != CellNetlist.OPEN) {
        connect(instance, pin, reading(original.net(instance, pin), lag));
      }
    }
  }

  private void connect(int instance, int pin, int net) {
    if (edit.net(instance, pin) != net) {
      edit.connect(instance, pin, net);
    }
  }

  /** The new net for a pin that read this one, on a cell with this lag. */
  private int reading(int net, int lag) {
    int root = chains.root[net];
    return retiming.graph.nets.constant[net] != Nets.NONE
        ? net
        : tap(root, chains.depth[net] + lag - retiming.lag[root], chains.inverted.get(net));
  }

  private int tap(int node, int place, boolean inverted) {
    if (place == 0 && !inverted) {
      return node;
    }
    Tap tap = new Tap(node, place, inverted);
    Integer net = taps.get(tap);
    if (net == null) {
      net = place > 0 && offers(stageAt(node, place), inverted) ? output(tap) : invert(tap);
      taps.put(tap, net);
    }
    return net;
  }

  private int output(Tap tap) {
    Stage stage = stageAt(tap.node(), tap.place());
    int pin = stage.flipFlop().outputPin(tap.inverted() != stage.inverted());
    if (edit.net(stage.instance(), pin) == CellNetlist.OPEN) {
      edit.connect(stage.instance(), pin, edit.addNet(name(tap)));
    }
    return edit.net(stage.instance(), pin);
  }

  private int invert(Tap tap) {
    if (inverter == null) {
      inverter =
          original.libraries().inverters().stream()
              .min(Comparator.comparingDouble(Cell::area))
              .orElseThrow(
                  () ->
                      new InputException(
                          "relocate needs an inverter, and the libraries have none; if the library"
                              + " spans several files, list them all"));
    }
    int input = tap(tap.node(), tap.place(), !tap.inverted());
    int net = edit.addNet(name(tap));
    boolean outputFirst = inverter.pins().get(0).output();
    edit.add(name(tap) + "_inv", inverter, outputFirst ? net : input, outputFirst ? input : net);
    return net;
  }

  private static boolean offers(Stage stage, boolean inverted) {
    return stage.flipFlop().outputPin(inverted != stage.inverted()) != Nets.NONE;
  }

  private Stage stageAt(int node, int place) {
    return Objects.requireNonNull(stages.get(Nets.pair(node, place)));
  }

  private String name(Tap tap) {
    return name(tap.node(), (tap.inverted() ? "_qn" : "_q") + tap.place());
  }

  /** Brackets and the like would have to be escaped in every file that names the register. */
  private String name(int node, String suffix) {
    return original.netName(node).replaceAll("[^\\w/]", "_") + suffix;
  }
}
