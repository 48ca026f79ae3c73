package org.skewlab.check;

import static org.assertj.core.api.Assertions.assertThat;
import static org.skewlab.testing.Graphs.PLAIN;
import static org.skewlab.testing.Graphs.path;
import static org.skewlab.testing.Graphs.relaxed;

import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.GatedClock;
import org.skewlab.dataflow.Robustness;
import org.skewlab.dataflow.Steering;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.Graphs;

class DataPathCheckerTest {
  /** Two registers whose values cross: c and d each overwrite the other's operand. */
  private static final DataPath CROSS =
      path("node [label=add]; a; b; c; d; b -> c; a -> d; {c d} -> e", PLAIN);

  private static final DataPath CHAIN = path("node [label=add]; a -> b -> c", PLAIN);

  private static String fault(DataPath path, long period, long... latencies) {
    return Checker.fault(
            Circuits.design(path).withSchedule(Schedule.of(Rational.of(period), 1, latencies)))
        .orElse("");
  }

  private static String fault(DataPath path) {
    return Checker.fault(relaxed(path)).orElse("");
  }

  @Property(tries = 1500, seed = "5")
  void executionPassesJustTheSchedulesThatMeetEveryPairsChecks(@ForAll Random random) {
    DataPath path = Graphs.randomPath(random, 1 + random.nextInt(5), random.nextInt(3));
    long[] timing =
        LongStream.rangeClosed(0, path.registerCount())
            .map(point -> random.nextInt(3) - 1)
            .toArray();
    timing[path.registerCount()] = 0;
    int period = 3 + random.nextInt(13);
    boolean met =
        path.pairs().pairs().stream()
            .allMatch(
                pair ->
                    timing[pair.from()] + pair.max()
                            <= timing[pair.to()] + (long) pair.setupCycles() * period
                        && timing[pair.from()] + pair.min() >= timing[pair.to()]);

    assertThat(fault(path, period, timing).isEmpty()).isEqualTo(met);
  }

  @Test
  void aLateOrAnEarlyOperandIsNamed() {
    DataPath ideal = CROSS.withSteps(CROSS.steps(), Steering.Implicit.ON_WRITE);

    assertThat(fault(ideal, 7, 3, 0, 0)).isEmpty();
    assertThat(fault(ideal, 6, 3, 0, 0))
        .isEqualTo(
            "with the longest delays, d gives a wrong result: R1 holds nothing in place of a");
    assertThat(fault(ideal, 8, 4, 0, 0))
        .isEqualTo("with the shortest delays, c gives a wrong result: R2 holds d in place of b");
  }

  @Test
  void aRegisterOrAUnitThatIsUsedTwiceIsRefused() {
    DataPath fork = path("node [label=add]; a -> b -> c; a -> c", PLAIN);

    assertThat(fault(fork.withRegisters(new DataPath.Binding<>(List.of("R"), List.of(0, 0, -1)))))
        .contains("R holds b in place of a");
    assertThat(
            fault(
                CROSS.withRegisters(new DataPath.Binding<>(List.of("R"), List.of(0, 0, 0, 0, -1)))))
        .isEqualTo("R is written by both a and b at one edge");
    assertThat(
            fault(
                CROSS.withUnits(
                    new DataPath.Binding<>(CROSS.units().resources(), List.of(0, 0, 0, 1, 0)))))
        .isEqualTo("add1 runs both a and b in step 1");
  }

  @Test
  void aUnitOfTheWrongTypeIsRefused() {
    DataPath path = path("a [label=add]; b [label=mul]; a -> b", PLAIN);

    assertThat(
            fault(path.withUnits(new DataPath.Binding<>(path.units().resources(), List.of(0, 0)))))
        .isEqualTo("the library has no add1 that runs b");
  }

  @Test
  void aDelayLineOfTheWrongLengthIsRefused() {
    String edge = "node [label=add]; a -> b; a -> b [distance=%d]";
    DataPath two = path(edge.formatted(2), PLAIN);
    DataPath.Behaviour three =
        new DataPath.Behaviour(Graphs.graph(edge.formatted(3)), two.graph(), PLAIN);

    assertThat(fault(two)).isEmpty();
    assertThat(fault(DataPath.of(three, two.steps(), two.units(), two.registers())))
        .contains("b gives a wrong result");
  }

  @Test
  void falseClaimsOfRobustnessAreRefused() {
    assertThat(fault(CHAIN.withRobustness(Robustness.Structural.TYPE_II))).isEmpty();
    assertThat(fault(CHAIN.withRobustness(Robustness.Structural.TYPE_I)))
        .contains("scattered clocks");
    assertThat(fault(CROSS.withRobustness(Robustness.Structural.TYPE_II)))
        .contains("scattered clocks");
    assertThat(fault(CHAIN.unshared().withRobustness(new Robustness.Ordered(List.of(0, 1)))))
        .isEmpty();
    assertThat(fault(CHAIN.unshared().withRobustness(new Robustness.Ordered(List.of(1, 0)))))
        .contains("whole steps, b gives");
    assertThat(fault(CHAIN.withRobustness(new Robustness.Ordered(List.of()))))
        .contains("each register once");
  }

  @Test
  void aFalseToleranceIsRefused() {
    Schedule tight =
        Schedule.of(Rational.of(4), 1, new long[2])
            .withTolerance(new Tolerance(Rational.of(1, 10), Rational.ZERO));

    assertThat(Checker.fault(Circuits.design(CHAIN).withSchedule(tight)).orElseThrow())
        .startsWith("setup from");
  }

  /** The adder takes 3 to 4, and its multiplexer 1 to 2, in a period of 3. */
  @ParameterizedTest
  @CsvSource({
    "2, 4, 0, ''",
    "3, 4, 0, 'longest delays, b gives a wrong result: the multiplexer of its unit'",
    "2, 2, 0, turned to c and elsewhere at once",
    "1, 2, 0, 'shortest delays, b gives a wrong result: the multiplexer of its unit'",
    "2, 4, 1, 'longest delays, a gives'",
    "2, 7, 0, do not fit"
  })
  void multiplexersMustTurnInTime(int second, int third, int margin, String fault) {
    List<Steering.Selection> turns =
        List.of(
            new Steering.Selection(0, 0),
            new Steering.Selection(1, second),
            new Steering.Selection(2, third));
    Steering timed =
        new Steering.Timed(
            6,
            Rational.of(margin),
            List.of(2, 4, 6),
            List.of(new Steering.Multiplexer(true, 0, Rational.ZERO, turns)));

    String found = fault(CHAIN.withSteps(CHAIN.steps(), timed), 3, 0, 0);
    assertThat(found).contains(fault);
    assertThat(found.isEmpty()).isEqualTo(fault.isEmpty());
  }

  @Test
  void aSharedUnitNeedsAMultiplexer() {
    Steering bare = new Steering.Timed(3, Rational.ZERO, List.of(1, 2, 3), List.of());

    assertThat(fault(CHAIN.withSteps(CHAIN.steps(), bare)))
        .isEqualTo("add1 is shared, but has no multiplexer");
  }

  /** The two adders draw 5 * 50 + 2, the gates 8 * 10, and the one enable that changes 2. */
  @Test
  void aGatedClockMustFeedEveryUnitAtThePowerAndSkewClaimed() {
    Set<Integer> all = Set.of(1, 2, 3);
    Set<Integer> two = Set.of(1, 2);

    assertThat(gated(all, two, all, 334, 1)).isEmpty();
    assertThat(gated(all, two, all, 333, 1).orElseThrow())
        .contains("has power 334 and aging skew 1");
    assertThat(gated(all, two, all, 334, 0)).isPresent();
    assertThat(gated(two, two, all, 334, 1)).contains("add1 gets no clock in step 3");
    assertThat(gated(all, two, two, 334, 1).orElseThrow()).contains("no clock reaches it");
  }

  private static Optional<String> gated(
      Set<Integer> first, Set<Integer> second, Set<Integer> root, int power, int skew) {
    GatedClock clock =
        new GatedClock(
            List.of(0, 1),
            List.of(List.of(first, second), List.of(root)),
            Rational.of(power),
            Rational.of(skew));
    return Checker.fault(relaxed(CROSS.withGatedClock(clock)));
  }
}
