package org.skewlab.jobs.report;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.jobs.trial.Status;

class CausesTest {
  private static List<Causes.Cause> of(String... messages) {
    Causes causes = new Causes();
    for (String message : messages) {
      causes.add(message, "c", "id");
    }
    return causes.commonest(Status.ERROR);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          period 3 is below 4.5      | period 1/3 is below 1e-2                 | period … is below …
          a.bench:1: net "w" is odd  | my dir/b c.v:30: net "x y" is odd        | net … is odd
          the cycle [a -> b[1] -> a] | the cycle [c -> c]                       | the cycle …
          loop a -> b -> c, unbroken | loop x -> y, unbroken                    | loop …, unbroken
          paths through r1, r2 fail  | paths through q_a, q_b and q_c fail      | paths through … fail
          unit alu is used twice     | unit mul is used twice                   | unit … is used twice
          no cell "a"                | no cell "b"; did you mean "c"?           | no cell …
          """)
  void messagesThatDifferInNumbersOrNamesAreOneCause(String first, String second, String pattern) {
    assertThat(of(first, second))
        .extracting(Causes.Cause::pattern, Causes.Cause::trials, Causes.Cause::example)
        .containsExactly(tuple(pattern, 2L, first));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          the setup check from r1 to r2 fails by 3  | the hold check from r1 to r2 fails by 3
          the file is empty                         | the file is missing
          period 3 is below the minimum 4           | period 3 is below the lower bound 4
          java.lang.StackOverflowError: in the step | java.lang.OutOfMemoryError: in the step
          """)
  void otherMessagesStayApartAndWhole(String first, String second) {
    assertThat(of(first, second))
        .extracting(Causes.Cause::pattern)
        .containsExactlyInAnyOrder(first, second);
  }

  @Test
  void aCommonCauseIsCountedAmongEndlessRareOnes() {
    Random random = new Random(1);
    Causes causes = new Causes();
    for (int i = 0; i < 5000; i++) {
      String word =
          random.ints(12, 'a', 'z').mapToObj(Character::toString).reduce("", String::concat);
      causes.add(i % 10 == 0 ? "timed out after " + i : word, "c" + i, "id");
    }

    List<Causes.Cause> found = causes.commonest(Status.ERROR);
    assertThat(found).hasSizeLessThanOrEqualTo(400);
    assertThat(found.get(0).trials()).isEqualTo(500);
    assertThat(found.get(0).moreCircuits()).isTrue();
  }
}
