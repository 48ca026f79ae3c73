package org.skewlab.clustering;

import java.util.Arrays;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.skewlab.design.ClockPoints;
import org.skewlab.method.Budget;

/**
 * The paper's annealing of levels, under its equation 9: {@code A} times the period's excess over
 * the target, {@code B} times the setup violations, {@code C} times the hold violations and {@code
 * D} times the squared timings. Times are in units. A move shifts one level by one.
 */
final class LevelAnnealing {
  private static final int MOVES_A_POINT = 10;
  private static final int FEWEST_MOVES = 1000;

  /** The paper stops when the cost stays within this share. */
  private static final double SETTLED = 0.001;

  /** It must do so for this many temperatures, since a hot search can stand still by chance. */
  private static final int SETTLED_ROUNDS = 5;

  private static final int NONE = -1;

  private final QuantizeMethod.Parameters weights;
  private final Levels.Range range;
  private final Budget budget;
  private final SplittableRandom random;
  private final int movable;
  private final int[] tails;
  private final int[] heads;
  private final int[][] leaving;
  private final int[][] entering;
  private final double[] lengths;

  /** The period that a pair's violation costs; 0 for hold. */
  private final double[] stretches;

  private final long[] levels;

  /** The pair with the largest excess, if any has one. */
  private int worst;

  LevelAnnealing(
      ScaledPairs scaled,
      long unit,
      long phase,
      ClockPoints points,
      Levels.Range range,
      QuantizeMethod.Parameters weights,
      Budget budget) {
    this.weights = weights;
    this.range = range;
    this.budget = budget;
    random = new SplittableRandom(budget.seed());
    movable = points.reference().orElse(points.count());
    tails = scaled.tails();
    heads = scaled.heads();
    leaving = ScaledPairs.byPoint(points.count(), tails);
    entering = ScaledPairs.byPoint(points.count(), heads);
    lengths =
        IntStream.range(0, tails.length)
            .mapToDouble(pair -> (double) scaled.length(pair, phase) / unit)
            .toArray();
    stretches =
        IntStream.range(0, tails.length)
            .mapToLong(scaled.pairs::phases)
            .mapToDouble(
                phases -> phases > 0 ? (double) scaled.pairs.phasesPerPeriod() / phases : 0)
            .toArray();
    levels = new long[points.count()];
    worst = findWorst();
  }

  /** The cheapest levels that meet hold, of those at the start and after each temperature. */
  Optional<long[]> run() {
    double cost = cost();
    Optional<long[]> best = meetsHold() ? Optional.of(levels.clone()) : Optional.empty();
    double least = best.isPresent() ? cost : Double.POSITIVE_INFINITY;
    long moves =
        movable == 0
            ? 0
            : (long) (weights.effort() * Math.max(FEWEST_MOVES, (long) MOVES_A_POINT * movable));
    double temperature = weights.temperature();
    for (int settled = 0; settled <= SETTLED_ROUNDS; temperature *= weights.cooling()) {
      boolean last = settled == SETTLED_ROUNDS;
      for (long move = 0; move < moves; move++) {
        if (move % FEWEST_MOVES == 0) {
          budget.checkDeadline();
        }
        attempt(random.nextInt(movable), random.nextBoolean() ? 1 : -1, last ? 0 : temperature);
      }
      double before = cost;
      cost = cost();
      settled =
          last || Math.abs(cost - before) <= SETTLED * before || temperature < Double.MIN_NORMAL
              ? settled + 1
              : 0;
      if (cost < least && meetsHold()) {
        best = Optional.of(levels.clone());
        least = cost;
      }
    }
    return best;
  }

  /** Equation 9, worked out afresh. */
  private double cost() {
    return weights.periodWeight() * excess(findWorst())
        + IntStream.range(0, tails.length)
            .mapToDouble(pair -> weight(pair) * Math.max(0, violation(pair)))
            .sum()
        + weights.skewWeight()
            * Arrays.stream(levels).mapToDouble(level -> (double) level * level).sum();
  }

  private void attempt(int point, int step, double temperature) {
    if (!range.holds(levels[point] + step)) {
      return;
    }
    double before = excess(worst);
    int worstBefore = worst;
    double change = weights.skewWeight() * (2.0 * levels[point] * step + 1);
    levels[point] += step;
    boolean eased = excess(worst) < before;
    change += follow(entering[point], step) + follow(leaving[point], -step);
    worst = eased ? findWorst() : worst;
    change += weights.periodWeight() * (excess(worst) - before);
    if (change > 0 && change >= -temperature * StrictMath.log(1 - random.nextDouble())) {
      levels[point] -= step;
      worst = worstBefore;
    }
  }

  /** What these pairs cost more, now that their violations have grown by this much. */
  private double follow(int[] pairs, int growth) {
    double change = 0;
    for (int pair : pairs) {
      double now = violation(pair);
      if ((now > 0 || now > growth) && tails[pair] != heads[pair]) {
        change += weight(pair) * (Math.max(0, now) - Math.max(0, now - growth));
        worst = now * stretches[pair] > excess(worst) ? pair : worst;
      }
    }
    return change;
  }

  private int findWorst() {
    int found = NONE;
    double most = 0;
    for (int pair = 0; pair < tails.length; pair++) {
      if (excess(pair) > most) {
        found = pair;
        most = excess(pair);
      }
    }
    return found;
  }

  private boolean meetsHold() {
    return IntStream.range(0, tails.length)
        .allMatch(pair -> stretches[pair] > 0 || violation(pair) <= 0);
  }

  private double violation(int pair) {
    return (double) (levels[heads[pair]] - levels[tails[pair]]) - lengths[pair];
  }

  private double excess(int pair) {
    return pair == NONE ? 0 : Math.max(0, violation(pair) * stretches[pair]);
  }

  private double weight(int pair) {
    return stretches[pair] > 0 ? weights.setupWeight() : weights.holdWeight();
  }
}
