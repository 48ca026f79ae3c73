package org.skewlab.pipeline;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.InitialValue;
import org.skewlab.pipeline.SignalFlow.Link;
import org.skewlab.sdc.PathException;
import org.skewlab.sdc.Setting;
import org.skewlab.sdc.Target;
import org.skewlab.sta.TimedCells;

/**
 * Finds the intermediate registers among library cells: the {@link PlainRegister}s on an ungated
 * clock that neither just latch a port nor lie on a loop. All paths at the ends before and after
 * one must be timed for one whole cycle, and be free of the designer's exceptions, which would
 * change their meaning. No register goes that shields a set or reset pin from glitches.
 */
final class CellStages {
  final List<PlainRegister> intermediate = new ArrayList<>();
  final SignalFlow.Fate fate;

  /** The instance that drives each net, or -1. */
  final int[] drivers;

  private final TimedCells cells;
  private final CellNetlist netlist;
  private final SignalFlow flow;
  private final int[] readerCounts;
  private final BitSet gated = new BitSet();

  CellStages(TimedCells cells) {
    this.cells = cells;
    netlist = cells.netlist();
    flow = new SignalFlow(netlist.netCount());
    drivers = new int[netlist.netCount()];
    readerCounts = new int[drivers.length];
    Arrays.fill(drivers, -1);
    ports(false).forEach(net -> readerCounts[net]++);
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      int driver = instance;
      netlist.nets(instance, true).forEach(net -> drivers[net] = driver);
      netlist.nets(instance, false).forEach(net -> readerCounts[net]++);
    }
    cells.graph().feeds().forEach(feed -> gated.set(feed.sink()));
    List<PlainRegister> plain = new ArrayList<>();
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      link(instance).ifPresent(plain::add);
    }
    fate = flow.fate();

    BitSet barredData = flow.after(ports(true), Link.BUFFER);
    BitSet barredOutputs = flow.before(ports(false), Link.BUFFER);
    BitSet unusual = unusualEnds();
    barredData.or(unusual);
    barredOutputs.or(flow.before(unusual.stream(), Link.LOGIC));
    barredOutputs.or(fate.onLoop);
    barredOutputs.or(flow.before(resetNets(), Link.LOGIC));
    cells.constraints().settings().stream()
        .flatMapToInt(setting -> netsOf(setting.target()))
        .forEach(barredOutputs::set);
    for (PlainRegister register : plain) {
      if (!barredData.get(register.data())
          && netlist.nets(register.instance(), true).noneMatch(barredOutputs::get)
          && !isRemembered(register)) {
        intermediate.add(register);
      }
    }
  }

  /** Adds an instance to the flow. A register that can keep its state is a loop by itself. */
  private Optional<PlainRegister> link(int instance) {
    boolean register = instance < netlist.registerCount();
    Optional<PlainRegister> plain =
        register ? PlainRegister.of(cells, instance, readerCounts) : Optional.empty();
    boolean keepsState = register && (plain.isEmpty() || gated.get(instance));
    int[] inputs = netlist.nets(instance, false).toArray();
    Link link = register ? Link.REGISTER : inputs.length == 1 ? Link.BUFFER : Link.LOGIC;
    for (int output : netlist.nets(instance, true).toArray()) {
      IntStream.of(inputs).forEach(input -> flow.add(input, output, link));
      if (keepsState) {
        flow.add(output, output, Link.REGISTER);
      }
    }
    return plain;
  }

  /** The nets on asynchronous set and reset pins, which act on any pulse, and at once. */
  private IntStream resetNets() {
    return IntStream.range(0, netlist.registerCount())
        .flatMap(
            register ->
                IntStream.range(0, netlist.cell(register).pins().size())
                    .filter(
                        pin ->
                            netlist.cell(register).storage().resets().stream()
                                .anyMatch(reset -> reset.reads(pin)))
                    .map(pin -> netlist.net(register, pin)))
        .filter(net -> net != CellNetlist.OPEN);
  }

  /** Whether the gates that were bound state an initial value that a loop would remember. */
  private boolean isRemembered(PlainRegister register) {
    return register.outputs().anyMatch(fate.feedsLoop::get)
        && netlist
            .boundFrom()
            .map(gates -> gates.initialValue(register.instance()))
            .filter(initial -> initial == InitialValue.ZERO || initial == InitialValue.ONE)
            .isPresent();
  }

  /** The nets on which some path ends that is not a plain one. */
  private BitSet unusualEnds() {
    IntArrayList marked = new IntArrayList();
    for (PathException exception : cells.constraints().exceptions()) {
      marked.addAll(IntArrayList.toList(touchedBy(exception)));
    }
    for (boolean inputs : new boolean[] {true, false}) {
      Set<String> timed = timedPorts(inputs ? Setting.Kind.INPUT_DELAY : Setting.Kind.OUTPUT_DELAY);
      netlist.ports().stream()
          .filter(port -> port.input() == inputs && !timed.contains(port.name()))
          .forEach(port -> marked.add(port.net()));
    }
    IntStream.range(0, netlist.netCount()).filter(cells::carriesClock).forEach(marked::add);
    for (int register = 0; register < netlist.registerCount(); register++) {
      if (cells.clockPin(register).isEmpty()) {
        netsOf(new Target(Target.Kind.CELL, netlist.instanceName(register))).forEach(marked::add);
      }
    }
    BitSet unusual =
        flow.after(marked.intStream().filter(net -> cells.constant(net) < 0), Link.LOGIC);
    DelayGraph graph = cells.graph();
    markChecks(graph.setup(), graph.phasesPerPeriod(), unusual);
    markChecks(graph.hold(), 0, unusual);
    return unusual;
  }

  private Set<String> timedPorts(Setting.Kind kind) {
    return cells.constraints().all(kind).stream()
        .filter(
            delay ->
                !Double.isNaN(
                    delay.earlyRise() + delay.earlyFall() + delay.lateRise() + delay.lateFall()))
        .map(delay -> delay.target().name())
        .collect(Collectors.toSet());
  }

  private void markChecks(Paths paths, int usualPhases, BitSet unusual) {
    int points = cells.graph().pointNames().size();
    for (int edge = 0; edge < paths.edgeCount(); edge++) {
      if (paths.head(edge) < points && paths.phases(edge) != usualPhases) {
        unusual.set(paths.net(edge));
      }
    }
  }

  /** Nets such that every path under the exception passes one. */
  private IntStream touchedBy(PathException exception) {
    List<List<Target>> lists =
        Stream.concat(exception.through().stream(), Stream.of(exception.from(), exception.to()))
            .filter(list -> !list.isEmpty())
            .toList();
    if (lists.stream().anyMatch(list -> list.stream().noneMatch(this::isRealClock))) {
      return lists.stream()
          .flatMap(List::stream)
          .filter(target -> !isRealClock(target))
          .flatMapToInt(
              target ->
                  target.kind() == Target.Kind.CLOCK
                      ? IntStream.concat(ports(true), ports(false))
                      : netsOf(target));
    }
    return IntStream.range(0, netlist.netCount());
  }

  private boolean isRealClock(Target target) {
    return target.kind() == Target.Kind.CLOCK
        && !cells.constraints().clock(target.name()).sources().isEmpty();
  }

  /** An instance or its pin stands for its outputs, and a register for its inputs too. */
  private IntStream netsOf(Target target) {
    String name = target.name();
    return switch (target.kind()) {
      case CLOCK -> IntStream.empty();
      case NET -> netlist.findNet(name).stream();
      case PORT -> netlist.findPort(name).stream().mapToInt(CellNetlist.Port::net);
      case CELL, PIN ->
          netlist
              .findInstance(
                  target.kind() == Target.Kind.PIN
                      ? name.substring(0, name.lastIndexOf('/'))
                      : name)
              .stream()
              .flatMap(
                  instance ->
                      IntStream.concat(
                          netlist.nets(instance, true),
                          instance < netlist.registerCount()
                              ? netlist.nets(instance, false)
                              : IntStream.empty()));
    };
  }

  private IntStream ports(boolean inputs) {
    return netlist.ports().stream()
        .filter(port -> port.input() == inputs)
        .mapToInt(CellNetlist.Port::net);
  }
}
