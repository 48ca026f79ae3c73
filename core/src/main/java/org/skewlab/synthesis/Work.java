package org.skewlab.synthesis;

import org.skewlab.method.Budget;

/** Ends a heuristic after a counted amount of work, so that no result depends on a clock. */
final class Work {
  private final Budget budget;
  private double left;

  /** Allows {@code effort} times the steps that take about a quarter of a second. */
  Work(double effort, double stepsPerEffort, Budget budget) {
    this.budget = budget;
    left = effort * stepsPerEffort;
  }

  void spend(long steps) {
    budget.checkDeadline();
    left -= (double) steps;
  }

  boolean remains() {
    return left > 0;
  }
}
