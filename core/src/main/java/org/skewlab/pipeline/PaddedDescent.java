package org.skewlab.pipeline;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.skewlab.method.Budget;

/**
 * Trades registers for pads as long as that saves area: whole stages first, since one pad can serve
 * several registers, and then one at a time. It starts from the best choice so far, and again from
 * that of removing them all.
 */
final class PaddedDescent {
  // Padding takes about as long as timing a design so many times, and once more for two pads.
  private static final int TIMINGS_A_PADDING = 12;
  private static final int TIMINGS_A_FAILURE = 40;

  /** Removing more registers than this at once takes more pads than are worth planning. */
  static final int MOST_AT_ONCE = 100;

  private final Pipeline pipeline;
  private final Goal goal;
  private final Effort effort;
  private final Budget budget;
  private final Map<BitSet, Double> savings = new HashMap<>();
  private Optional<Choice> best;

  PaddedDescent(
      Pipeline pipeline, Goal goal, Optional<Choice> known, Effort effort, Budget budget) {
    this.pipeline = pipeline;
    this.goal = goal;
    this.effort = effort;
    this.budget = budget;
    best = known;
  }

  Optional<Choice> run() {
    BitSet known = best.map(Choice::removed).orElseGet(BitSet::new);
    Map<Integer, BitSet> stages = new TreeMap<>();
    List<BitSet> singles = new ArrayList<>();
    for (int register = 0; register < pipeline.count(); register++) {
      stages.computeIfAbsent(pipeline.stage(register), stage -> new BitSet()).set(register);
      singles.add(new BitSet());
      singles.get(register).set(register);
    }
    Stream.of(known, pipeline.all())
        .limit(pipeline.count() <= MOST_AT_ONCE * effort.factor ? 2 : 1)
        .map(start -> descend(start, List.copyOf(stages.values())))
        .sorted(Comparator.comparingDouble(start -> -saving(start)))
        .toList()
        .forEach(start -> descend(start, singles));
    return best;
  }

  /** Removes or restores one group of registers at a time, until none saves more. */
  private BitSet descend(BitSet start, List<BitSet> groups) {
    BitSet current = start;
    int moves = 2 * groups.size();
    for (int step = 0, idle = 0; idle < moves && effort.isLeft(); step++, idle++) {
      BitSet next = (BitSet) current.clone();
      BitSet group = groups.get(step % moves / 2);
      if (step % 2 == 0) {
        next.or(group);
      } else {
        next.andNot(group);
      }
      if (pipeline.area(next) > saving(current) && saving(next) > saving(current)) {
        current = next;
        idle = 0;
      }
    }
    return current;
  }

  private double saving(BitSet removed) {
    return savings.computeIfAbsent(
        removed,
        key -> {
          Optional<Choice> choice = Choice.of(pipeline, key, goal, true, budget);
          effort.spendOnTiming(
              choice
                  .map(found -> TIMINGS_A_PADDING + (int) found.padSites() / 2)
                  .orElse(TIMINGS_A_FAILURE));
          best = Choice.better(best, choice);
          return choice.map(Choice::saved).orElse(Double.NEGATIVE_INFINITY);
        });
  }
}
