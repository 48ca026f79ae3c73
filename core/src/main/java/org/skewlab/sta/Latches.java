package org.skewlab.sta;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;

/** Refuses every latch but those that hold a clock gate's enable. */
final class Latches {
  private Latches() {}

  static void check(CellNetlist netlist, ClockNetwork clocks) {
    if (clocks.gates.intStream().noneMatch(gate -> netlist.cell(gate).kind() == Cell.Kind.LATCH)) {
      return;
    }
    int[] latchBefore = new int[netlist.netCount()];
    Arrays.fill(latchBefore, -1);
    for (int instance = netlist.registerCount(); instance < netlist.instanceCount(); instance++) {
      Cell cell = netlist.cell(instance);
      int latch = latchBefore(netlist, instance, latchBefore);
      if (cell.kind() == Cell.Kind.LATCH) {
        requireNone(netlist, latch);
        latch = instance;
      }
      for (int pin = 0; pin < cell.pins().size(); pin++) {
        int net = netlist.net(instance, pin);
        if (net != CellNetlist.OPEN && cell.pins().get(pin).output() && !clocks.contains(net)) {
          latchBefore[net] = latch;
        }
      }
    }
    for (int register = 0; register < netlist.registerCount(); register++) {
      requireNone(netlist, latchBefore(netlist, register, latchBefore));
    }
    netlist.ports().forEach(port -> requireNone(netlist, latchBefore[port.net()]));
  }

  static InputException refusal(CellNetlist netlist, int latch) {
    long count =
        IntStream.range(0, netlist.instanceCount())
            .filter(each -> netlist.cell(each).kind() == Cell.Kind.LATCH)
            .count();
    return new InputException(
        netlist.describe(latch)
            + " is a latch"
            + (count > 1 ? ", one of " + count : "")
            + ", and a latch can be timed only where it feeds nothing but clock gates' enables; use"
            + " flip-flops for data");
  }

  private static int latchBefore(CellNetlist netlist, int instance, int[] latchBefore) {
    int latch = -1;
    for (int pin = netlist.cell(instance).pins().size() - 1; pin >= 0; pin--) {
      int net = netlist.net(instance, pin);
      latch = Math.max(latch, net == CellNetlist.OPEN ? -1 : latchBefore[net]);
    }
    return latch;
  }

  private static void requireNone(CellNetlist netlist, int latch) {
    if (latch >= 0) {
      throw refusal(netlist, latch);
    }
  }
}
