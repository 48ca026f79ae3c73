package org.skewlab.pipeline;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.skewlab.delay.Paths;
import org.skewlab.design.Cycle;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.library.Cell;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellEdit;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Constraints;
import org.skewlab.sdc.MulticyclePaths;
import org.skewlab.sdc.PathException;
import org.skewlab.sdc.Target;
import org.skewlab.simulation.TimedSimulation;
import org.skewlab.sta.TimedCells;
import org.skewlab.timing.PeriodBounds;

/**
 * A pipeline of library cells. A removed register's readers move to its data net, or get an
 * inverter, and multi-cycle exceptions join the design's constraints.
 */
final class CellPipeline implements Pipeline {
  private static final int NONE = -1;

  private final Design design;
  private final TimedCells cells;
  private final CellNetlist netlist;
  private final CellStages stages;
  private final Optional<Cell> inverter;
  private final List<PlainRegister> registers;

  /** Each instance's place among the {@link #registers}. */
  private final int[] numbers;

  CellPipeline(Design design) {
    this.design = design;
    cells = design.cells().orElseThrow();
    netlist = cells.netlist();
    stages = new CellStages(cells);
    inverter = netlist.libraries().inverters().stream().min(Comparator.comparingDouble(Cell::area));
    registers =
        stages.intermediate.stream()
            .filter(each -> each.inverted().isEmpty() || inverter.isPresent())
            .toList();
    numbers = new int[netlist.instanceCount()];
    Arrays.fill(numbers, NONE);
    IntStream.range(0, count())
        .forEach(register -> numbers[registers.get(register).instance()] = register);
  }

  @Override
  public int count() {
    return registers.size();
  }

  @Override
  public String name(int register) {
    return netlist.instanceName(registers.get(register).instance());
  }

  @Override
  public int stage(int register) {
    return registers.get(register).outputs().map(net -> stages.fate.depth[net]).max().orElse(0);
  }

  @Override
  public double area(int register) {
    PlainRegister plain = registers.get(register);
    return netlist.cell(plain.instance()).area()
        - plain.inverted().size() * inverter.map(Cell::area).orElse(0.0);
  }

  @Override
  public double padArea(Result padded) {
    return padded.metrics().getOrDefault("added_area", 0.0);
  }

  @Override
  public Trimmed without(BitSet removed) {
    return new Cut((BitSet) removed.clone());
  }

  @Override
  public Design finish(Design trimmed) {
    return trimmed;
  }

  /**
   * Compares with the original at a slow clock without skew, once the pipeline has filled. A loop
   * would remember what the removed registers started with, clock gates may need skew, and the
   * designer's own exceptions assume inputs that are not random.
   */
  @Override
  public OptionalInt mismatches(Design scheduled, BitSet removed, int cycles, Budget budget) {
    if (design.delayModel() != DelayModel.LIBRARY
        || scheduled.schedule().orElseThrow().period().signum() == 0
        || !cells.graph().feeds().isEmpty()
        || !cells.constraints().exceptions().isEmpty()
        || removed.stream()
            .flatMap(each -> registers.get(each).outputs())
            .anyMatch(stages.fate.feedsLoop::get)) {
      return OptionalInt.empty();
    }
    Rational slow =
        PeriodBounds.of(design, budget)
            .zeroSkew()
            .plus(scheduled.schedule().orElseThrow().period());
    Design original =
        design.withSchedule(Schedule.of(slow, 1, new long[design.clockPoints().count()]));
    int filled = stages.fate.cyclesToFill();
    List<List<BitSet>> outputs = new ArrayList<>();
    for (Design each : List.of(original, scheduled)) {
      SplittableRandom random = new SplittableRandom(budget.seed());
      outputs.add(
          TimedSimulation.outputs(
              each, filled + cycles, (cycle, port) -> random.nextBoolean(), budget));
    }
    return OptionalInt.of(
        (int)
            IntStream.range(filled, filled + cycles)
                .filter(cycle -> !outputs.get(0).get(cycle).equals(outputs.get(1).get(cycle)))
                .count());
  }

  /** The edited netlist keeps the numbers of the nets, so paths can be followed in the original. */
  private final class Cut implements Trimmed {
    private final BitSet removed;
    private final Design trimmed;
    private final Int2ObjectMap<IntList> readingRegisters = new Int2ObjectOpenHashMap<>();

    Cut(BitSet removed) {
      this.removed = removed;
      CellEdit edit = new CellEdit(netlist);
      for (int instance = 0; instance < numbers.length; instance++) {
        if (isRemoved(instance)) {
          replace(edit, registers.get(numbers[instance]));
        } else {
          for (int pin : dataPins(instance)) {
            int net = netlist.net(instance, pin);
            if (source(net) != net) {
              edit.connect(instance, pin, source(net));
            }
          }
        }
      }
      Constraints given = cells.inputs().constraints();
      List<PathException> exceptions = new ArrayList<>(given.exceptions());
      exceptions.addAll(exceptions());
      trimmed =
          removed.isEmpty()
              ? design
              : design.withCircuit(edit.build(), given.withExceptions(exceptions));
      for (int register = 0; register < count(); register++) {
        readingRegisters
            .computeIfAbsent(source(registers.get(register).data()), net -> new IntArrayList())
            .add(register);
      }
    }

    @Override
    public Design design() {
      return trimmed;
    }

    @Override
    public IntList passed(Cycle.Step step) {
      IntList passed = new IntArrayList();
      int[] nets = nets(step);
      for (int i = 1; i < nets.length; i++) {
        int reader =
            i < nets.length - 1
                ? stages.drivers[nets[i]]
                : netlist.findInstance(trimmed.clockPoints().name(step.capture())).orElse(NONE);
        int before = nets[i - 1];
        for (int pin : reader == NONE ? new int[0] : dataPins(reader)) {
          int at = passed.size();
          for (int net = netlist.net(reader, pin); net != before && source(net) == before; ) {
            passed.add(at, numbers[stages.drivers[net]]);
            net = registers.get(numbers[stages.drivers[net]]).data();
          }
        }
        if (reader != NONE && isRemoved(reader)) {
          passed.add(numbers[reader]);
        }
      }
      return passed;
    }

    @Override
    public IntList beside(Cycle.Step step) {
      IntList beside = new IntArrayList();
      for (int net : nets(step)) {
        beside.addAll(readingRegisters.getOrDefault(net, IntList.of()));
        if (stages.drivers[net] != NONE && numbers[stages.drivers[net]] != NONE) {
          beside.add(numbers[stages.drivers[net]]);
        }
      }
      return beside;
    }

    /** The nets that a path reaches, and the last once more for the check. */
    private int[] nets(Cycle.Step step) {
      Paths paths =
          step.check() == Cycle.Check.SETUP
              ? trimmed.delayGraph().orElseThrow().setup()
              : trimmed.delayGraph().orElseThrow().hold();
      return step.check() == Cycle.Check.GATE
          ? new int[0]
          : step.path().stream().mapToInt(paths::net).toArray();
    }

    private boolean isRemoved(int instance) {
      return numbers[instance] != NONE && removed.get(numbers[instance]);
    }

    /** The net that takes this one's place. */
    private int source(int net) {
      int at = net;
      while (stages.drivers[at] != NONE
          && isRemoved(stages.drivers[at])
          && registers.get(numbers[stages.drivers[at]]).following().contains(at)) {
        at = registers.get(numbers[stages.drivers[at]]).data();
      }
      return at;
    }

    private void replace(CellEdit edit, PlainRegister register) {
      edit.remove(register.instance());
      for (int net : register.inverted()) {
        Cell cell = inverter.orElseThrow();
        int[] nets =
            cell.pins().stream()
                .mapToInt(pin -> pin.output() ? net : source(register.data()))
                .toArray();
        edit.add(netlist.instanceName(register.instance()) + "_inv", cell, nets);
      }
    }

    private int[] dataPins(int instance) {
      List<Cell.Pin> pins = netlist.cell(instance).pins();
      return IntStream.range(0, pins.size())
          .filter(pin -> !pins.get(pin).output() && carriesData(netlist.net(instance, pin)))
          .toArray();
    }

    private boolean carriesData(int net) {
      return net != CellNetlist.OPEN && !cells.carriesClock(net) && cells.constant(net) < 0;
    }

    /** The nodes are the nets, then the instances, and then one for each end. */
    private List<PathException> exceptions() {
      int next = netlist.netCount() + numbers.length;
      int ends =
          IntStream.range(0, numbers.length)
              .map(instance -> netlist.cell(instance).pins().size())
              .sum();
      MulticyclePaths paths = new MulticyclePaths(next + ends + netlist.ports().size());
      Int2ObjectMap<IntList> pinOfArc = new Int2ObjectOpenHashMap<>();
      for (int instance = 0; instance < numbers.length; instance++) {
        int node = netlist.netCount() + instance;
        boolean passes = isRemoved(instance) || netlist.cell(instance).kind() == Cell.Kind.LOGIC;
        for (int pin : dataPins(instance)) {
          int net = netlist.net(instance, pin);
          if (!passes) {
            paths.arc(net, next, false);
            paths.end(next++, new Target(Target.Kind.PIN, netlist.pinName(instance, pin)));
          } else if (!isRemoved(instance) || net == registers.get(numbers[instance]).data()) {
            pinOfArc.put(paths.arc(net, node, isRemoved(instance)), IntList.of(instance, pin));
          }
        }
        if (!passes) {
          paths.start(node, new Target(Target.Kind.CELL, netlist.instanceName(instance)));
        }
        netlist
            .nets(instance, true)
            .filter(this::carriesData)
            .forEach(net -> paths.arc(node, net, false));
      }
      for (CellNetlist.Port port : netlist.ports()) {
        Target name = new Target(Target.Kind.PORT, port.name());
        if (port.input()) {
          paths.start(port.net(), name);
        } else {
          paths.arc(port.net(), next, false);
          paths.end(next++, name);
        }
      }
      return paths.exceptions(
          arc ->
              new Target(
                  Target.Kind.PIN,
                  netlist.pinName(pinOfArc.get(arc).getInt(0), pinOfArc.get(arc).getInt(1))));
    }
  }
}
