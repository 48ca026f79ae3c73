package org.skewlab.sizing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.sta.Stage;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PublicDesign;

/** The incremental timer and its bounds, against static timing from scratch. */
class TimerTest {
  @Test
  void builtInCellsUnderConstraints() throws IOException {
    agrees(
        Samples.mac(
            Runs.MIX,
            "set_driving_cell -lib_cell BUF_X2_SVT [get_ports a*]\n"
                + "set_clock_transition 0.02 [get_clocks clk]\n"
                + "set_case_analysis 1 [get_ports take]\n"));
  }

  @Test
  void pinsOfOtherNamesAndOrder() throws IOException {
    agrees(
        Runs.read(
            Cells.DATA.resolve("circuits/crc32-8.blif"),
            Cells.libraries(Samples.scrambled().toArray(String[]::new))));
  }

  @Test
  void clockGatesAndLatches() throws IOException {
    agrees(Samples.gated(Runs.MIX));
  }

  @Tag("slow")
  @Test
  void threeCornersWithResistiveWires() {
    agrees(
        Runs.real(
            PublicDesign.NANGATE_GCD,
            Cells.libraries(Stream.of("typ", "fast", "slow").map(PublicDesign::nangate).toList())));
  }

  @Tag("slow")
  @Test
  void conditionalArcsAndAdders() {
    agrees(Runs.real(PublicDesign.ASAP7_GCD, Runs.asap7Libraries()));
  }

  private static void agrees(Design design) {
    Budget budget = Budget.unlimited(1);
    Swapping swapping =
        new Swapping(
            design,
            new Offers(design.cells().orElseThrow().netlist().libraries(), true),
            true,
            budget);
    Timer timer = swapping.timer;
    Ranges ranges = new Ranges(timer);
    Costs.Objective power = Costs.Objective.power(Rational.ONE);
    LinearModel model = new LinearModel(swapping, ranges, power);
    Random random = new Random(1);
    for (int round = 0; round < 5; round++) {
      for (int swap = 0; swap < timer.choices.length / 2; swap++) {
        int instance = random.nextInt(timer.choices.length);
        timer.swap(instance, random.nextInt(timer.choiceCount(instance)));
      }
      Design real = swapping.retimed();
      DelayGraph graph = real.delayGraph().orElseThrow();
      long[] expected =
          LongStream.concat(weights(graph.setup(), 1), weights(graph.hold(), -1))
              .sorted()
              .toArray();
      long[] timed =
          IntStream.range(0, expected.length).mapToLong(swapping.graph::weight).sorted().toArray();
      for (int edge = 0; edge < expected.length; edge++) {
        assertThat(timed[edge]).isCloseTo(expected[edge], within(1L));
      }
      assertThat(swapping.costs.total())
          .isCloseTo(Runs.power(real, Rational.ONE), withinPercentage(0.01));
      assertBelow(model, ranges, swapping.costs.total());
    }
    assertThat(Swapping.differences(timer.netlist, timer.edit().build()))
        .isGreaterThan(timer.choices.length / 3);
  }

  private static LongStream weights(Paths paths, int sign) {
    return IntStream.range(0, paths.edgeCount()).mapToLong(edge -> sign * paths.delay(edge));
  }

  /** The proofs rest on this: no weight and no cost of the models exceeds the real one. */
  private static void assertBelow(LinearModel model, Ranges ranges, double cost) {
    Timer timer = model.timer;
    for (int s = 0; s < timer.stages.length; s++) {
      Stage stage = timer.stages[s];
      assertThat(ranges.ticks[s]).isLessThanOrEqualTo(timer.ticks[s]);
      if (model.own[s].length > 0) {
        double slew =
            model.perSlew[s] == 0
                ? 0
                : model.slews[stage.from()][timer.choices[model.driver(stage.from())]];
        double linear =
            model.own[s][timer.choiceAt(stage)]
                + model.perSlew[s] * slew
                + model.perLoad[s] * timer.loadOf(stage.to());
        assertThat(linear).isLessThanOrEqualTo(timer.ticks[s] * CheckGraph.TICK + 1e-12);
      }
    }
    assertThat(
            model.rest
                + IntStream.range(0, timer.choices.length)
                    .mapToDouble(i -> model.costs[i][timer.choices[i]])
                    .sum())
        .isLessThanOrEqualTo(cost * (1 + 1e-12));
  }
}
