package org.skewlab.dataflow;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.skewlab.dataflow.Operation.Operand;
import org.skewlab.input.InputException;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.PairTable;

/**
 * An immutable data-flow graph with a control step, a unit and a register for each operation.
 *
 * <p>Its clock points are the registers and then the ports, which all tick at timing 0.
 */
public final class DataPath implements Circuit {
  /** In place of a register, for a result that goes to the output ports. */
  public static final int PORTS = -1;

  /** A functional unit. */
  public record Unit(String name, UnitType type, UnitType.Variant variant) {}

  /**
   * The control schedule.
   *
   * @param first each operation's first step, from 1
   * @param interval in a loop, the steps from one iteration's start to the next
   */
  public record Steps(List<Integer> first, int count, OptionalInt interval) {
    public Steps {
      first = List.copyOf(first);
    }

    /** The steps after which the use of units and registers repeats. */
    public int cycle() {
      return interval.orElse(count);
    }
  }

  /** Resources, and for each operation the number of the one that it has. */
  public record Binding<R>(List<R> resources, List<Integer> chosen) {
    public Binding {
      resources = List.copyOf(resources);
      chosen = List.copyOf(chosen);
    }
  }

  /**
   * What a data path computes, and what it is built from.
   *
   * @param source the graph as read
   * @param graph the same operations, and after them the moves that keep values for later
   *     iterations
   */
  public record Behaviour(DataFlowGraph source, DataFlowGraph graph, UnitLibrary library) {}

  private final Behaviour behaviour;
  private final Steps steps;
  private final Binding<Unit> units;
  private final Binding<String> registers;
  private final Steering steering;
  private final @Nullable GatedClock gatedClock;
  private final @Nullable Robustness robustness;

  private DataPath(
      Behaviour behaviour,
      Steps steps,
      Binding<Unit> units,
      Binding<String> registers,
      Steering steering,
      @Nullable GatedClock gatedClock,
      @Nullable Robustness robustness) {
    int size = behaviour.graph().size();
    if (steps.first().size() != size
        || units.chosen().size() != size
        || registers.chosen().size() != size) {
      throw new IllegalArgumentException("each operation needs a step, a unit and a register");
    }
    this.behaviour = behaviour;
    this.steps = steps;
    this.units = units;
    this.registers = registers;
    this.steering = steering;
    this.gatedClock = gatedClock;
    this.robustness = robustness;
  }

  /** A data path with no gated clock and no claim of robustness, steered in step. */
  public static DataPath of(
      Behaviour behaviour, Steps steps, Binding<Unit> units, Binding<String> registers) {
    return new DataPath(behaviour, steps, units, registers, Steering.Implicit.IN_STEP, null, null);
  }

  /** Another schedule, which ends any gated clock and any claim of robustness. */
  public DataPath withSteps(Steps steps, Steering steering) {
    return new DataPath(behaviour, steps, units, registers, steering, null, null);
  }

  /**
   * Other units. Unless only their variants differ, they end any gated clock, and any clocking
   * order, since an operation's unit decides whether its setup is tight.
   */
  public DataPath withUnits(Binding<Unit> units) {
    if (units.chosen().equals(this.units.chosen())) {
      return new DataPath(behaviour, steps, units, registers, steering, gatedClock, robustness);
    }
    Robustness kept = robustness instanceof Robustness.Ordered ? null : robustness;
    return new DataPath(behaviour, steps, units, registers, steering, null, kept);
  }

  /** Other registers, steered in step, which end any claim of robustness. */
  public DataPath withRegisters(Binding<String> registers) {
    return new DataPath(
        behaviour, steps, units, registers, Steering.Implicit.IN_STEP, gatedClock, null);
  }

  public DataPath withGatedClock(GatedClock gatedClock) {
    return new DataPath(behaviour, steps, units, registers, steering, gatedClock, robustness);
  }

  public DataPath withRobustness(Robustness robustness) {
    return new DataPath(behaviour, steps, units, registers, steering, gatedClock, robustness);
  }

  /** The same data path with a register for each value, which no binding can beat for period. */
  public DataPath unshared() {
    List<String> names = new ArrayList<>();
    List<Integer> chosen = new ArrayList<>();
    for (int operation = 0; operation < graph().size(); operation++) {
      boolean stored = !graph().uses(operation).isEmpty();
      chosen.add(stored ? names.size() : PORTS);
      if (stored) {
        names.add(graph().operation(operation).name());
      }
    }
    return withRegisters(new Binding<>(names, chosen));
  }

  /** The paths between clock points under implicit steering: a pair for each operand. */
  public PairTable pairs() {
    requireImplicitSteering();
    long ticks = library().ticksPerNanosecond();
    int ports = registerCount();
    List<PairTable.Pair> pairs = new ArrayList<>();
    OperandWindows windows = new OperandWindows(this);
    // Keeps the ports a clock point even in a loop that has no input and no output.
    pairs.add(new PairTable.Pair(ports, ports, 0, 0, 1, 0));
    for (int operation = 0; operation < graph().size(); operation++) {
      Unit unit = unit(operation);
      long min = unit.variant().delay().min().scaledBy(ticks);
      long max = unit.variant().delay().max().scaledBy(ticks);
      for (OperandWindows.Window window : windows.of(operation)) {
        pairs.add(
            new PairTable.Pair(
                window.point(),
                capturingPoint(operation),
                min,
                max,
                window.before(),
                -window.after()));
      }
    }
    return new PairTable(registers.resources(), pairs, ticks);
  }

  /** Refuses a data path whose control signals fit one clock schedule only. */
  public void requireImplicitSteering() {
    if (steering instanceof Steering.Timed) {
      throw new InputException(
          "the control signals from cut-steps hold only at its own period and skews; put cut-steps"
              + " last in the flow");
    }
  }

  /** The clock points of an operation's operands, or the ports if it has none. */
  public List<Integer> launchingPoints(int operation) {
    List<Operand> operands = graph().operation(operation).operands();
    return operands.isEmpty()
        ? List.of(registerCount())
        : operands.stream().map(operand -> capturingPoint(operand.source())).toList();
  }

  /** The clock point that stores an operation's result. */
  public int capturingPoint(int operation) {
    int register = registers.chosen().get(operation);
    return register == PORTS ? registerCount() : register;
  }

  public Unit unit(int operation) {
    return units.resources().get(units.chosen().get(operation));
  }

  public int firstStep(int operation) {
    return steps.first().get(operation);
  }

  /** The step at whose end an operation's result is stored. */
  public int lastStep(int operation) {
    return firstStep(operation) + unit(operation).type().cycles() - 1;
  }

  public Behaviour behaviour() {
    return behaviour;
  }

  public DataFlowGraph graph() {
    return behaviour.graph();
  }

  public UnitLibrary library() {
    return behaviour.library();
  }

  public Steps steps() {
    return steps;
  }

  public Binding<Unit> units() {
    return units;
  }

  public Binding<String> registers() {
    return registers;
  }

  public Steering steering() {
    return steering;
  }

  public Optional<GatedClock> gatedClock() {
    return Optional.ofNullable(gatedClock);
  }

  public Optional<Robustness> robustness() {
    return Optional.ofNullable(robustness);
  }

  @Override
  public int registerCount() {
    return registers.resources().size();
  }

  @Override
  public String registerName(int register) {
    return registers.resources().get(register);
  }
}
