package org.skewlab.sta;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Clock;
import org.skewlab.sdc.Constraints;
import org.skewlab.sdc.Setting;
import org.skewlab.sdc.Target;

/** Completes constraints that define no clock: finds its input, and gives every port delay 0. */
final class DefaultClock {
  private static final Pattern CLOCK_NAME = Pattern.compile("(?i).*(clk|clock).*|(.*_)?ck(_.*)?");

  private DefaultClock() {}

  static Constraints complete(CellNetlist netlist, Constraints given, Constants constants) {
    List<Target> source =
        find(netlist, constants)
            .map(port -> List.of(new Target(Target.Kind.PORT, port.name())))
            .orElse(List.of());
    Clock clock = new Clock("clk", 1, 0, Clock.PHASES / 2, source);
    List<Setting> settings = new ArrayList<>(given.settings());
    for (CellNetlist.Port port : netlist.ports()) {
      Target target = new Target(Target.Kind.PORT, port.name());
      if (!source.contains(target)) {
        settings.add(
            new Setting(
                port.input() ? Setting.Kind.INPUT_DELAY : Setting.Kind.OUTPUT_DELAY,
                target,
                clock.name(),
                false,
                0,
                0,
                0,
                0));
      }
    }
    return new Constraints(
        List.of(clock),
        settings,
        given.exceptions(),
        given.ignoredCommands(),
        given.unmatchedPatterns());
  }

  /** The input that reaches a clock pin through the fewest gates; names settle a tie. */
  private static Optional<CellNetlist.Port> find(CellNetlist netlist, Constants constants) {
    int[] gates = gatesToClockPins(netlist);
    Comparator<CellNetlist.Port> likelier =
        Comparator.<CellNetlist.Port, Boolean>comparing(port -> gates[port.net()] > 0)
            .thenComparing(port -> !CLOCK_NAME.matcher(port.name()).matches());
    List<CellNetlist.Port> candidates =
        netlist.ports().stream()
            .filter(
                port ->
                    port.input()
                        && gates[port.net()] < Integer.MAX_VALUE
                        && constants.ofNet(port.net()) == Logic.VARIES)
            .sorted(likelier)
            .toList();
    if (candidates.size() > 1 && likelier.compare(candidates.get(0), candidates.get(1)) == 0) {
      throw new InputException(
          netlist.file(),
          0,
          "both "
              + InputException.quote(candidates.get(0).name())
              + " and "
              + InputException.quote(candidates.get(1).name())
              + " reach registers' clock pins, and unrelated clocks cannot be timed; say what each"
              + " is in an SDC file, with create_clock or set_case_analysis");
    }
    return candidates.stream().findFirst();
  }

  /** For each net, the fewest cells with a choice of inputs between it and a clock pin. */
  private static int[] gatesToClockPins(CellNetlist netlist) {
    int[] gates = new int[netlist.netCount()];
    Arrays.fill(gates, Integer.MAX_VALUE);
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      Cell cell = netlist.cell(instance);
      if (cell.kind() != Cell.Kind.LOGIC
          && netlist.net(instance, cell.storage().clock()) != CellNetlist.OPEN) {
        gates[netlist.net(instance, cell.storage().clock())] = 0;
      }
    }
    for (int instance = netlist.instanceCount() - 1;
        instance >= netlist.registerCount();
        instance--) {
      Cell cell = netlist.cell(instance);
      for (Cell.Arc arc : cell.kind() == Cell.Kind.LOGIC ? cell.arcs() : List.<Cell.Arc>of()) {
        int from = netlist.net(instance, arc.from());
        int to = netlist.net(instance, arc.to());
        if (from != CellNetlist.OPEN && to != CellNetlist.OPEN && gates[to] < Integer.MAX_VALUE) {
          gates[from] = Math.min(gates[from], gates[to] + (cell.pins().size() > 2 ? 1 : 0));
        }
      }
    }
    return gates;
  }
}
