package org.skewlab.sizing;

import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.library.Cell;
import org.skewlab.library.Libraries;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellEdit;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Target;
import org.skewlab.sta.Stage;

/**
 * Inserts buffers where the {@link Multipliers} say that they pay, and takes out those of its own
 * that no longer do. One instance serves a whole series of netlists.
 *
 * <p>On each net it tries to put the least urgent sinks behind one or several buffers. That unloads
 * the driver, which speeds setup paths up, and delays the sinks, which slows hold paths down.
 */
final class Buffering {
  /** The share of a change of slew that the next cell's delay is taken to follow. */
  private static final double SLEW_SHARE = 0.2;

  /** A buffer must earn this many times its price, because all are judged at once. */
  private static final double MARGIN = 2.5;

  /** More sinks than this are not tried one by one, nor fewer than this shared among buffers. */
  private static final int FEW_SINKS = 4;

  private record Plan(Cell buffer, int buffers, int sinks, double gain) {}

  /** Judges a buffer between two nets. */
  private interface Needless {
    boolean test(int instance, int from, int to);
  }

  private final List<Cell> buffers;
  private final Set<String> inserted = new HashSet<>();

  Buffering(Libraries libraries) {
    buffers = libraries.buffers();
  }

  /**
   * The design with the present cells and other buffers; empty if no buffer would change.
   *
   * @param step at which slacks are judged, in ticks
   * @param speedUp whether to insert buffers for setup paths
   * @param slowDown how many ns hold paths should gain; 0 for no buffers for them
   */
  Optional<Design> change(
      Swapping swapping, Multipliers multipliers, double step, boolean speedUp, double slowDown) {
    if (buffers.isEmpty()) {
      return Optional.empty();
    }
    swapping.price(multipliers);
    Pass pass = new Pass(swapping, new Sinks(swapping, multipliers, step), speedUp, slowDown);
    pass.remove(pass::isIdle);
    if (speedUp || slowDown > 0) {
      pass.insert();
    }
    return pass.design();
  }

  /**
   * The design without those of this one's buffers that a step does not need; empty if it needs
   * all.
   */
  Optional<Design> prune(Swapping swapping, Multipliers multipliers, Rational step) {
    if (inserted.isEmpty()) {
      return Optional.empty();
    }
    Pass pass = new Pass(swapping, new Sinks(swapping, multipliers, step.toDouble()), false, 0);
    Pruning pruning = new Pruning(swapping, step);
    pass.remove(
        (instance, from, to) -> pruning.drops(instance, from, pass.slower(instance, from, to)));
    return pass.design();
  }

  private static double inputLoad(Cell buffer) {
    return buffer.pins().get(buffer.soleInput()).rise().max();
  }

  /** What a buffer adds to the paths through it. */
  private static double delay(Cell buffer, double slew, double load) {
    double sum = 0;
    for (Cell.Arc arc : buffer.arcs()) {
      sum += arc.delay().at(slew, load) + SLEW_SHARE * (arc.slew().at(slew, load) - slew);
    }
    return sum / buffer.arcs().size();
  }

  /** One netlist's changes. */
  private final class Pass {
    private final CellEdit edit;
    private boolean changed;

    private final Swapping swapping;
    private final Timer timer;
    private final CellNetlist netlist;
    private final Sinks sinks;
    private final boolean speedUp;
    private final double slowDown;
    private final ToDoubleFunction<Cell> price;
    private final double leastPrice;
    private final double longestDelay;

    /** The nets that are not to be changed, or not again. */
    private final BitSet settled = new BitSet();

    /** For each instance, the share of its hold flow that has been given a buffer further on. */
    private final double[] served;

    Pass(Swapping swapping, Sinks sinks, boolean speedUp, double slowDown) {
      this.swapping = swapping;
      this.sinks = sinks;
      this.speedUp = speedUp;
      this.slowDown = slowDown;
      timer = swapping.timer;
      netlist = timer.netlist;
      edit = timer.edit();
      served = new double[netlist.instanceCount()];
      price = swapping.costs.objective().price();
      leastPrice = buffers.stream().mapToDouble(price).min().orElseThrow();
      longestDelay = swapping.graph.longestPath();
      Offers.targets(swapping.timed.constraints(), Target.Kind.NET)
          .forEach(name -> netlist.findNet(name).ifPresent(settled::set));
      for (int net = 0; net < netlist.netCount(); net++) {
        if (swapping.timed.carriesClock(net) || swapping.timed.constant(net) != Logic.VARIES) {
          settled.set(net);
        }
      }
    }

    Optional<Design> design() {
      return changed ? Optional.of(swapping.design.withCircuit(edit.build())) : Optional.empty();
    }

    /** A buffer before a port stays, because the net behind it has the port's name. */
    void remove(Needless needless) {
      for (int instance = 0; instance < served.length; instance++) {
        if (!inserted.contains(netlist.instanceName(instance))) {
          continue;
        }
        int from = netlist.net(instance, netlist.cell(instance).soleInput());
        int to = netlist.net(instance, 1 - netlist.cell(instance).soleInput());
        if (!settled.get(from)
            && !settled.get(to)
            && sinks.of(to).stream().noneMatch(sink -> sink.instance == Stage.NONE)
            && needless.test(instance, from, to)) {
          sinks.of(to).forEach(sink -> move(sink, to, from));
          edit.remove(instance);
          settled.set(from);
          settled.set(to);
          changed = true;
        }
      }
    }

    /** Goes against the signals, so that a hold path gets one buffer, and that near its end. */
    void insert() {
      for (int instance = served.length - 1; instance >= 0; instance--) {
        swapping.budget.checkDeadline();
        for (int pin = 0; pin < timer.pinCount(instance); pin++) {
          int net = netlist.net(instance, pin);
          if (net != CellNetlist.OPEN && netlist.cell(instance).pins().get(pin).output()) {
            served[instance] = Math.max(served[instance], bufferIfWorthIt(net));
          }
        }
      }
      netlist.ports().stream()
          .filter(CellNetlist.Port::input)
          .forEach(port -> bufferIfWorthIt(port.net()));
    }

    /** Returns the share of the net's hold flow that has a buffer now. */
    private double bufferIfWorthIt(int net) {
      List<Sinks.Sink> all = sinks.of(net);
      double hold = 0;
      double open = 0;
      for (Sinks.Sink sink : all) {
        boolean ends = sink.instance < netlist.registerCount();
        sink.openFlow = slowDown == 0 ? 0 : sink.holdFlow * (ends ? 1 : 1 - served[sink.instance]);
        hold += sink.holdFlow;
        open += sink.openFlow;
      }
      double atMost = Math.max(0, loadPrice(net)) * timer.load(net, false, 0) + open * longestDelay;
      if (!settled.get(net) && atMost > MARGIN * leastPrice) {
        all.sort(
            Comparator.comparingDouble(
                sink -> sink.delayPrice() / (sink.load + Double.MIN_NORMAL)));
        Plan plan = plan(net, all);
        if (plan.gain > 0) {
          insert(net, plan, all);
          open -= all.subList(0, plan.sinks).stream().mapToDouble(sink -> sink.openFlow).sum();
        }
      }
      return hold > 0 ? 1 - open / hold : 0;
    }

    private Plan plan(int net, List<Sinks.Sink> all) {
      double slew = timer.slew(net, false, 0);
      double wire = timer.model.load(timer.nominal(net, false), 0) / all.size();
      double urgency = all.stream().mapToDouble(sink -> sink.setupFlow + sink.holdFlow).sum();
      double perLoad = speedUp ? loadPrice(net) : Math.min(0, loadPrice(net));
      double resistance = resistance(net);
      Sinks.Sink moved = new Sinks.Sink(Stage.NONE);
      Plan best = new Plan(buffers.get(0), 0, 0, 0);
      for (int count = 1; count <= all.size(); count++) {
        Sinks.Sink sink = all.get(count - 1);
        moved.load += sink.load;
        moved.setupFlow += sink.setupFlow;
        moved.openFlow += sink.openFlow;
        moved.setupSlack = Math.min(moved.setupSlack, Math.max(0, sink.setupSlack));
        moved.holdSlack = Math.min(moved.holdSlack, sink.holdSlack);
        int left = all.size() - count;
        for (int ways = 1;
            (left <= FEW_SINKS || left % (1 + all.size() / 8) == 0)
                && (ways == 1 || ways * FEW_SINKS <= count);
            ways *= 2) {
          for (Cell buffer : buffers) {
            double delay = delay(buffer, slew, moved.load / ways);
            double unloaded = moved.load - ways * (inputLoad(buffer) + wire);
            double useful = Math.min(delay, Math.max(slowDown, -moved.holdSlack));
            double gain =
                perLoad * unloaded
                    + moved.openFlow * useful
                    - moved.setupFlow * delay
                    - Math.max(0, urgency - moved.setupFlow)
                        * Math.max(0, delay - resistance * unloaded - moved.setupSlack)
                    - MARGIN * ways * price.applyAsDouble(buffer);
            best = gain > best.gain ? new Plan(buffer, ways, count, gain) : best;
          }
        }
      }
      return best;
    }

    private void insert(int net, Plan plan, List<Sinks.Sink> all) {
      for (int way = 0; way < plan.buffers; way++) {
        int[] nets = new int[2];
        int buffered = edit.addNet("size_net_" + inserted.size());
        nets[plan.buffer.soleInput()] = net;
        nets[1 - plan.buffer.soleInput()] = buffered;
        inserted.add(
            edit.instanceName(edit.add("size_buffer_" + inserted.size(), plan.buffer, nets)));
        for (int sink = way * plan.sinks / plan.buffers;
            sink < (way + 1) * plan.sinks / plan.buffers;
            sink++) {
          move(all.get(sink), net, buffered);
        }
      }
      changed = true;
    }

    /** How much later the net before a buffer would switch without it. */
    double slower(int instance, int from, int to) {
      return resistance(from)
          * (timer.load(to, false, 0) - inputLoad(timer.cell(instance, timer.choices[instance])));
    }

    /** A buffer goes if no path needs it, or if it does more harm than good. */
    boolean isIdle(int instance, int from, int to) {
      Cell buffer = timer.cell(instance, timer.choices[instance]);
      double delay = delay(buffer, timer.slew(from, false, 0), timer.load(to, false, 0));
      double loaded = timer.load(to, false, 0) - inputLoad(buffer);
      double slower = slower(instance, from, to);
      double gain = price.applyAsDouble(buffer) - loadPrice(from) * loaded;
      boolean harmless = true;
      for (Sinks.Sink sink : sinks.of(from)) {
        boolean own = sink.instance == instance;
        gain += own ? (sink.setupFlow - sink.holdFlow) * delay : 0;
        harmless &=
            slower - (own ? delay : 0) <= Math.max(sink.setupSlack, delay / 4)
                && (!own || delay - slower <= sink.holdSlack);
      }
      return harmless && gain > 0;
    }

    private void move(Sinks.Sink sink, int from, int to) {
      if (sink.instance == Stage.NONE) {
        for (int port = 0; port < netlist.ports().size(); port++) {
          if (!netlist.ports().get(port).input() && netlist.ports().get(port).net() == from) {
            edit.connectPort(port, to);
          }
        }
        return;
      }
      List<Cell.Pin> pins = timer.cell(sink.instance, timer.choices[sink.instance]).pins();
      for (int pin = 0; pin < pins.size(); pin++) {
        if (!pins.get(pin).output() && edit.net(sink.instance, pin) == from) {
          edit.connect(sink.instance, pin, to);
        }
      }
    }

    private double loadPrice(int net) {
      return Arrays.stream(swapping.prices.ofLoad, net * timer.lanes, (net + 1) * timer.lanes)
          .sum();
    }

    /** How much later a net's sinks switch for each pF on it. */
    private double resistance(int net) {
      int group = timer.drivers[timer.nominal(net, false)];
      if (group == Stage.NONE) {
        return 0;
      }
      Stage stage = timer.stages[timer.starts[group]];
      int choice = timer.choiceAt(stage);
      double slew = timer.slewOf(stage.from());
      double load = timer.load(net, false, 0) + Double.MIN_NORMAL;
      return (stage.weight(choice, slew, load)
              - stage.weight(choice, slew, 0)
              + SLEW_SHARE * (stage.slew(choice, slew, load) - stage.slew(choice, slew, 0)))
          / load;
    }
  }
}
