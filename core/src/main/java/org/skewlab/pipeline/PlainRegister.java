package org.skewlab.pipeline;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;

/**
 * A flip-flop that does nothing but delay one net by a cycle: any enable, scan, set or reset is
 * tied off.
 *
 * @param following the nets that repeat the data
 * @param inverted the nets that repeat its inverse
 */
record PlainRegister(int instance, int data, List<Integer> following, List<Integer> inverted) {
  /** Empty for any other flip-flop. Outputs that nothing reads are left out. */
  static Optional<PlainRegister> of(TimedCells cells, int instance, int[] readerCounts) {
    CellNetlist netlist = cells.netlist();
    Cell cell = netlist.cell(instance);
    int pins = cell.pins().size();
    int[] values = new int[pins + 1];
    Arrays.setAll(
        values,
        pin ->
            pin == pins || netlist.net(instance, pin) == CellNetlist.OPEN
                ? Logic.VARIES
                : cells.constant(netlist.net(instance, pin)));
    Logic next = cell.storage().next();
    int[] read =
        IntStream.rangeClosed(0, pins).filter(pin -> next.sense(pin, values) != 0).toArray();
    if (read.length != 1
        || read[0] == pins
        || netlist.net(instance, read[0]) == CellNetlist.OPEN
        || cell.storage().resets().stream().anyMatch(reset -> reset.value(values) != 0)) {
      return Optional.empty();
    }
    List<Integer> following = new ArrayList<>();
    List<Integer> inverted = new ArrayList<>();
    for (int pin = 0; pin < pins; pin++) {
      int net = netlist.net(instance, pin);
      if (cell.pins().get(pin).output() && net != CellNetlist.OPEN && readerCounts[net] > 0) {
        Optional<Logic> function = cell.pins().get(pin).function();
        if (function.isEmpty() || function.get().inputCount() != 1 || !function.get().reads(pins)) {
          return Optional.empty();
        }
        (function.get().sense(pins, values) == next.sense(read[0], values) ? following : inverted)
            .add(net);
      }
    }
    return Optional.of(
        new PlainRegister(instance, netlist.net(instance, read[0]), following, inverted));
  }

  IntStream outputs() {
    return IntStream.concat(
        following.stream().mapToInt(net -> net), inverted.stream().mapToInt(net -> net));
  }
}
