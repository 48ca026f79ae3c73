package org.skewlab.pipeline;

import java.util.List;
import java.util.Locale;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.generate.Generators;
import org.skewlab.method.Result;
import org.skewlab.netlist.Netlist;
import org.skewlab.pipeline.TrimPipelineMethod.Algorithm;

/**
 * Prints the tables of {@code docs/pipelines.md}. The arguments choose among them: {@code adders},
 * {@code exhaustive} and {@code deep}.
 */
final class TrimComparison {
  private static final String RANGE = "0.1*minimum";
  private static final List<String> FACTORS =
      List.of("1.1", "1.2", "1.3", "1.4", "1.5", "1.6", "1.7", "1.8");

  private TrimComparison() {}

  public static void main(String[] arguments) {
    List<String> tables =
        List.of(arguments.length == 0 ? new String[] {"adders", "exhaustive", "deep"} : arguments);
    System.out.println(
        "| circuit | delays | period | intermediate | recovery | best, no pads | best | ms |");
    for (int width : tables.contains("adders") ? List.of(4, 8) : List.<Integer>of()) {
      FACTORS.forEach(
          factor ->
              row(Generators.adder("adder-" + width + "x2", width, 2), DelayModel.LIBRARY, factor));
    }
    for (DelayModel model :
        tables.contains("deep")
            ? List.of(DelayModel.UNIT, DelayModel.LIBRARY)
            : List.<DelayModel>of()) {
      row(Generators.adder("adder-16x4", 16, 4), model, "1.1");
      row(Generators.multiplier("multiplier-6x3", 6, 3), model, "1.1");
      if (model == DelayModel.UNIT) {
        row(Generators.multiplier("multiplier-12x6", 12, 6), model, "1.1");
      }
    }
    if (tables.contains("exhaustive")) {
      exhaustive();
    }
  }

  /** Registers removed, and the area saved. A star marks a proven optimum. */
  private static void row(Netlist netlist, DelayModel model, String factor) {
    Design design = Trims.design(netlist, model);
    StringBuilder cells = new StringBuilder();
    double intermediate = 0;
    long start = 0;
    for (int column = 0; column < 3; column++) {
      start = System.nanoTime();
      Result result =
          Trims.run(
              design,
              factor + "*minimum",
              RANGE,
              column == 0 ? Algorithm.RECOVERY : Algorithm.BEST,
              column == 2);
      intermediate = result.metrics().get("intermediate_registers");
      cells.append(
          String.format(
              Locale.ROOT,
              " | %.0f, %.2f%s%s",
              result.metrics().get("removed_registers"),
              Trims.saved(result),
              result.isOptimal() ? "*" : "",
              result.metrics().get("rejected_choices") > 0 ? " (second try)" : ""));
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %s | %s | %.0f%s | %d |%n",
        netlist.name(),
        model,
        factor,
        intermediate,
        cells,
        (System.nanoTime() - start) / 1_000_000);
  }

  /** Counts the settings in which the search without pads equals the best of all choices. */
  private static void exhaustive() {
    for (int width : List.of(4, 8)) {
      for (DelayModel model : DelayModel.values()) {
        Design design = Trims.design(Generators.adder("adder", width, 2), model);
        long equal =
            FACTORS.stream()
                .map(factor -> Trims.run(design, factor + "*minimum", RANGE, Algorithm.BEST, false))
                .filter(
                    best ->
                        Math.abs(
                                Trims.saved(best)
                                    - Trims.exhaustive(design, Trims.goalOf(best), false))
                            < 1e-6)
                .count();
        System.out.println(
            width
                + " bits, "
                + model
                + ": "
                + equal
                + " of "
                + FACTORS.size()
                + " equal exhaustive search");
      }
    }
  }
}
