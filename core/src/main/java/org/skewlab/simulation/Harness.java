package org.skewlab.simulation;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.skewlab.delay.DelayGraph;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.input.InputException;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Clock;
import org.skewlab.sdc.Setting;
import org.skewlab.sta.TimedCells;

/**
 * A design wired up for simulation: its cells, and what drives and watches them in every cycle.
 *
 * <p>Signals are the nets, and then one for the clock pin of each register, latch and gate. Such a
 * pin has a generator of its own or, below a clock gate, a delay line from its net. The cells of
 * the clock network take no time.
 */
final class Harness {
  /** A free-running clock, with the times of its edges in the first cycle. */
  record Generator(int point, int signal, long rise, long fall) {}

  /** Repeats a gated clock net at a clock pin. */
  record DelayLine(int point, int net, int signal, long delay) {}

  /** When an input changes, or an output is read, counted from the start of a cycle. */
  record Probe(int point, int port, int net, long time) {}

  /** Time is finer than ticks, to leave room for {@link #LAUNCH_LAG}. */
  static final long UNITS_PER_TICK = 1024;

  static final long UNITS_PER_NANOSECOND = UNITS_PER_TICK * DelayGraph.TICKS_PER_UNIT;

  /**
   * Data starts this little late, and the period is four times as much too long. A check with no
   * slack is then met, whichever way times are rounded.
   */
  static final long LAUNCH_LAG = 4;

  private static final int MOST_PERIODS_OF_SKEW = 100_000;

  final TimedCells timed;
  final long period;
  final SimulatedCell[] cells;
  final List<Generator> generators = new ArrayList<>();
  final List<DelayLine> delayLines = new ArrayList<>();
  final List<Probe> inputs = new ArrayList<>();
  final List<Probe> outputs = new ArrayList<>();
  int signalCount;

  /** No generator, line or probe is further from timing 0 than these. */
  long earliest;

  long latest;

  private final CellNetlist netlist;
  private final Schedule schedule;

  Harness(Design design) {
    timed = design.requireLibraryCells("timed simulation");
    netlist = timed.netlist();
    schedule =
        design
            .schedule()
            .orElseThrow(() -> new InputException("timed simulation needs a schedule"));
    period = Math.round(schedule.period().toDouble() * UNITS_PER_NANOSECOND) + 4 * LAUNCH_LAG;
    signalCount = netlist.netCount();
    int[] fanouts = new int[signalCount];
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      for (int pin = 0; pin < netlist.cell(instance).pins().size(); pin++) {
        int net = netlist.net(instance, pin);
        if (net != CellNetlist.OPEN && !netlist.cell(instance).pins().get(pin).output()) {
          fanouts[net]++;
        }
      }
    }
    netlist.ports().forEach(port -> fanouts[port.net()] += port.input() ? 0 : 1);
    cells = new SimulatedCell[netlist.instanceCount()];
    Arrays.setAll(cells, instance -> new SimulatedCell(timed, instance, fanouts));
    driveClockSources();
    driveClockPins();
    probePorts();
    if ((latest - earliest) / period > MOST_PERIODS_OF_SKEW) {
      throw new InputException(
          "the clock timings span more than "
              + MOST_PERIODS_OF_SKEW
              + " periods; simulate at a longer period");
    }
  }

  long longestPulse() {
    return Arrays.stream(cells).mapToLong(SimulatedCell::longestPulse).max().orElse(0);
  }

  static long units(double nanoseconds) {
    return Math.round(nanoseconds * DelayGraph.TICKS_PER_UNIT) * UNITS_PER_TICK;
  }

  private void driveClockSources() {
    BitSet passedOn = new BitSet();
    for (SimulatedCell cell : cells) {
      for (int pin : cell.outputs) {
        if (cell.passesOn(pin)) {
          passedOn.set(cell.signals[pin]);
        }
      }
    }
    for (int net = 0; net < netlist.netCount(); net++) {
      if (timed.carriesClock(net) && !passedOn.get(net)) {
        generators.add(
            new Generator(TimedSimulation.NO_POINT, net, edge(net, false), edge(net, true)));
      }
    }
  }

  private void driveClockPins() {
    Map<Integer, Integer> gateAbove = new HashMap<>();
    timed.graph().feeds().forEach(feed -> gateAbove.put(feed.sink(), feed.gate()));
    for (int point = 0; point < schedule.pointCount(); point++) {
      if (timed.clockPin(point).isEmpty()) {
        continue;
      }
      SimulatedCell cell =
          cells[netlist.findInstance(timed.graph().pointNames().get(point)).orElseThrow()];
      int net = cell.signals[cell.clockPin];
      int signal = signalCount++;
      cell.signals[cell.clockPin] = signal;
      long tick = tick(point);
      Integer gate = gateAbove.get(point);
      if (gate == null) {
        generators.add(
            new Generator(point, signal, tick + edge(net, false), tick + edge(net, true)));
      } else {
        delayLines.add(new DelayLine(point, net, signal, Math.max(0, tick - tick(gate))));
      }
    }
  }

  private void probePorts() {
    Map<String, Long> inputDelays = new HashMap<>();
    for (Setting delay : timed.constraints().all(Setting.Kind.INPUT_DELAY)) {
      double stated = Double.isNaN(delay.lateRise()) ? delay.earlyRise() : delay.lateRise();
      int edge = timed.constraints().clock(delay.reference()).edge(delay.clockFalls());
      if (!Double.isNaN(stated)) {
        inputDelays.put(delay.target().name(), period * edge / Clock.PHASES + units(stated));
      }
    }
    for (int index = 0; index < netlist.ports().size(); index++) {
      CellNetlist.Port port = netlist.ports().get(index);
      int point = timed.pointOfPort(port.name());
      long tick = tick(point);
      if (!port.input()) {
        outputs.add(new Probe(point, index, port.net(), tick + period));
      } else if (!timed.carriesClock(port.net()) && timed.constant(port.net()) < 0) {
        long time = span(tick + inputDelays.getOrDefault(port.name(), 0L));
        inputs.add(new Probe(point, index, port.net(), time + LAUNCH_LAG));
      }
    }
  }

  /** The edge that starts a cycle counts as the last of the cycle before. */
  private long edge(int net, boolean falls) {
    int phase = Math.floorMod(timed.clockEdge(net, falls) - 1, Clock.PHASES) + 1;
    return period * phase / Clock.PHASES;
  }

  private long tick(int point) {
    double timing = (double) schedule.latency(point) / schedule.scale();
    return span(Math.round(timing * UNITS_PER_NANOSECOND) - timed.lead(point) * UNITS_PER_TICK);
  }

  private long span(long time) {
    earliest = Math.min(earliest, time);
    latest = Math.max(latest, time);
    return time;
  }
}
