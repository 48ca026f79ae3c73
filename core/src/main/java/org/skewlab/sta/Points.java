package org.skewlab.sta;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.skewlab.delay.DelayGraph;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.PairTable;

/**
 * Numbers a netlist's clock points, and places each clock gate before what it clocks.
 *
 * <p>A gate's pin ticks a <em>lead</em> before its point's timing: its own delay, and that of the
 * slowest chain of gates below it. All timings at 0 are then a clock tree that can be built, with
 * every register ticking at once. The delay is that into one clock pin, since a tree buffers more.
 */
final class Points {
  final List<String> names = new ArrayList<>();
  final List<DelayGraph.Feed> feeds = new ArrayList<>();
  final boolean tied;

  /** The instance of each register's and each gate's point. */
  final IntArrayList instances = new IntArrayList();

  private final Int2IntOpenHashMap pointOfGate = new Int2IntOpenHashMap();
  private final Map<String, Integer> pointOfPort = new HashMap<>();
  private final long[] leads;
  private final int registers;

  Points(TimedCells.Inputs inputs, ClockNetwork clocks, List<Slews> lateCorners) {
    CellNetlist netlist = inputs.netlist();
    registers = netlist.registerCount();
    IntStream.range(0, registers).forEach(instances::add);
    pointOfGate.defaultReturnValue(-1);
    for (int gate : clocks.gates.toIntArray()) {
      pointOfGate.put(gate, instances.size());
      instances.add(gate);
    }
    instances.forEach((int instance) -> names.add(netlist.instanceName(instance)));
    tied = inputs.tiedPorts() && !netlist.ports().isEmpty();
    for (CellNetlist.Port port : netlist.ports()) {
      pointOfPort.put(port.name(), names.size());
      if (!tied) {
        names.add((port.input() ? "(input " : "(output ") + port.name() + ")");
      }
    }
    if (tied) {
      names.add(PairTable.PORTS);
    }
    leads = new long[names.size()];
    placeGates(inputs, clocks, lateCorners);
  }

  /** An instance's point, or -1. */
  int of(int instance) {
    return instance < registers ? instance : pointOfGate.get(instance);
  }

  int ofPort(String port) {
    return Objects.requireNonNull(pointOfPort.get(port));
  }

  /** In ticks. */
  long lead(int point) {
    return leads[point];
  }

  private void placeGates(TimedCells.Inputs inputs, ClockNetwork clocks, List<Slews> corners) {
    int[] gateAbove = new int[instances.size()];
    long[] delays = new long[instances.size()];
    for (int sink = 0; sink < gateAbove.length; sink++) {
      ClockNetwork.Wave wave = clocks.waveAt(instances.getInt(sink));
      gateAbove[sink] = wave == null || wave.gate() < 0 ? -1 : of(wave.gate());
      for (int i = 0; gateAbove[sink] >= 0 && i < corners.size(); i++) {
        long delay =
            gateDelay(
                inputs,
                clocks,
                corners.get(i),
                instances.getInt(gateAbove[sink]),
                instances.getInt(sink));
        delays[gateAbove[sink]] = Math.max(delays[gateAbove[sink]], delay);
      }
    }
    for (int gate = gateAbove.length - 1; gate >= registers; gate--) {
      leads[gate] += delays[gate];
      if (gateAbove[gate] >= 0) {
        leads[gateAbove[gate]] = Math.max(leads[gateAbove[gate]], leads[gate]);
      }
    }
    for (int sink = 0; sink < gateAbove.length; sink++) {
      int gate = gateAbove[sink];
      if (gate >= 0) {
        feeds.add(new DelayGraph.Feed(gate, sink, leads[gate] - delays[gate] - leads[sink]));
      }
    }
  }

  private static long gateDelay(
      TimedCells.Inputs inputs, ClockNetwork clocks, Slews corner, int gate, int sink) {
    Cell.Pin load = corner.cell(sink).pins().get(clocks.clockPin(sink));
    int pin = clocks.clockPin(gate);
    double delay = 0;
    for (Cell.Arc arc : corner.cell(gate).arcs()) {
      if (arc.from() == pin) {
        double slew = corner.slew(inputs.netlist().net(gate, pin), arc.fromFalls());
        delay =
            Math.max(
                delay, arc.delay().at(slew, (arc.toFalls() ? load.fall() : load.rise()).max()));
      }
    }
    return inputs.ticks(corner.cell(gate), delay);
  }
}
