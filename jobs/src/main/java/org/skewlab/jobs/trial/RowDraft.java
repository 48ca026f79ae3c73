package org.skewlab.jobs.trial;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.SinkList;
import org.skewlab.design.Design;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.power.Power;
import org.skewlab.sta.TimedCells;
import org.skewlab.timing.PeriodBounds;

/** Gathers what is known of a trial, so that its row holds all of it however the trial ends. */
final class RowDraft {
  private static final int LONGEST_MESSAGE = 4000;
  private static final int MOST_WARNINGS = 20;

  final Map<String, Double> metrics = new TreeMap<>();
  final Map<String, String> details = new TreeMap<>();
  final List<String> warnings = new ArrayList<>();
  Map<String, String> files = Map.of();
  @Nullable LoadedDesign input;
  @Nullable Design checked;
  @Nullable Boolean optimal;
  @Nullable Double runtimeMs;

  private final Trial trial;

  RowDraft(Trial trial) {
    this.trial = trial;
  }

  TrialRow end(Status status, @Nullable String message) {
    listWarnings();
    Optional<LoadedDesign> read = Optional.ofNullable(input);
    Optional<Design> design = Optional.ofNullable(checked);
    TimedCells cells = checked == null ? null : checked.cells().orElse(null);
    Optional<ClockTree> tree = design.flatMap(Design::tree);
    ClockTree.Overhead overhead = tree.flatMap(ClockTree::overhead).orElse(null);
    // A sink list has no paths, and so no periods.
    Optional<PeriodBounds> bounds =
        read.filter(loaded -> !(loaded.design().circuit() instanceof SinkList))
            .map(LoadedDesign::bounds);
    Double period =
        bounds
            .flatMap(known -> design.flatMap(Design::schedule))
            .map(schedule -> schedule.period().toDouble())
            .orElse(null);
    Power power =
        cells == null || input == null || input.meter() == null
            ? null
            : withTree(input.meter().measure(cells), overhead);
    Double total = null;
    // Abstract delays give no frequency, and so no dynamic power.
    if (power != null
        && period != null
        && period > 0
        && design.orElseThrow().timeUnit().equals("ns")) {
      total = power.at(period);
      metrics.put("power.internal", power.internalEnergy() / period);
      metrics.put("power.switching", power.switchingEnergy() / period);
    }
    OptionalDouble wirelength = cells == null ? OptionalDouble.empty() : cells.wirelength();
    OptionalDouble peak = checked == null ? OptionalDouble.empty() : checked.peakPower();
    return new TrialRow(
        null,
        null,
        trial.id(),
        trial.build(),
        trial.circuit().name(),
        trial.circuit().netlist().sha256(),
        String.join(",", trial.flow()),
        trial.params(),
        trial.seed(),
        status,
        message == null || message.length() <= LONGEST_MESSAGE
            ? message
            : message.substring(0, LONGEST_MESSAGE) + "...",
        optimal,
        period,
        read.map(loaded -> loaded.design().timeUnit()).orElse(null),
        bounds.map(known -> known.zeroSkew().toDouble()).orElse(null),
        bounds.map(known -> known.lowerBound().toDouble()).orElse(null),
        design.map(done -> (long) done.circuit().registerCount()).orElse(null),
        checked == null ? null : gates(checked.circuit()),
        cells == null ? null : cells.netlist().area() + (overhead == null ? 0 : overhead.area()),
        wirelength.isPresent() ? wirelength.getAsDouble() : null,
        tree.map(ClockTree::wirelength).orElse(null),
        total,
        power == null ? null : power.leakage(),
        peak.isPresent() ? peak.getAsDouble() : null,
        metrics,
        details,
        runtimeMs);
  }

  private void listWarnings() {
    if (!warnings.isEmpty()) {
      List<String> shown = warnings.subList(0, Math.min(MOST_WARNINGS, warnings.size()));
      int unlisted = warnings.size() - shown.size();
      details.put(
          TrialRow.WARNINGS,
          String.join("\n", shown) + (unlisted > 0 ? "\nand " + unlisted + " more warnings" : ""));
    }
  }

  private static Power withTree(Power cells, ClockTree.@Nullable Overhead tree) {
    return tree == null
        ? cells
        : new Power(
            cells.leakage() + tree.leakage(),
            cells.internalEnergy() + tree.internalEnergy(),
            cells.switchingEnergy() + tree.switchingEnergy() - tree.replacedEnergy());
  }

  private static @Nullable Long gates(Circuit circuit) {
    if (circuit instanceof Netlist netlist) {
      return (long) netlist.gateCount();
    }
    return circuit instanceof CellNetlist cells
        ? Long.valueOf(cells.instanceCount() - cells.registerCount())
        : null;
  }
}
