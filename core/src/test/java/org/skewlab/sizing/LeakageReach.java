package org.skewlab.sizing;

import java.util.List;
import java.util.Locale;
import org.skewlab.design.Design;
import org.skewlab.library.Libraries;
import org.skewlab.method.Result;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.Schedules;
import org.skewlab.testing.Settings;

/**
 * Prints the tables of docs/leakage.md. The arguments are {@code generic} or {@code nangate45}, and
 * then any ISCAS'89 circuits in place of the paper's nine.
 */
final class LeakageReach {

  private static final List<String> NINE =
      List.of("s1269", "s3271", "s3384", "s4863", "s6669", "s13207", "s15850", "s35932", "s38417");

  /** The buffers' saving is NaN where pad needs none. */
  private record Row(String text, double fewerBuffers, double lessLeakage) {}

  private LeakageReach() {}

  public static void main(String[] arguments) {
    Libraries libraries =
        arguments.length > 0 && arguments[0].equals("nangate45")
            ? Cells.libraries(PublicDesign.NANGATE_GCD.libraries())
            : Runs.MIX;
    List<String> names =
        arguments.length > 1 ? List.of(arguments).subList(1, arguments.length) : NINE;
    System.out.println(
        "| circuit | period, ns | downsizing-only's | pad's buffers | ours | pad's leakage, µW |"
            + " ours | less leakage | our time over pad's |\n"
            + "|---|---|---|---|---|---|---|---|---|");
    List<Row> rows =
        names.parallelStream().map(name -> measure(name, Runs.iscas(name, libraries))).toList();
    rows.forEach(row -> System.out.println(row.text()));
    System.out.printf(
        Locale.ROOT,
        "%nIn the mean, %.1f%% fewer buffers where pad needs any, and %.1f%% less leakage.%n",
        rows.stream()
            .mapToDouble(Row::fewerBuffers)
            .filter(Double::isFinite)
            .average()
            .orElse(Double.NaN),
        rows.stream().mapToDouble(Row::lessLeakage).average().orElseThrow());
  }

  /** Ours runs at the period that pad has reached, should that exceed the bound. */
  private static Row measure(String name, Design design) {
    long start = System.nanoTime();
    Result pad = Settings.run(new CutLeakageMethod(), design, 1, "algorithm=buffers-only");
    long between = System.nanoTime();
    Result best =
        Settings.run(new CutLeakageMethod(), design, 1, "period=" + Schedules.of(pad).period());
    long end = System.nanoTime();
    Result downsized =
        Settings.run(new CutLeakageMethod(), design, 1, "algorithm=downsizing-only", "effort=0");
    double less = 100 * (1 - leakage(best) / leakage(pad));
    return new Row(
        String.format(
            Locale.ROOT,
            "| %s | %.3f | %.3f | %.0f | %.0f | %.1f | %.1f | %.1f%% | %.1f |",
            name,
            Schedules.of(best).period().toDouble(),
            Schedules.of(downsized).period().toDouble(),
            pad.metrics().get("buffers"),
            best.metrics().get("buffers"),
            leakage(pad),
            leakage(best),
            less,
            (double) (end - between) / (between - start)),
        100 * (1 - best.metrics().get("buffers") / pad.metrics().get("buffers")),
        less);
  }

  private static double leakage(Result result) {
    return 1000 * result.metrics().get("leakage_before") * result.metrics().get("leakage_ratio");
  }
}
