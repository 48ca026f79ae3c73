package org.skewlab.simulation;

import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.library.Cell;
import org.skewlab.library.Corner;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;

/** One instance: the values at its pins, what it stores, and what each change takes and costs. */
final class SimulatedCell {
  /** The signal on each pin, or {@link CellNetlist#OPEN}. */
  final int[] signals;

  /** The output pins that are connected and can change. */
  final int[] outputs;

  /** The input that carries a clock, or -1. */
  final int clockPin;

  /** The shortest delay without a load, over which the energy of an input's change is spent. */
  final long ownDelay;

  private final TimedCells timed;
  private final int instance;
  private final Cell cell;
  private final long[] delays;

  /** Each of the cell's energies in pJ, rising and then falling. */
  private final double[] energies;

  /** Each pin's value at the bit of its number, and then the state. */
  private long word;

  SimulatedCell(TimedCells timed, int instance, int[] fanouts) {
    this.timed = timed;
    this.instance = instance;
    cell = timed.netlist().cell(instance);
    signals = IntStream.range(0, cell.pins().size()).map(this::net).toArray();
    outputs =
        IntStream.range(0, signals.length)
            .filter(pin -> isOutput(pin) && varies(signals[pin]))
            .toArray();
    clockPin =
        cell.kind() != Cell.Kind.LOGIC
            ? cell.storage().clock()
            : IntStream.range(0, signals.length)
                .filter(pin -> !isOutput(pin) && carriesClock(pin))
                .findFirst()
                .orElse(-1);
    delays = cell.arcs().stream().mapToLong(arc -> delay(arc, fanouts)).toArray();
    ownDelay =
        cell.arcs().stream()
            .mapToLong(arc -> Harness.units(arc.delay().at(slew(arc.from(), arc.fromFalls()), 0)))
            .filter(delay -> delay > 0)
            .min()
            .orElse(0);
    energies = new double[2 * cell.energies().size()];
    for (int i = 0; i < energies.length; i++) {
      Cell.Energy energy = cell.energies().get(i / 2);
      boolean falls = i % 2 == 1;
      double slew = (slew(energy.cause(), false) + slew(energy.cause(), true)) / 2;
      energies[i] =
          (falls ? energy.fall() : energy.rise()).at(slew, timed.load(net(energy.pin()), falls));
    }
  }

  boolean isOutput(int pin) {
    return cell.pins().get(pin).output();
  }

  boolean carriesClock(int pin) {
    return net(pin) != CellNetlist.OPEN && timed.carriesClock(net(pin));
  }

  /** Whether an output's clock comes through this cell, and is not defined at the output. */
  boolean passesOn(int output) {
    return cell.kind() != Cell.Kind.FLIP_FLOP
        && clockPin >= 0
        && carriesClock(clockPin)
        && carriesClock(output);
  }

  /** Gives a pin its value, and stores nothing. */
  void set(int pin, boolean value) {
    word = value ? word | (1L << pin) : word & ~(1L << pin);
  }

  /** Stores what the change of this pin stores. A latch needs no change, which is pin -1. */
  void store(int pin) {
    if (cell.kind() == Cell.Kind.LOGIC) {
      return;
    }
    Cell.Storage storage = cell.storage();
    boolean afterCapture = isHigh(storage.clock()) != storage.falling();
    if (cell.kind() == Cell.Kind.FLIP_FLOP
        ? pin == storage.clock() && afterCapture
        : !afterCapture) {
      set(signals.length, storage.next().given(word));
    }
    // Conditions may read an output that drives nothing.
    for (int output = 0; output < signals.length; output++) {
      if (signals[output] == CellNetlist.OPEN && isOutput(output)) {
        evaluate(output);
      }
    }
  }

  /** The value that an output is heading for. */
  boolean evaluate(int output) {
    boolean value;
    if (cell.kind() == Cell.Kind.CLOCK_GATE) {
      boolean idle = cell.storage().falling();
      value = isHigh(signals.length) ? isHigh(clockPin) : idle;
    } else {
      Logic function = cell.pins().get(output).function().orElse(null);
      value = function != null && function.given(word);
    }
    set(output, value);
    return value;
  }

  /** The slowest arc whose condition holds or, if none does, the slowest between these pins. */
  long delay(int input, int output) {
    long applying = -1;
    long any = 0;
    List<Cell.Arc> arcs = cell.arcs();
    for (int i = 0; i < delays.length; i++) {
      Cell.Arc arc = arcs.get(i);
      if (arc.from() == input && arc.to() == output && arc.toFalls() != isHigh(output)) {
        any = Math.max(any, delays[i]);
        if (arc.fromFalls() != isHigh(input) && arc.when().given(word)) {
          applying = Math.max(applying, delays[i]);
        }
      }
    }
    return (applying >= 0 ? applying : any)
        + (cell.kind() == Cell.Kind.LOGIC ? 0 : Harness.LAUNCH_LAG);
  }

  /** How long an output goes on changing after it has passed half way. */
  long tail(int output) {
    return Harness.units(slew(output, !isHigh(output)));
  }

  /** What a pin's present value has cost inside the cell and, for an output, on its net. */
  double energy(int pin, int cause) {
    List<Cell.Energy> all = cell.energies();
    double spent = 0;
    for (int i = 0; i < all.size(); i++) {
      Cell.Energy energy = all.get(i);
      if (applies(energy, pin, cause) && !isOverruled(i, cause)) {
        spent += energies[2 * i + (isHigh(pin) ? 0 : 1)];
      }
    }
    if (!isOutput(pin)) {
      return spent;
    }
    double voltage = corner().voltage();
    return spent + timed.load(net(pin), !isHigh(pin)) * voltage * voltage / 2;
  }

  /** In mW, in the present state. */
  double leakage() {
    return cell.leakage(word);
  }

  long longestPulse() {
    long longest = ownDelay;
    for (int i = 0; i < delays.length; i++) {
      Cell.Arc arc = cell.arcs().get(i);
      if (!carriesClock(arc.to())) {
        longest = Math.max(longest, delays[i] + Harness.units(slew(arc.to(), arc.toFalls())));
      }
    }
    return longest + Harness.LAUNCH_LAG;
  }

  private boolean applies(Cell.Energy energy, int pin, int cause) {
    return energy.pin() == pin
        && (energy.cause() == cause || energy.cause() == pin)
        && energy.when().given(word);
  }

  /** Each supply pays once: for the first energy with a condition, or else the first without. */
  private boolean isOverruled(int index, int cause) {
    Cell.Energy energy = cell.energies().get(index);
    boolean conditional = energy.when().inputCount() > 0;
    for (int i = 0; i < cell.energies().size(); i++) {
      Cell.Energy other = cell.energies().get(i);
      boolean otherConditional = other.when().inputCount() > 0;
      if ((conditional == otherConditional ? i < index : otherConditional)
          && applies(other, energy.pin(), cause)
          && other.supply().equals(energy.supply())) {
        return true;
      }
    }
    return false;
  }

  private long delay(Cell.Arc arc, int[] fanouts) {
    int from = net(arc.from());
    double wire = 0;
    if (from != CellNetlist.OPEN
        && !timed.carriesClock(from)
        && timed.inputs().wiring().isEmpty()) {
      Cell.Pin pin = cell.pins().get(arc.from());
      double pinLoad = (arc.fromFalls() ? pin.fall() : pin.rise()).max();
      wire = corner().wireDelay(fanouts[from], pinLoad, timed.load(from, arc.fromFalls()));
    }
    double load = timed.load(net(arc.to()), arc.toFalls());
    return Math.max(
        0, Harness.units(wire + arc.delay().at(slew(arc.from(), arc.fromFalls()), load)));
  }

  private boolean varies(int net) {
    return net != CellNetlist.OPEN && timed.constant(net) == Logic.VARIES;
  }

  boolean isHigh(int signal) {
    return ((word >> signal) & 1) != 0;
  }

  private double slew(int pin, boolean falls) {
    return timed.slew(net(pin), falls);
  }

  private int net(int pin) {
    return timed.netlist().net(instance, pin);
  }

  private Corner corner() {
    return timed.netlist().libraries().corners().get(0);
  }
}
