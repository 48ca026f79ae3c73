package org.skewlab.timing;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.Optional;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.skewlab.check.Checker;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.testing.RandomDesigns;
import org.skewlab.testing.Schedules;

class TimingStepsTest {
  @Test
  void theRoomAllowsExactlyTheMovesThatTheCheckerPasses() {
    Random random = new Random(13);
    int[] verdicts = new int[2];
    for (int round = 0; round < 400; round++) {
      Optional<Rational> maxSkew =
          round % 4 == 0 ? Optional.of(Rational.of(random.nextInt(20), 3)) : Optional.empty();
      Design design =
          Schedules.at(
                  RandomDesigns.any(random),
                  random.nextBoolean() ? "minimum" : "1.4*minimum",
                  "skew",
                  RandomDesigns.tolerance(random),
                  maxSkew)
              .design()
              .orElse(null);
      if (design == null || design.schedule().orElseThrow().period().signum() == 0) {
        continue;
      }
      TimingSteps room = new TimingSteps(design, 7, Budget.unlimited(0));
      for (int attempt = 0; attempt < 20; attempt++) {
        int[] steps = new int[design.clockPoints().count()];
        Arrays.setAll(
            steps, p -> random.nextBoolean() ? 0 : random.nextInt(room.least(p), room.most(p) + 1));
        Schedule moved = room.moved(steps);
        boolean passes = Checker.fault(design.withSchedule(moved)).isEmpty();
        assertThat(allows(room, steps, true))
            .isEqualTo(allows(room, steps, false))
            .isEqualTo(passes);
        verdicts[passes ? 1 : 0]++;
      }
    }
    assertThat(Arrays.stream(verdicts).min().orElseThrow()).isGreaterThan(500);
  }

  private static boolean allows(TimingSteps room, int[] steps, boolean later) {
    for (int point = 0; point < steps.length; point++) {
      for (int i = 0; i < room.neighbourCount(point, later); i++) {
        int ahead = steps[point] - steps[room.neighbour(point, later, i)];
        if ((later ? ahead : -ahead) > room.room(point, later, i)) {
          return false;
        }
      }
    }
    return true;
  }
}
