package org.skewlab.retiming;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.skewlab.method.Budget;

class LinearModelTest {
  private static final int VARIABLES = 400;

  @Test
  void aLinearProgramThatNeedsMoreWorkThanItMayDoIsGivenUp() {
    try (LinearModel free = new LinearModel();
        LinearModel limited = new LinearModel()) {
      assertThat(cover(free, Long.MAX_VALUE)).isEqualTo(LinearModel.Status.OPTIMAL);
      assertThat(cover(limited, 0)).isIn(LinearModel.Status.FEASIBLE, LinearModel.Status.UNKNOWN);
      assertThat(limited.work()).isLessThan(free.work());
    }
  }

  /** A random fractional covering problem. */
  private static LinearModel.Status cover(LinearModel model, long mostWork) {
    Random random = new Random(1);
    List<LinearModel.Sum> shares =
        Stream.generate(() -> model.variable(0, 1, false)).limit(VARIABLES).toList();
    LinearModel.Sum cost = new LinearModel.Sum(0);
    for (LinearModel.Sum share : shares) {
      cost.add(10 + random.nextInt(10), share);
      LinearModel.Sum row = new LinearModel.Sum(-1);
      random.ints(4, 0, VARIABLES).forEach(other -> row.add(1, shares.get(other)));
      model.requireNotNegative(row);
    }
    return model.minimise(cost, 10, mostWork, Budget.unlimited(1));
  }
}
