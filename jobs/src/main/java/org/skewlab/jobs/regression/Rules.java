package org.skewlab.jobs.regression;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.sweep.Durations;
import org.skewlab.jobs.trial.Bundled;
import org.skewlab.jobs.yaml.YamlFields;
import org.skewlab.jobs.yaml.YamlFile;
import org.skewlab.jobs.yaml.YamlValue;

/**
 * What counts as a regression. The defaults are {@code default-rules.yaml}, and a user's file
 * overrides them key by key.
 *
 * @param optimumTolerance the relative change that a proven optimum is allowed
 * @param exactFlows the flows whose every figure is proven, also in a row that is not optimal
 * @param falseAlarms the chance that noise alone fails a comparison
 * @param figures the columns and metrics that are judged
 * @param ignored the figures that are neither judged nor missed
 */
public record Rules(
    double optimumTolerance,
    Set<String> exactFlows,
    double falseAlarms,
    Map<String, Figure> figures,
    Set<String> ignored,
    RunTime runTime) {
  /**
   * How one figure is judged. A band is the share by which it may get worse.
   *
   * @param circuitBand for each circuit and setting of the parameters, across seeds
   * @param suiteBand for an experiment's geometric mean
   */
  public record Figure(boolean lowerIsBetter, double circuitBand, double suiteBand) {}

  /**
   * How run time is judged.
   *
   * @param floorMs added to both times, so that jitter in short trials does not count
   * @param gate whether a slowdown fails the comparison, or is only reported
   */
  public record RunTime(Figure bands, double floorMs, boolean gate) {}

  private static final String DEFAULTS = "default-rules.yaml";

  public static Rules defaults() {
    return read(List.of(builtIn()));
  }

  public static Rules withOverrides(SourceText file) {
    return read(List.of(builtIn(), file));
  }

  private static SourceText builtIn() {
    byte[] content = Bundled.text(Rules.class, DEFAULTS).getBytes(UTF_8);
    return SourceText.decode(DEFAULTS, content, YamlFile.SIZE_LIMIT, warning -> {});
  }

  private static Rules read(List<SourceText> files) {
    List<YamlFields> layers =
        files.stream()
            .map(
                file ->
                    YamlFile.parse(file)
                        .fields(
                            "optimum_tolerance",
                            "exact_flows",
                            "false_alarms",
                            "circuit_band",
                            "suite_band",
                            "figures",
                            "runtime"))
            .toList();
    Map<String, List<YamlFields>> byFigure = new LinkedHashMap<>();
    for (YamlFields layer : layers) {
      for (YamlValue.Entry entry :
          layer.optional("figures").map(YamlValue::entries).orElse(List.of())) {
        byFigure
            .computeIfAbsent(entry.key().as(Rules::figureName), name -> new ArrayList<>(layers))
            .add(entry.value().fields("better", "circuit_band", "suite_band", "ignore"));
      }
    }
    Map<String, Figure> figures = new LinkedHashMap<>();
    Set<String> ignored = new HashSet<>();
    byFigure.forEach(
        (name, settings) -> {
          if (last(settings, "ignore")
              .map(value -> value.as(text -> choice(text, "true", "false")))
              .orElse(false)) {
            ignored.add(name);
          } else {
            figures.put(name, figure(settings));
          }
        });
    List<YamlFields> time =
        layers.stream()
            .flatMap(layer -> layer.optional("runtime").stream())
            .map(value -> value.fields("circuit_band", "suite_band", "floor", "gate"))
            .toList();
    YamlValue alarms = last(layers, "false_alarms").orElseThrow();
    double chance = alarms.as(Rules::share);
    if (chance <= 0 || chance >= 1) {
      throw alarms.error("false_alarms must lie between 0 and 100%");
    }
    return new Rules(
        last(layers, "optimum_tolerance").orElseThrow().as(Rules::share),
        last(layers, "exact_flows").orElseThrow().items().stream()
            .map(flow -> flow.text().replace(" ", ""))
            .collect(Collectors.toSet()),
        chance,
        figures,
        ignored,
        new RunTime(
            figure(time),
            (double) last(time, "floor").orElseThrow().as(Durations::parse).toMillis(),
            last(time, "gate").orElseThrow().as(text -> choice(text, "true", "false"))));
  }

  private static Figure figure(List<YamlFields> settings) {
    return new Figure(
        last(settings, "better")
            .map(value -> value.as(text -> choice(text, "lower", "higher")))
            .orElse(true),
        last(settings, "circuit_band").orElseThrow().as(Rules::share),
        last(settings, "suite_band").orElseThrow().as(Rules::share));
  }

  private static Optional<YamlValue> last(List<YamlFields> layers, String key) {
    return layers.stream()
        .flatMap(layer -> layer.optional(key).stream())
        .reduce((earlier, later) -> later);
  }

  private static String figureName(String text) {
    String name = text.toLowerCase(Locale.ROOT);
    if (!name.contains(".") && !Observation.COLUMNS.containsKey(name)) {
      throw new InputException(
          Spelling.unknown("column", text, Observation.COLUMNS.keySet())
              + " (a metric is written method.name)");
    }
    return name;
  }

  private static boolean choice(String text, String yes, String no) {
    if (!text.equalsIgnoreCase(yes) && !text.equalsIgnoreCase(no)) {
      throw new InputException(Spelling.unknown("value", text, List.of(yes, no)));
    }
    return text.equalsIgnoreCase(yes);
  }

  /** Reads {@code 5%} or {@code 0.05}. */
  private static double share(String text) {
    boolean percent = text.endsWith("%");
    double value =
        Decimals.parse(percent ? text.substring(0, text.length() - 1) : text).doubleValue();
    if (value < 0 || (!percent && value >= 1)) {
      throw new InputException(
          InputException.quote(text) + " is not a share; write it like 5% or 0.05");
    }
    return percent ? value / 100 : value;
  }
}
