package org.skewlab.sizing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Optional;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.library.Libraries;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.padding.BufferEdit;
import org.skewlab.sizing.IdealDelays.Chain;
import org.skewlab.sizing.IdealDelays.Tap;
import org.skewlab.sta.Stage;

/**
 * Seeks the cells of least leakage that have a schedule at a period. Each search gives a design
 * that real timing has confirmed, with its schedule, or else nothing.
 */
final class LeakageSearch {
  /** How often links are built, and the real design is repaired in turn. */
  private static final int MOST_BUILDS = 8;

  /** How often planning starts, when a repair is stuck. */
  private static final int MOST_PLANS = 3;

  /** With buffers every check is nearly tight, so further rounds are slow and gain little. */
  private static final double EFFORT_WITH_BUFFERS = 0.3;

  private final Offers offers;
  private final double effort;
  private final Budget budget;

  /**
   * A search among all cells of the same function.
   *
   * @param lighterOnly whether to leave out those that are larger or leak more
   * @param effort 1 is usual, and 0 the quickest
   */
  LeakageSearch(Libraries libraries, boolean lighterOnly, double effort, Budget budget) {
    offers = lighterOnly ? Offers.lighter(libraries) : new Offers(libraries, true);
    this.effort = effort;
    this.budget = budget;
  }

  /** By swaps alone. It succeeds if the design has a schedule as it is. */
  Optional<Design> bySwaps(Design design, Rational period) {
    Swapping swapping = swapping(design);
    Rational step = swapping.graph.step(period);

    Optional<int[]> safe =
        new Repair(swapping, swapping.timings(step)).run(Optional.empty())
            ? Optional.of(swapping.timer.choices.clone())
            : Optional.empty();
    Descent descent = new Descent(swapping, step, swapping.multipliers(step), safe);
    return descent
        .run(0)
        .flatMap(first -> descent.resume(effort, Double.NEGATIVE_INFINITY))
        .flatMap(best -> swapping.confirmed(period))
        .or(() -> Swapping.scheduled(design, period, budget));
  }

  /**
   * By swaps and chains of buffers.
   *
   * @param bufferPrice what a buffer is worth, in the leakage of the design's mean cell
   */
  Optional<Design> withBuffers(Design design, Rational period, double bufferPrice) {
    BufferEdit.Link link = BufferEdit.slowest(design);
    Swapping swapping = swapping(design);
    Rational step = swapping.graph.step(period);
    Multipliers multipliers = swapping.multipliers(step);
    double leakage = swapping.costs.total();
    double price =
        bufferPrice
            * link.cells().size()
            * (leakage > 0 ? leakage : swapping.costs.spread())
            / Math.max(1, swapping.timer.choices.length);
    boolean planning = true;
    int plans = 0;
    for (int build = 0; build < MOST_BUILDS; build++) {
      IdealDelays delays = new IdealDelays(swapping.graph, link.most() / link.least());
      if (planning) {
        new DelayPlanning(swapping, step, multipliers, delays, link.least(), price).run();
        plans++;
      }
      TapRepair repair = new TapRepair(swapping, step, multipliers, delays, link.least());
      // What real buffers leave to mend is little, and swaps mostly do it.
      planning = !repair.repair(planning ? 0.5 : 1);
      if (planning && plans == MOST_PLANS) {
        break;
      } else if (planning) {
        swapping = swapping(swapping.design);
        multipliers = swapping.multipliers(step);
        continue;
      }
      repair.prune(price, effort);
      if (delays.chains.stream().allMatch(chain -> repair.links(chain) == 0)) {
        return spendSlack(swapping, period, multipliers);
      }
      swapping = swapping.on(build(swapping, delays, repair, link));
      multipliers = multipliers.carriedOver(swapping, step);
    }
    return Optional.empty();
  }

  private Optional<Design> spendSlack(Swapping swapping, Rational period, Multipliers multipliers) {
    Optional<int[]> safe = Optional.of(swapping.timer.choices.clone());
    Descent descent = new Descent(swapping, swapping.graph.step(period), multipliers, safe);
    descent.finish();
    descent.resume(EFFORT_WITH_BUFFERS * effort, Double.NEGATIVE_INFINITY);
    return swapping.confirmed(period);
  }

  private static Design build(
      Swapping swapping, IdealDelays delays, TapRepair repair, BufferEdit.Link link) {
    Design swapped = swapping.retimed();
    CellNetlist netlist = swapped.cells().orElseThrow().netlist();
    BufferEdit edit = new BufferEdit(swapped);
    for (Chain chain : delays.chains) {
      IntArrayList nets = IntArrayList.of(chain.net);
      for (int i = repair.links(chain); i > 0; i--) {
        nets.add(edit.extend(chain.net, nets.topInt(), link.cells()));
      }
      for (Tap tap : chain.taps) {
        if (repair.links(tap) > 0) {
          int reader =
              tap.reader == Stage.NONE
                  ? BufferEdit.OUTPUT
                  : netlist
                      .findInstance(swapping.timer.netlist.instanceName(tap.reader))
                      .orElseThrow();
          edit.tap(reader, chain.net, nets.getInt(repair.links(tap)));
        }
      }
    }
    return edit.build();
  }

  private Swapping swapping(Design design) {
    Swapping swapping = new Swapping(design, offers, true, budget);
    swapping.costs.aim(Costs.Objective.LEAKAGE);
    return swapping;
  }
}
