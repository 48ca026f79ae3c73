package org.skewlab.sizing;

import java.util.Optional;
import org.skewlab.exact.Rational;
import org.skewlab.timing.VaryingConstraints;

/** The choices with the shortest period among those that it has been offered. */
final class Fastest {
  private static final double FIRST_STRIDE = 0.04;
  private static final double LAST_STRIDE = 5e-4;
  private static final int MOST_STRIDES = 40;

  // Each swap on a very long cycle considers all of it, which would take quadratic time.
  private static final long LEAST_WORK = 2_000_000;
  private static final long WORK_AN_INSTANCE = 50;

  private final Swapping swapping;
  private final double worth;
  private double cost;
  private Optional<Rational> step = Optional.empty();
  private Optional<int[]> choices = Optional.empty();

  Fastest(Swapping swapping) {
    this(swapping, Double.POSITIVE_INFINITY);
  }

  /** A tick of the step is worth at most this much cost. */
  Fastest(Swapping swapping, double worth) {
    this.worth = worth;
    this.swapping = swapping;
  }

  /** Empty until some choices have had a schedule. */
  Optional<Rational> step() {
    return step;
  }

  Optional<int[]> choices() {
    return choices;
  }

  /** Considers the timer's present choices, and returns their least step. */
  VaryingConstraints.Least offer() {
    VaryingConstraints.Least least = swapping.least();
    if (least.feasible() && step.map(known -> isWorthIt(known, least.value())).orElse(true)) {
      cost = swapping.costs.sum();
      step = Optional.of(least.value());
      choices = Optional.of(swapping.timer.choices.clone());
    }
    return least;
  }

  private boolean isWorthIt(Rational known, Rational offered) {
    return offered.compareTo(known) < 0
        && swapping.costs.sum() - cost <= worth * known.minus(offered).toDouble();
  }

  /** Has {@link Repair} reach for ever shorter periods, in strides that halve when it fails. */
  void tighten(Rational enough) {
    double stride = FIRST_STRIDE;
    long work = LEAST_WORK + WORK_AN_INSTANCE * swapping.timer.choices.length;
    for (int i = 0;
        i < MOST_STRIDES
            && work > 0
            && stride > LAST_STRIDE
            && step.filter(known -> known.compareTo(enough) > 0).isPresent();
        i++) {
      Rational known = step.get();
      swapping.timer.setAll(choices.orElseThrow());
      Rational goal = enough.max(Rational.of((long) (known.toDouble() * (1 - stride))));
      Repair repair = new Repair(swapping, swapping.timings(goal));
      repair.work = work;
      repair.run(Optional.empty());
      work = repair.work;
      swapping.timer.refresh();
      offer();
      stride /= step.orElseThrow().compareTo(goal) <= 0 ? 1 : 2;
    }
  }
}
