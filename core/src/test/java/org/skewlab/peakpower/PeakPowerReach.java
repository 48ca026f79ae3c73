package org.skewlab.peakpower;

import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.skewlab.check.Checker;
import org.skewlab.design.Conditions;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.library.Libraries;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.peakpower.CutPeakPowerMethod.Algorithm;
import org.skewlab.peakpower.CutPeakPowerMethod.Objective;
import org.skewlab.peakpower.CutPeakPowerMethod.Parameters;
import org.skewlab.power.Stimulus;
import org.skewlab.schedule.ScheduleMethod;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PublicSuites;

/** Prints the tables of docs/peak-power.md: {@code peaks}, {@code speed}, or by default both. */
final class PeakPowerReach {
  /** A circuit of the paper, with its zero-skew period there in ps, and its registers. */
  record Case(String name, int picoseconds, int registers) {
    Design design(Libraries libraries, IoTiming io, double activity) {
      return read(name, libraries, io)
          .withConditions(new Conditions(new Stimulus(activity, Stimulus.Model.PROPAGATED), 0));
    }

    /** The paper has steps of 100 ps, samples of 5 ps, and as many vectors as registers. */
    Parameters asInThePaper(Objective objective, Algorithm algorithm) {
      return new Parameters(
          Optional.empty(), objective, algorithm, picoseconds / 100, 20, 1, registers, 200);
    }
  }

  static final List<Case> CASES =
      List.of(
          new Case("s1238", 8135, 18),
          new Case("s1423", 27350, 74),
          new Case("s5378", 7641, 179),
          new Case("s9234.1", 17991, 211));

  private static final Parameters DEFAULTS =
      new Parameters(Optional.empty(), Objective.PEAK, Algorithm.BEST, 200, 10, 1, 200, 200);

  private PeakPowerReach() {}

  public static void main(String[] arguments) {
    if (!List.of(arguments).contains("speed")) {
      peaks();
    }
    if (!List.of(arguments).contains("peaks")) {
      speed();
    }
  }

  private static void peaks() {
    System.out.println(
        "| setting | s1238 | s1423 | s5378 | s9234 | mean |\n|---|---|---|---|---|---|");
    List<Result> best = List.of();
    for (Objective objective : Objective.values()) {
      for (Algorithm algorithm : Algorithm.values()) {
        String label = (objective + ", " + algorithm).toLowerCase(Locale.ROOT).replace('_', '-');
        List<Result> row =
            row(
                "generic-svt, " + label,
                Cells.SVT,
                IoTiming.FREE,
                0.5,
                c -> c.asInThePaper(objective, algorithm));
        best = objective == Objective.PEAK ? row : best;
      }
    }
    for (PublicDesign source : List.of(PublicDesign.NANGATE_GCD, PublicDesign.SKY130_IBEX)) {
      Libraries libraries = Cells.libraries(source.libraries());
      String name = source == PublicDesign.NANGATE_GCD ? "Nangate45" : "sky130hd";
      row(
          name + ", peak, two-stage",
          libraries,
          IoTiming.FREE,
          0.5,
          c -> c.asInThePaper(Objective.PEAK, Algorithm.TWO_STAGE));
      row(
          name + ", peak, best",
          libraries,
          IoTiming.FREE,
          0.5,
          c -> c.asInThePaper(Objective.PEAK, Algorithm.BEST));
    }
    row(
        "generic-svt, defaults but for free ports",
        Cells.SVT,
        IoTiming.FREE,
        0.1,
        each -> DEFAULTS);
    row("generic-svt, defaults", Cells.SVT, IoTiming.TIED, 0.1, each -> DEFAULTS);
    System.out.println(
        "\n| circuit | period, ns | sample, ps | bound | correlation before | after"
            + " |\n|---|---|---|---|---|---|");
    for (int i = 0; i < CASES.size(); i++) {
      Map<String, Double> metrics = best.get(i).metrics();
      System.out.printf(
          Locale.ROOT,
          "| %s | %.3f | %.2f | %.1f%% | %.2f (%.2f) | %.2f (%.2f) |%n",
          CASES.get(i).name(),
          Cells.period(best.get(i).design().orElseThrow()),
          1000 * metrics.get("resolution"),
          100 * metrics.get("peak_bound") / metrics.get("peak_before"),
          metrics.get("correlation_before"),
          metrics.get("mean_correlation_before"),
          metrics.get("correlation"),
          metrics.get("mean_correlation"));
    }
  }

  /** Prints the peak in percent of the first one: estimated, and then simulated. */
  private static List<Result> row(
      String label,
      Libraries libraries,
      IoTiming io,
      double activity,
      Function<Case, Parameters> parameters) {
    List<Result> results =
        CASES.parallelStream()
            .map(
                each ->
                    new CutPeakPowerMethod()
                        .run(
                            each.design(libraries, io, activity),
                            parameters.apply(each),
                            Budget.unlimited(1)))
            .toList();
    StringBuilder line = new StringBuilder("| " + label);
    double estimated = 0;
    double simulated = 0;
    for (Result result : results) {
      Checker.fault(result.design().orElseThrow())
          .ifPresent(
              fault -> {
                throw new AssertionError(fault);
              });
      line.append(
          cell(result.metrics().get("peak_ratio"), result.metrics().get("simulated_ratio")));
      estimated += result.metrics().get("peak_ratio") / results.size();
      simulated += result.metrics().get("simulated_ratio") / results.size();
    }
    System.out.println(line + cell(estimated, simulated) + " |");
    return results;
  }

  private static String cell(double estimated, double simulated) {
    return String.format(Locale.ROOT, " | %.1f / %.1f", 100 * estimated, 100 * simulated);
  }

  /** Leaves out reading and timing the circuit, which would favour the estimate. */
  private static void speed() {
    System.out.println(
        "\n| circuit | schedule, ms | wave estimate, ms | ratio |\n|---|---|---|---|");
    for (String name : List.of("s9234.1", "s38417")) {
      Design design = read(name, Cells.SVT, IoTiming.TIED);
      double period = Cells.bounds(design).zeroSkew().toDouble();
      Budget budget = Budget.unlimited(1);
      double schedule = medianMillis(() -> new ScheduleMethod().run(design, Map.of(), budget));
      double estimate = medianMillis(() -> new WaveEstimate(design, period, 2000, budget));
      System.out.printf(
          Locale.ROOT,
          "| %s | %.0f | %.0f | %.1f |%n",
          name,
          schedule,
          estimate,
          estimate / schedule);
    }
  }

  private static double medianMillis(Runnable work) {
    double[] times = new double[9];
    for (int i = 0; i < times.length; i++) {
      long start = System.nanoTime();
      work.run();
      times[i] = (System.nanoTime() - start) / 1e6;
    }
    Arrays.sort(times);
    return times[times.length / 2];
  }

  private static Design read(String name, Libraries libraries, IoTiming io) {
    return Design.of(
        Cells.netlist(Cells.file(PublicSuites.file("iscas89/" + name + ".bench")), libraries),
        DelayModel.LIBRARY,
        io);
  }
}
