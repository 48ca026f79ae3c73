package org.skewlab.jobs.sql;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ParetoFrontTest {
  static boolean dominates(double[] a, double[] b) {
    return IntStream.range(0, a.length).allMatch(i -> a[i] <= b[i])
        && IntStream.range(0, a.length).anyMatch(i -> a[i] < b[i]);
  }

  @Test
  void theFrontIsThatOfComparingEveryPair() {
    Random random = new Random(1);
    for (int round = 0; round < 400; round++) {
      double[] all =
          random.ints(4L * random.nextInt(70), -1, 1 + round % 12).asDoubleStream().toArray();
      List<double[]> points =
          IntStream.range(0, all.length / 4)
              .mapToObj(i -> Arrays.copyOfRange(all, 4 * i, 4 * i + 4))
              .toList();
      assertThat(Arrays.stream(ParetoFront.of(all)).map(Arrays::toString))
          .containsExactlyInAnyOrderElementsOf(
              points.stream()
                  .filter(point -> points.stream().noneMatch(other -> dominates(other, point)))
                  .map(Arrays::toString)
                  .distinct()
                  .toList());
    }
  }

  @Test
  void pointsOfEqualSumAreAllOnTheFront() {
    double[] all =
        IntStream.range(0, 27_000)
            .boxed()
            .flatMapToDouble(
                i ->
                    DoubleStream.of(
                        i % 30, i / 30 % 30, i / 900, -(i % 30 + i / 30 % 30 + i / 900)))
            .toArray();
    assertThat(ParetoFront.of(all).length).isEqualTo(27_000);
  }

  @Test
  void negativeZeroIsZero() {
    assertThat(ParetoFront.of(new double[] {-0.0, 2, 0, 0, 0, 1, 0, 0}))
        .isDeepEqualTo(new double[][] {{0, 1, 0, 0}});
  }
}
