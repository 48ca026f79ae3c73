package org.skewlab.padding;

import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.stream.Stream;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.library.Cell;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;

/**
 * Pads a design with library cells. A buffer changes loads and slews as well as adding its own
 * delay, so each round plans on the present timing, inserts, and times the result afresh, and the
 * next round repairs what is left. The best design seen is kept. If the target is missed, all is
 * tried again with the cells whose delays vary least.
 */
final class CellPadding {
  private static final int MOST_ROUNDS = 8;

  /** How many rounds may pass without a shorter period. */
  private static final int PATIENCE = 2;

  private static final Comparator<Padded> BETTER =
      Comparator.comparing(Padded::period)
          .thenComparingDouble(padded -> ((CellNetlist) padded.design().circuit()).area());

  private final Design design;
  private final Rational target;
  private final Tolerance tolerance;
  private final Budget budget;

  CellPadding(Design design, Rational target, Tolerance tolerance, Budget budget) {
    this.design = design;
    this.target = target;
    this.tolerance = tolerance;
    this.budget = budget;
  }

  /** The best design that a planner's pads lead to; empty if none has a period. */
  Optional<Padded> run(BiFunction<PadGraph, BufferSites, List<BufferSites.Pad>> planner) {
    Optional<Padded> best = Padded.timed(design, target, tolerance, budget);
    if (reachesTarget(best)) {
      return best;
    }
    Buffers buffers = new Buffers(design.cells().orElseThrow());
    best = improve(best, buffers, planner);
    Optional<Buffers> steadier = reachesTarget(best) ? Optional.empty() : buffers.steadier();
    return (steadier.isEmpty() ? best : improve(best, steadier.get(), planner))
        .flatMap(this::rebound);
  }

  /** Cells that were bound from gates get gates again, which alone can hold initial values. */
  private Optional<Padded> rebound(Padded padded) {
    TimedCells cells = padded.design().cells().orElseThrow();
    CellNetlist original = (CellNetlist) design.circuit();
    if (original.boundFrom().isEmpty() || cells.netlist().boundFrom().isPresent()) {
      return Optional.of(padded);
    }
    CellNetlist bound = cells.netlist().rebound(original, Map.of());
    return Padded.timed(
        padded.design().withCircuit(bound, cells.inputs().constraints()),
        target,
        tolerance,
        budget);
  }

  private Optional<Padded> improve(
      Optional<Padded> known,
      Buffers buffers,
      BiFunction<PadGraph, BufferSites, List<BufferSites.Pad>> planner) {
    Optional<Padded> best = Optional.empty();
    Design current = design;
    int idle = 0;
    for (int round = 0; round < MOST_ROUNDS && idle < PATIENCE && !reachesTarget(best); round++) {
      PadGraph graph = new PadGraph(current, tolerance, buffers.spread(), budget);
      BufferSites sites = new BufferSites(current, graph.sites, buffers);
      List<BufferSites.Pad> pads = planner.apply(graph, sites);
      if (pads.isEmpty()) {
        break;
      }
      current = sites.insert(pads);
      Optional<Padded> before = best;
      Optional<Padded> now = Padded.timed(current, target, tolerance, budget);
      best = Stream.concat(best.stream(), now.stream()).min(BETTER);
      idle = before.isPresent() && before.equals(best) ? idle + 1 : 0;
    }
    return Stream.concat(known.stream(), best.stream()).min(BETTER);
  }

  private boolean reachesTarget(Optional<Padded> padded) {
    return padded.isPresent() && padded.get().period().equals(target);
  }

  /** The metrics of the cells that a padded design has gained. */
  Map<String, Double> measure(Design padded) {
    CellNetlist before = (CellNetlist) design.circuit();
    TimedCells cells = padded.cells().orElseThrow();
    CellNetlist after = cells.netlist();
    BitSet padNets = new BitSet();
    BitSet added = new BitSet();
    double delay = 0;
    double area = 0;
    for (int instance = 0; instance < after.instanceCount(); instance++) {
      if (before.findInstance(after.instanceName(instance)).isEmpty()) {
        added.set(instance);
        padNets.set(after.net(instance, 1 - after.cell(instance).soleInput()));
        delay += longestDelay(cells, instance);
        area += after.cell(instance).area();
      }
    }
    Set<List<Integer>> sites = new HashSet<>();
    for (int instance = 0; instance < after.instanceCount(); instance++) {
      for (int pin = 0; !added.get(instance) && pin < after.cell(instance).pins().size(); pin++) {
        sites.add(List.of(after.net(instance, pin), instance));
      }
    }
    after.ports().forEach(port -> sites.add(List.of(port.net(), Sites.OUTPUT)));
    sites.removeIf(site -> site.get(0) == CellNetlist.OPEN || !padNets.get(site.get(0)));
    return Map.of(
        "inserted_delay",
        delay,
        "sites",
        (double) sites.size(),
        "buffers",
        (double) added.cardinality(),
        "added_area",
        area);
  }

  private static double longestDelay(TimedCells cells, int instance) {
    CellNetlist netlist = cells.netlist();
    Cell buffer = netlist.cell(instance);
    if (cells.inputs().gateDelays().isPresent()) {
      return (double) cells.inputs().gateDelays().get().applyAsLong(buffer);
    }
    return buffer.arcs().stream()
        .mapToDouble(
            arc ->
                arc.delay()
                    .at(
                        cells.slew(netlist.net(instance, arc.from()), arc.fromFalls()),
                        cells.load(netlist.net(instance, arc.to()), arc.toFalls())))
        .max()
        .orElse(0);
  }
}
