package org.skewlab.simulation;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;

/** The event loop of a {@link TimedSimulation}. */
final class Simulator {
  /** Events of one time happen in the order in which they were made. */
  private abstract class Event implements Comparable<Event> {
    final long time;
    final int point;
    private final long order = made++;

    Event(long time, int point) {
      this.point = point;
      this.time = time;
    }

    abstract void happen();

    @Override
    public int compareTo(Event other) {
      return time != other.time ? Long.compare(time, other.time) : Long.compare(order, other.order);
    }
  }

  /** A clock or an input takes a value. */
  private final class Drive extends Event {
    private final int signal;
    private final boolean value;

    Drive(long time, int point, int signal, boolean value) {
      super(time, point);
      this.signal = signal;
      this.value = value;
    }

    @Override
    void happen() {
      change(signal, value);
    }
  }

  /** A cell's output flips, unless the cell has thought better of it. */
  private final class Flip extends Event {
    private final int signal;
    private final long start = now;
    private final long tail;
    private final double energy;

    Flip(SimulatedCell cell, int input, int output) {
      super(now + cell.delay(input, output), origin);
      signal = cell.signals[output];
      tail = cell.tail(output);
      energy = cell.energy(output, input);
    }

    @Override
    @SuppressWarnings("ReferenceEquality")
    void happen() {
      if (pending[signal] == this) {
        pending[signal] = null;
        meter.pulse(point, now, start, now, now + tail, energy);
        change(signal, !values[signal]);
      }
    }
  }

  private final class Reading extends Event {
    private final Harness.Probe probe;
    private final BitSet ones;

    Reading(long time, Harness.Probe probe, BitSet ones) {
      super(time, probe.point());
      this.probe = probe;
      this.ones = ones;
    }

    @Override
    void happen() {
      ones.set(probe.port(), values[probe.net()]);
    }
  }

  private static final int EVENTS_BETWEEN_DEADLINE_CHECKS = 1 << 14;

  /** The outputs that are 1, for each cycle that has begun. */
  final List<BitSet> outputs = new ArrayList<>();

  /** Everything before this time has happened. */
  long now;

  private final Harness harness;
  private final TimedSimulation.Vectors vectors;
  private final Meter meter;
  private final Budget budget;
  private final boolean[] values;
  private final @Nullable Flip[] pending;
  private final PriorityQueue<Event> events = new PriorityQueue<>();

  /** For each signal, pairs of a cell and its pin. Pin -1 marks the number of a delay line. */
  private final IntArrayList[] readers;

  private long made;

  /** The clock point whose tick has led to the present event. */
  private int origin;

  Simulator(Harness harness, TimedSimulation.Vectors vectors, Meter meter, Budget budget) {
    this.harness = harness;
    this.vectors = vectors;
    this.meter = meter;
    this.budget = budget;
    now = harness.earliest;
    values = new boolean[harness.signalCount];
    pending = new Flip[values.length];
    readers = new IntArrayList[values.length];
    Arrays.setAll(readers, signal -> new IntArrayList(2));
    for (int i = 0; i < harness.cells.length; i++) {
      SimulatedCell cell = harness.cells[i];
      for (int pin = 0; pin < cell.signals.length; pin++) {
        if (cell.signals[pin] != CellNetlist.OPEN && !cell.isOutput(pin)) {
          readers[cell.signals[pin]].addAll(IntArrayList.of(i, pin));
        }
      }
    }
    for (int i = 0; i < harness.delayLines.size(); i++) {
      readers[harness.delayLines.get(i).net()].addAll(IntArrayList.of(i, -1));
    }
    settle();
  }

  /** Whether the outputs of this many cycles have been read. */
  boolean hasEnded(int cycles) {
    return now > cycles * harness.period + harness.latest;
  }

  /** Starts another cycle, and runs until the one after it could start. */
  void runCycle() {
    budget.checkDeadline();
    int cycle = outputs.size();
    long start = cycle * harness.period;
    for (Harness.Generator clock : harness.generators) {
      events.add(new Drive(start + clock.rise(), clock.point(), clock.signal(), true));
      events.add(new Drive(start + clock.fall(), clock.point(), clock.signal(), false));
    }
    for (Harness.Probe input : cycle == 0 ? List.<Harness.Probe>of() : harness.inputs) {
      events.add(
          new Drive(
              start + input.time(),
              input.point(),
              input.net(),
              vectors.value(cycle, input.port())));
    }
    BitSet ones = new BitSet();
    outputs.add(ones);
    harness.outputs.forEach(output -> events.add(new Reading(start + output.time(), output, ones)));
    long end = start + harness.period + harness.earliest;
    for (int count = 1; !events.isEmpty() && events.element().time < end; count++) {
      Event event = events.remove();
      now = event.time;
      origin = event.point;
      event.happen();
      if (count % EVENTS_BETWEEN_DEADLINE_CHECKS == 0) {
        budget.checkDeadline();
      }
    }
    now = end;
  }

  /** In mW, in the cells' present states. */
  double leakage() {
    double power = 0;
    for (SimulatedCell cell : harness.cells) {
      power += cell.leakage();
    }
    return power;
  }

  /** Finds the values under the first vector. */
  private void settle() {
    for (int net = 0; net < harness.timed.netlist().netCount(); net++) {
      preset(net, harness.timed.constant(net) == 1);
    }
    harness.generators.forEach(clock -> preset(clock.signal(), clock.fall() < clock.rise()));
    harness.inputs.forEach(input -> preset(input.net(), vectors.value(0, input.port())));
    for (SimulatedCell cell : harness.cells) {
      cell.store(-1);
      for (int output : cell.outputs) {
        if (!cell.carriesClock(output) || cell.passesOn(output)) {
          preset(cell.signals[output], cell.evaluate(output));
        }
      }
    }
  }

  private void preset(int signal, boolean value) {
    values[signal] = value;
    IntArrayList pairs = readers[signal];
    for (int i = 0; i < pairs.size(); i += 2) {
      if (pairs.getInt(i + 1) < 0) {
        preset(harness.delayLines.get(pairs.getInt(i)).signal(), value);
      } else {
        harness.cells[pairs.getInt(i)].set(pairs.getInt(i + 1), value);
      }
    }
  }

  private void change(int signal, boolean value) {
    if (values[signal] == value) {
      return;
    }
    values[signal] = value;
    IntArrayList pairs = readers[signal];
    for (int i = 0; i < pairs.size(); i += 2) {
      if (pairs.getInt(i + 1) < 0) {
        Harness.DelayLine line = harness.delayLines.get(pairs.getInt(i));
        events.add(new Drive(now + line.delay(), line.point(), line.signal(), value));
      } else {
        react(harness.cells[pairs.getInt(i)], pairs.getInt(i + 1), value);
      }
    }
  }

  private void react(SimulatedCell cell, int input, boolean value) {
    cell.set(input, value);
    spendInside(cell, cell.energy(input, input));
    cell.store(input);
    for (int output : cell.outputs) {
      int signal = cell.signals[output];
      boolean before = cell.isHigh(output);
      if (cell.carriesClock(output)) {
        if (cell.passesOn(output) && cell.evaluate(output) != before) {
          spendInside(cell, cell.energy(output, input));
          events.add(new Drive(now, origin, signal, !before));
        }
      } else if (cell.evaluate(output) == values[signal]) {
        pending[signal] = null;
      } else if (pending[signal] == null) {
        Flip flip = new Flip(cell, input, output);
        pending[signal] = flip;
        events.add(flip);
      }
    }
  }

  private void spendInside(SimulatedCell cell, double energy) {
    if (energy != 0) {
      meter.pulse(origin, now, now, now + cell.ownDelay / 2, now + cell.ownDelay, energy);
    }
  }
}
