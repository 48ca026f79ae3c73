package org.skewlab.placement;

import java.util.Arrays;
import org.skewlab.sta.TimedCells;

/**
 * The timing of a layout on its clock map. It is exact where the cells were last timed from their
 * tables; from there, each net's delay grows in proportion to its length, as in the paper.
 */
final class TimingModel {
  final PathTimer setup;
  final PathTimer hold;

  /** Each net's delay, in ns a µm. */
  final double[] slopes;

  private final Wires wires;
  private final ClockMap map;
  private final double[] timedLengths;
  private final int registers;

  /**
   * A model of the layout as it is now, which is how the cells were timed.
   *
   * @param holdMargin the share of the period that hold must have to spare
   */
  TimingModel(TimedCells timed, Wires wires, ClockMap map, double holdMargin) {
    this.wires = wires;
    this.map = map;
    registers = timed.netlist().registerCount();
    double capacitance = timed.inputs().wiring().orElseThrow().capacitance();
    slopes = Arrays.stream(DelaySlopes.of(timed)).map(slope -> slope * capacitance).toArray();
    wires.measureAll();
    timedLengths = wires.lengths.clone();
    double[] unchanged = new double[slopes.length];
    setup = new PathTimer(timed.graph(), true, slopes.length, 0, 0);
    setup.reset(map.timings(), unchanged);
    hold = new PathTimer(timed.graph(), false, slopes.length, period(), holdMargin * period());
    hold.reset(map.timings(), unchanged);
  }

  /** The paper's t: the period that setup needs. */
  double period() {
    return setup.worst();
  }

  /** The paper's z, as a mean over checks in place of register pairs. */
  double meanPeriod() {
    return setup.sum() / Math.max(1, setup.checks);
  }

  /** Measures and times the whole layout afresh. */
  void reset() {
    wires.measureAll();
    double[] added = new double[slopes.length];
    Arrays.setAll(added, net -> slopes[net] * (wires.lengths[net] - timedLengths[net]));
    double[] timings = map.timings();
    setup.reset(timings, added);
    hold.reset(timings, added);
  }

  /** Likewise, and lets the ports choose their timing. */
  void resetWithPorts() {
    reset();
    if (map.alpha > 0) {
      map.movePorts(setup.needs(map.firstPort), hold.needs(map.firstPort));
      reset();
    }
  }

  /** Brings one of the timers up to date with a move that the wires have followed. */
  void follow(Move move, PathTimer timer) {
    for (int index = 0; index < wires.touchedCount; index++) {
      int net = wires.touched[index];
      timer.setAddedDelay(net, slopes[net] * (wires.tried[index] - timedLengths[net]));
    }
    for (int i = 0; i < move.count; i++) {
      if (move.objects[i] < registers) {
        timer.setTiming(move.objects[i], map.timingOf(move.objects[i]));
      }
    }
    timer.update();
  }
}
