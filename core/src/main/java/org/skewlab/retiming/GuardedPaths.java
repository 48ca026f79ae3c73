package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skewlab.library.Cell;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Constraints;
import org.skewlab.sdc.PathException;
import org.skewlab.sdc.Setting;
import org.skewlab.sdc.Target;
import org.skewlab.sta.TimedCells;

/**
 * Finds what must stay as it is for a design's constraints to keep their meaning: whatever they
 * name, and the gates and end registers of every path that is not timed as an ordinary one.
 *
 * <p>Those are the paths under an exception, those from or to a port without a delay, and those to
 * an asynchronous reset, where a gate that lost its register could glitch.
 */
final class GuardedPaths {
  private final TimedCells cells;
  private final CellNetlist netlist;
  private final Nets nets;
  private final List<IntArrayList> readers = new ArrayList<>();
  private final int[] driver;

  private GuardedPaths(TimedCells cells, Nets nets) {
    this.cells = cells;
    this.nets = nets;
    netlist = cells.netlist();
    driver = new int[nets.count];
    Arrays.fill(driver, Nets.NONE);
    IntStream.range(0, nets.count).forEach(net -> readers.add(new IntArrayList(0)));
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      for (int net : netlist.nets(instance, false).toArray()) {
        readers.get(net).add(instance);
      }
      for (int net : netlist.nets(instance, true).toArray()) {
        driver[net] = instance;
      }
    }
  }

  /** Adds to the frozen gates and to the registers that stay. */
  static void mark(TimedCells cells, Nets nets, Budget budget) {
    GuardedPaths paths = new GuardedPaths(cells, nets);
    Constraints constraints = cells.constraints();
    constraints.settings().forEach(setting -> paths.keepNamed(setting.target()));
    constraints.clocks().forEach(clock -> clock.sources().forEach(paths::keepNamed));
    for (PathException exception : constraints.exceptions()) {
      budget.checkDeadline();
      paths.keep(exception);
    }
    paths.keepUntimedPorts();
    paths.keepResets();
  }

  private void keep(PathException exception) {
    Stream.of(List.of(exception.from(), exception.to()), exception.through())
        .flatMap(List::stream)
        .flatMap(List::stream)
        .forEach(this::keepNamed);
    BitSet ends = ends(exception.to(), false);
    BitSet onPath = reach(ends(exception.from(), true), true);
    onPath.and(reach(ends, false));
    BitSet before = onPath;
    BitSet after = onPath;
    if (!exception.through().isEmpty()) {
      BitSet passage = new BitSet();
      exception.through().get(0).stream().flatMapToInt(this::netsOf).forEach(passage::set);
      before = reach(passage, false);
      before.and(onPath);
      after = reach(passage, true);
      after.and(onPath);
    }
    keepStarts(before);
    keepEnds(after, ends);
  }

  private void keepUntimedPorts() {
    Set<Target> timed =
        Stream.of(Setting.Kind.INPUT_DELAY, Setting.Kind.OUTPUT_DELAY)
            .flatMap(kind -> cells.constraints().all(kind).stream())
            .map(Setting::target)
            .collect(Collectors.toSet());
    BitSet inputs = new BitSet();
    BitSet outputs = new BitSet();
    for (CellNetlist.Port port : netlist.ports()) {
      if (!timed.contains(new Target(Target.Kind.PORT, port.name()))
          && !cells.carriesClock(port.net())) {
        (port.input() ? inputs : outputs).set(port.net());
      }
    }
    keepEnds(reach(inputs, true), ends(List.of(), false));
    keepStarts(reach(outputs, false));
  }

  private void keepResets() {
    BitSet resets = new BitSet();
    for (int register = 0; register < netlist.registerCount(); register++) {
      Cell cell = netlist.cell(register);
      for (int pin : FlipFlop.inputPins(cell).toArray()) {
        if (netlist.net(register, pin) != CellNetlist.OPEN
            && cell.storage().resets().stream().anyMatch(reset -> reset.reads(pin))) {
          resets.set(netlist.net(register, pin));
        }
      }
    }
    keepStarts(reach(resets, false));
  }

  private void keepNamed(Target target) {
    if (target.kind() == Target.Kind.NET) {
      netsOf(target).forEach(net -> keepInstance(driver[net]));
    } else {
      keepInstance(instanceOf(target));
    }
  }

  private void keepStarts(BitSet onPath) {
    onPath.stream().forEach(net -> keepInstance(driver[net]));
  }

  private void keepEnds(BitSet onPath, BitSet ends) {
    nets.frozen.or(onPath);
    for (int register = 0; register < netlist.registerCount(); register++) {
      int data = nets.registers.get(register).data();
      if (data != Nets.NONE && onPath.get(data) && ends.get(data)) {
        nets.staying.set(register);
      }
    }
  }

  private void keepInstance(int instance) {
    if (instance >= netlist.registerCount()) {
      netlist.nets(instance, true).forEach(nets.frozen::set);
    } else if (instance != Nets.NONE) {
      nets.staying.set(instance);
    }
  }

  /** The nets where paths from, or to, these targets start or end. No targets stand for all. */
  private BitSet ends(List<Target> targets, boolean start) {
    BitSet ends = new BitSet();
    ends.set(0, targets.isEmpty() ? nets.count : 0);
    for (Target target : targets) {
      if (target.kind() == Target.Kind.CLOCK) {
        endsOfClock(target.name(), start).forEach(ends::set);
      } else if (instanceOf(target) != Nets.NONE) {
        netlist.nets(instanceOf(target), start).forEach(ends::set);
      } else {
        netsOf(target).forEach(ends::set);
      }
    }
    return ends;
  }

  private IntStream endsOfClock(String clock, boolean start) {
    BitSet pulses = new BitSet();
    cells.constraints().clock(clock).sources().stream()
        .flatMapToInt(this::netsOf)
        .forEach(pulses::set);
    IntStream clocked =
        reach(pulses, true).stream()
            .filter(cells::carriesClock)
            .flatMap(net -> readers.get(net).intStream())
            .flatMap(instance -> netlist.nets(instance, start))
            .filter(net -> !cells.carriesClock(net));
    IntStream ports =
        cells
            .constraints()
            .all(start ? Setting.Kind.INPUT_DELAY : Setting.Kind.OUTPUT_DELAY)
            .stream()
            .filter(delay -> delay.reference().equals(clock))
            .flatMapToInt(delay -> netsOf(delay.target()));
    return IntStream.concat(clocked, ports);
  }

  /** The nets that these reach, or are reached from, without passing a flip-flop. */
  private BitSet reach(BitSet from, boolean forwards) {
    BitSet reached = (BitSet) from.clone();
    IntArrayList open = new IntArrayList(from.stream().toArray());
    while (!open.isEmpty()) {
      int net = open.popInt();
      IntStream instances = forwards ? readers.get(net).intStream() : IntStream.of(driver[net]);
      for (int instance : instances.filter(each -> each >= netlist.registerCount()).toArray()) {
        for (int next : netlist.nets(instance, forwards).toArray()) {
          // An enable's path ends at its clock gate, and a clock is on no path.
          if (!reached.get(next) && cells.carriesClock(next) == cells.carriesClock(net)) {
            reached.set(next);
            open.push(next);
          }
        }
      }
    }
    return reached;
  }

  private int instanceOf(Target target) {
    String name = target.name();
    return switch (target.kind()) {
      case CELL -> netlist.findInstance(name).orElse(Nets.NONE);
      case PIN -> netlist.findInstance(name.substring(0, name.lastIndexOf('/'))).orElse(Nets.NONE);
      case CLOCK, PORT, NET -> Nets.NONE;
    };
  }

  private IntStream netsOf(Target target) {
    int instance = instanceOf(target);
    return switch (target.kind()) {
      case NET -> netlist.findNet(target.name()).stream();
      case PORT -> netlist.findPort(target.name()).stream().mapToInt(CellNetlist.Port::net);
      case CLOCK -> IntStream.empty();
      case CELL -> instance == Nets.NONE ? IntStream.empty() : netlist.nets(instance, true);
      case PIN ->
          IntStream.range(0, instance == Nets.NONE ? 0 : netlist.cell(instance).pins().size())
              .filter(pin -> netlist.pinName(instance, pin).equals(target.name()))
              .map(pin -> netlist.net(instance, pin))
              .filter(net -> net != CellNetlist.OPEN);
    };
  }
}
