package org.skewlab.peakpower;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.check.Checker;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.generate.Generators;
import org.skewlab.input.InputException;
import org.skewlab.library.Libraries;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.peakpower.CutPeakPowerMethod.Algorithm;
import org.skewlab.peakpower.CutPeakPowerMethod.Objective;
import org.skewlab.peakpower.CutPeakPowerMethod.Parameters;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PulseCells;
import org.skewlab.testing.Schedules;
import org.skewlab.testing.Settings;
import org.skewlab.timing.TimingSteps;

class CutPeakPowerMethodTest {
  private static final int STEPS = 10;

  @Test
  void twoTogglingRegistersEndUpApart() {
    Design design =
        PulseCells.design(
            PulseCells.TOGGLE + "DFF s (.CK(clk), .D(m), .Q(p)); INV j (.A(p), .Y(m));");
    for (Algorithm algorithm : Algorithm.values()) {
      Result result = run(design, "20", Objective.PEAK, algorithm, 20, 1);
      assertThat(result.design().orElseThrow().peakPower().orElseThrow())
          .isCloseTo(1, within(1e-5));
      assertThat(result.metrics().get("peak_before")).isCloseTo(2, within(1e-5));
      assertThat(result.metrics().get("simulated_ratio")).isCloseTo(0.5, within(1e-5));
      assertThat(result.metrics().get("correlation")).isCloseTo(1, within(1e-5));
      assertThat(result.files().get("power-waves.csv").lines())
          .hasSize(21)
          .first()
          .isEqualTo(
              "time,estimate_before,simulated_peak_before,simulated_mean_before,estimate_after,"
                  + "simulated_peak_after,simulated_mean_after");
    }
  }

  @ParameterizedTest
  @EnumSource
  void bestEqualsExhaustiveSearchOnThreeRegisters(Objective objective) {
    int stuck = 0;
    for (int variant = 0; variant < 8; variant++) {
      Design design =
          PulseCells.design(
              "DFF r (.CK(clk), .D(n), .Q(q)); DFF s (.CK(clk), .D(m), .Q(p));"
                  + " DFF t (.CK(clk), .D(k), .Q(h)); XOR x (.A(q), .B(a), .Y(m));"
                  + ((variant & 1) == 0 ? "BUF5" : "INV")
                  + " i (.A(p), .Y(k)); NAND g (.A(h), .B(late), .Y(n));"
                  + ((variant & 2) == 0 ? "BUF5" : "BUF1")
                  + " j (.A(q), .Y(late));");
      int period = variant < 4 ? 10 : 20;
      double least = exhaustive(design, period, objective);
      Result best = run(design, "" + period, objective, Algorithm.BEST, STEPS, period / STEPS);
      Result paper =
          run(design, "" + period, objective, Algorithm.TWO_STAGE, STEPS, period / STEPS);
      assertThat(value(best, objective)).as("variant " + variant).isCloseTo(least, within(1e-5));
      assertThat(best.metrics().get("peak_bound"))
          .isLessThanOrEqualTo(value(best, Objective.PEAK) + 1e-6);
      stuck += value(paper, objective) > least + 1e-5 ? 1 : 0;
    }
    assertThat(stuck).as("cases that the paper's stages miss").isPositive();
  }

  /** Tries every timing within a period of 0, and asks the checker which work. */
  private static double exhaustive(Design design, int period, Objective objective) {
    WaveEstimate estimate = new WaveEstimate(design, period, period, Budget.unlimited(0));
    int choices = 2 * STEPS + 1;
    double least = Double.POSITIVE_INFINITY;
    for (int code = 0; code < choices * choices * choices; code++) {
      long[] timings = {code % choices, code / choices % choices, code / choices / choices, STEPS};
      Arrays.setAll(timings, point -> (timings[point] - STEPS) * (period / STEPS));
      if (Checker.fault(design.withSchedule(Schedule.of(Rational.of(period), 1, timings)))
          .isEmpty()) {
        double[] wave = new double[period];
        for (int i = 0; i < timings.length * period; i++) {
          wave[Math.floorMod(i + timings[i / period], period)] +=
              estimate.waves[i / period][i % period];
        }
        least =
            Math.min(
                least,
                objective == Objective.PEAK ? Statistics.peak(wave) : Statistics.variance(wave));
      }
    }
    return least;
  }

  @ParameterizedTest
  @EnumSource
  void eachStageImprovesOnTheOneBefore(Objective objective) {
    double[] sums = new double[3];
    for (int seed = 0; seed < 4; seed++) {
      Design design = random(150, seed, IoTiming.values()[seed % 2]);
      double before = Double.POSITIVE_INFINITY;
      for (Algorithm algorithm : Algorithm.values()) {
        double value = value(run(design, null, objective, algorithm, 40, 3), objective);
        assertThat(value).isLessThanOrEqualTo(before * (1 + 1e-9));
        sums[algorithm.ordinal()] += value;
        before = value;
      }
    }
    assertThat(sums[2]).isLessThan(sums[1]);
    assertThat(sums[1]).isLessThan(sums[0]);
  }

  @Tag("slow")
  @Test
  void trainingLowersThePeakOnVectorsThatItHasNotSeen() {
    Design design = PeakPowerReach.CASES.get(1).design(Cells.SVT, IoTiming.FREE, 0.1);
    double[] sums = new double[2];
    for (int run = 0; run < 6; run++) {
      String training = "training=" + 200 * (run % 2);
      sums[run % 2] +=
          Settings.run(new CutPeakPowerMethod(), design, 1 + run / 2, "effort=0.5", training)
              .metrics()
              .get("simulated_peak");
    }
    assertThat(sums[1]).isLessThan(0.97 * sums[0]);
  }

  @Test
  void bestKeepsTheFirstScheduleIfTheNewOneSimulatesWorse() {
    // Both registers flip together, so the XORs rest. The estimate cannot know, and parts them.
    String cells =
        PulseCells.TOGGLE
            + "DFF s (.CK(clk), .D(m), .Q(p)); INV j (.A(p), .Y(m)); XOR x (.A(q), .B(p), .Y(y));"
            + IntStream.range(0, 12)
                .mapToObj(i -> "BUF1 b%d (.A(y), .Y(y%1$d));".formatted(i))
                .collect(Collectors.joining());
    Design design = PulseCells.design(cells);
    assertThat(
            run(design, "20", Objective.PEAK, Algorithm.TWO_STAGE, 20, 1)
                .metrics()
                .get("simulated_ratio"))
        .isGreaterThan(2);
    Result best = run(design, "20", Objective.PEAK, Algorithm.BEST, 20, 1);
    assertThat(best.metrics())
        .containsEntry("simulated_ratio", 1.0)
        .containsEntry("peak_ratio", 1.0);
    assertThat(Schedules.of(best).latency(0)).isEqualTo(Schedules.of(best).latency(1));
  }

  @Test
  void theBoundAllowsForAWaveThatTakesPowerFromAnother() {
    Design design = Cells.scheduled(PulseCells.design(PulseCells.TOGGLE));
    TimingSteps room = new TimingSteps(design, 2, Budget.unlimited(1));
    WaveSum sum =
        new WaveSum(room, 1, new float[][] {{4, 0}, {-1, 0}}, new float[2]).at(new int[2]);
    assertThat(sum.peakBound()).isEqualTo(3);
  }

  @Test
  void aTraceGivesEachRegisterItsOwnWave() {
    Design design =
        PulseCells.design(PulseCells.TOGGLE + "DFF s (.CK(clk), .D(1'b0));")
            .withSchedule(Schedule.of(Rational.of(20), 1, new long[] {0, 7, 0}));
    Trace trace = new Trace(design, 4, 20, 1, Budget.unlimited(1));
    double[][] waves = new double[2][20];
    trace.read(0, (time, power) -> waves[0][time % 20] += power / 4);
    trace.read(1, (time, power) -> waves[1][time % 20] += power / 4);
    // Each sample is the mean over a ns, in which the wave is straight.
    double[] corners = PulseCells.toggleWave();
    for (int time = 0; time < 20; time++) {
      assertThat(waves[0][time])
          .isCloseTo((corners[time] + corners[(time + 1) % 20]) / 2, within(1e-4));
      assertThat(waves[1][time])
          .isCloseTo(time % 10 == 7 || time % 10 == 8 ? 0.25 : 0, within(1e-4));
    }
  }

  @Test
  void itKeepsThePeriodToleranceAndSkewLimitOfAnEarlierSchedule() {
    Tolerance tolerance = new Tolerance(Rational.of(1, 20), Rational.ZERO);
    for (String period : List.of("minimum", "1.2*minimum")) {
      Result first =
          Schedules.at(
              random(150, 1, IoTiming.FREE),
              period,
              "skew",
              tolerance,
              Optional.of(Rational.of(1, 5)));
      Result result =
          run(first.design().orElseThrow(), null, Objective.PEAK, Algorithm.BEST, 50, 2);
      assertThat(Schedules.of(result).period()).isEqualTo(Schedules.of(first).period());
      assertThat(Schedules.of(result).tolerance()).isEqualTo(tolerance);
      assertThat(Schedules.of(result).maxSkew()).contains(Rational.of(1, 5));
      assertThat(result.metrics().get("peak_ratio")).isLessThan(0.9);
    }
  }

  @Test
  void clockGatesStayBeforeTheirRegisters() throws IOException {
    Design design =
        Cells.design(Files.readString(Cells.DATA.resolve("designs/gated.v")), "", Cells.SVT);
    Result result = run(design, "2*minimum", Objective.PEAK, Algorithm.BEST, 50, 4);
    assertThat(result.metrics().get("peak_ratio")).isLessThan(0.7);
    assertThat(result.metrics().get("simulated_ratio")).isLessThan(0.9);
  }

  @Test
  void theSameSeedGivesTheSameResult() {
    Design design = random(100, 2, IoTiming.FREE);
    assertThat(Settings.run(new CutPeakPowerMethod(), design, 1, "effort=0.1").files())
        .isEqualTo(Settings.run(new CutPeakPowerMethod(), design, 1, "effort=0.1").files());
  }

  @Test
  void logicWithoutRegistersHasAWaveThatOnlyFreePortsCanFlatten() {
    CellNetlist netlist =
        CellNetlist.bind(
            Circuits.bench("INPUT(a)\nINPUT(b)\nOUTPUT(x)\nOUTPUT(y)\nx = NOT(a)\ny = NOT(b)\n"),
            Cells.SVT);
    for (IoTiming io : IoTiming.values()) {
      Design design = Design.of(netlist, DelayModel.LIBRARY, io);
      assertThat(
              run(design, "1", Objective.PEAK, Algorithm.BEST, 20, 20).metrics().get("peak_ratio"))
          .isCloseTo(io == IoTiming.TIED ? 1 : 0.5, within(0.01));
    }
  }

  @Test
  void itSaysWhyItCannotRun() {
    Design toggle = PulseCells.design(PulseCells.TOGGLE);
    assertThat(run(toggle, "4", Objective.PEAK, Algorithm.BEST, 10, 1).conflict().orElseThrow())
        .contains("below the minimum 5");
    Map.of(
            "needs libraries",
            Circuits.design(Generators.adder("a", 4, 1)),
            "has none",
            Circuits.design(Circuits.table("from,to,min,max\na,b,1,2\n")),
            "a period above 0",
            PulseCells.design("INV i (.A(a), .Y(y));"))
        .forEach(
            (message, design) ->
                assertThatThrownBy(() -> run(design, null, Objective.PEAK, Algorithm.BEST, 10, 1))
                    .isInstanceOf(InputException.class)
                    .hasMessageContaining(message));
  }

  @Tag("slow")
  @ParameterizedTest
  @EnumSource(names = {"NANGATE_GCD", "ASAP7_GCD"})
  void openStaAcceptsTheScheduleOfARealDesign(PublicDesign source, @TempDir Path folder)
      throws Exception {
    Result result = run(source.read(), null, Objective.PEAK, Algorithm.BEST, 200, 10);
    Design design = result.design().orElseThrow();
    DesignFiles.write(design, CircuitFormat.VERILOG, folder);
    double period =
        Cells.period(design) / design.cells().orElseThrow().netlist().libraries().timeUnit();
    for (Map<String, Double> slacks :
        source.openSta(folder).slacks(folder.resolve("schedule.sdc"))) {
      assertThat(Collections.min(slacks.values())).isGreaterThan(-0.01 * period);
    }
    assertThat(result.metrics().get("simulated_ratio")).isLessThan(0.9);
    assertThat(result.metrics().get("mean_power"))
        .isCloseTo(result.metrics().get("simulated_mean_power"), withinPercentage(50));
  }

  @Tag("slow")
  @Test
  void theEstimateReachesThePapersFigureOnNangate45() {
    Libraries nangate = Cells.libraries(PublicDesign.NANGATE_GCD.libraries());
    double estimated = 0;
    for (PeakPowerReach.Case each : PeakPowerReach.CASES) {
      Design design = each.design(nangate, IoTiming.FREE, 0.5);
      estimated +=
          checked(design, each.asInThePaper(Objective.PEAK, Algorithm.BEST))
              .metrics()
              .get("peak_ratio");
    }
    assertThat(estimated / PeakPowerReach.CASES.size()).isLessThanOrEqualTo(0.23);
  }

  private static Design random(int gates, long seed, IoTiming io) {
    return Design.of(
        CellNetlist.bind(Generators.random("r", gates, 10, seed), Cells.SVT),
        DelayModel.LIBRARY,
        io);
  }

  private static double value(Result result, Objective objective) {
    return objective == Objective.PEAK
        ? result.design().orElseThrow().peakPower().orElseThrow()
        : result.metrics().get("variance");
  }

  private static Result run(
      Design design,
      String period,
      Objective objective,
      Algorithm algorithm,
      int steps,
      int samples) {
    return checked(
        design,
        new Parameters(
            Optional.ofNullable(period).map(TargetPeriod::parse),
            objective,
            algorithm,
            steps,
            samples,
            0.2,
            30,
            0));
  }

  private static Result checked(Design design, Parameters parameters) {
    return Settings.run(new CutPeakPowerMethod(), design, parameters, Budget.unlimited(1));
  }
}
