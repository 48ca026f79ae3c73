package org.skewlab.schedule;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Result;
import org.skewlab.testing.PairOracle;
import org.skewlab.testing.RandomDesigns;
import org.skewlab.testing.Schedules;

class ScheduleObjectivesTest {
  private static final List<String> TARGETS =
      List.of("minimum", "1.05*minimum", "1.5*minimum", "zero-skew");

  @Property(tries = 600, seed = "4")
  void objectivesAndMarginsMatchLinearPrograms(@ForAll Random random) {
    Design design =
        random.nextInt(4) > 0 ? RandomDesigns.any(random) : RandomDesigns.netlist(random, 25, 200);
    Tolerance tolerance = RandomDesigns.tolerance(random);
    boolean forSlack = random.nextBoolean();
    Result result =
        Schedules.at(
            design,
            TARGETS.get(random.nextInt(TARGETS.size())),
            forSlack ? "slack" : "skew",
            tolerance);
    PairOracle oracle = new PairOracle(design);
    if (result.design().isEmpty() || oracle.constraints().isEmpty()) {
      return;
    }
    Schedule schedule = Schedules.of(result);
    double period = schedule.period().toDouble();
    Map<String, Double> metrics = result.metrics();
    double slack =
        forSlack ? oracle.solve(PairOracle.Goal.MOST_SLACK, period, tolerance, 0).orElseThrow() : 0;

    assertThat(metrics.get("worst_slack"))
        .isGreaterThanOrEqualTo(slack - 1e-6)
        .isCloseTo(worstSlack(oracle, schedule), within(1e-9));
    assertThat(
            oracle.solve(PairOracle.Goal.LEAST_SKEW, period, tolerance, Math.max(0, slack - 1e-8)))
        .hasValueCloseTo(metrics.get("total_skew"), within(1e-4));
    assertThat(oracle.solve(PairOracle.Goal.MOST_DEVIATION, period, tolerance, 0))
        .hasValueCloseTo(metrics.get("max_deviation"), within(1e-6));
  }

  private static double worstSlack(PairOracle oracle, Schedule schedule) {
    return oracle.constraints().stream()
        .mapToDouble(
            constraint ->
                slack(
                        constraint,
                        schedule,
                        schedule.latency(constraint.to()) - schedule.latency(constraint.from()))
                    .toDouble())
        .min()
        .orElseThrow();
  }

  private static Rational slack(PairOracle.Constraint constraint, Schedule schedule, long skew) {
    return constraint
        .allowed(schedule.period(), schedule.tolerance())
        .minus(Rational.of(skew, schedule.scale()));
  }

  @Property(tries = 600, seed = "5")
  void eachRangeTakesItsShareOfItsTightestPath(@ForAll Random random) {
    Design design = RandomDesigns.any(random);
    Result result = Schedules.at(design, "1.25*minimum", "slack", RandomDesigns.tolerance(random));
    if (result.design().isEmpty()) {
      return;
    }
    Schedule schedule = Schedules.of(result);
    int ports = design.clockPoints().reference().orElse(-1);
    Map<Integer, Rational> later = new HashMap<>();
    Map<Integer, Rational> earlier = new HashMap<>();
    for (PairOracle.Constraint constraint : new PairOracle(design).constraints()) {
      if (constraint.from() != constraint.to()) {
        Rational share =
            slack(
                    constraint,
                    schedule,
                    schedule.latency(constraint.to()) - schedule.latency(constraint.from()))
                .dividedBy(
                    Rational.of(constraint.from() == ports || constraint.to() == ports ? 1 : 2));
        later.merge(constraint.to(), share, (a, b) -> a.compareTo(b) < 0 ? a : b);
        earlier.merge(constraint.from(), share, (a, b) -> a.compareTo(b) < 0 ? a : b);
      }
    }
    later.remove(ports);
    later.forEach(
        (point, room) -> {
          assertThat(
                  Rational.of(schedule.latest(point) - schedule.latency(point), schedule.scale()))
              .isEqualTo(room);
          assertThat(
                  Rational.of(schedule.latency(point) - schedule.earliest(point), schedule.scale()))
              .isEqualTo(earlier.get(point));
        });
  }

  @Property(tries = 400, seed = "6")
  void aGivenPeriodIsFeasibleExactlyInsideTheInterval(@ForAll Random random) {
    Design design = RandomDesigns.table(random, 4);
    Tolerance tolerance = RandomDesigns.tolerance(random);
    Rational period = Rational.of(random.nextInt(80), 4 * design.ticksPerUnit());
    boolean inside =
        new PairOracle(design)
            .periodsByBruteForce(tolerance, any -> true)
            .filter(
                periods ->
                    periods.low().compareTo(period) <= 0
                        && periods.high().orElse(period).compareTo(period) >= 0)
            .isPresent();
    assertThat(Schedules.at(design, period.toString(), "skew", tolerance).design().isPresent())
        .isEqualTo(inside);
  }
}
