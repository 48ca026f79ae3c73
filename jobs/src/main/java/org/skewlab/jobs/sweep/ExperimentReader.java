package org.skewlab.jobs.sweep;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.skewlab.input.Decimals;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.trial.Admission;
import org.skewlab.jobs.trial.CircuitInput;
import org.skewlab.jobs.trial.FileRef;
import org.skewlab.jobs.trial.Flow;
import org.skewlab.jobs.trial.Methods;
import org.skewlab.jobs.trial.Trial;
import org.skewlab.jobs.yaml.YamlFields;
import org.skewlab.jobs.yaml.YamlValue;
import org.skewlab.method.DeclaredParameter;

/** Reads one entry of a sweep file's {@code experiments}. */
final class ExperimentReader {
  private static final Pattern NAME =
      Pattern.compile("[\\p{L}\\p{N}_][\\p{L}\\p{M}\\p{N}_ .+-]{0,99}");
  private static final Set<String> TABLES = Set.of("trials", "runs");

  /**
   * Enough to tell an odd circuit from a flow that suits none. A refusal may parse a whole file.
   */
  private static final int CIRCUITS_TRIED = 5;

  private final YamlValue entry;
  private final YamlFields fields;
  private final Flow flow;
  private final AxisReader values;
  private final Set<String> given = new HashSet<>();
  private List<Axis> axes = new ArrayList<>();

  ExperimentReader(YamlValue entry, Methods methods, CircuitFinder libraries) {
    this.entry = entry;
    fields = entry.fields("name", "circuits", "flow", "params", "grid", "zip", "exclude", "sample");
    YamlValue steps = fields.required("flow");
    List<String> names =
        steps.items().stream().flatMap(step -> Arrays.stream(step.text().split(","))).toList();
    flow = steps.blamed(() -> new Flow(methods, names));
    values = new AxisReader(fields.optional("sample").isPresent(), libraries);
  }

  Optional<YamlValue> ownCircuits() {
    return fields.optional("circuits");
  }

  Experiment read(List<CircuitInput> inputs, Admission admission, Map<String, FileRef> libraries) {
    int circuits = inputs.size();
    String name =
        fields
            .optional("name")
            .map(value -> value.as(ExperimentReader::viewName))
            .orElse(String.join("_", flow.names()).replace('-', '_'));
    for (YamlValue.Entry axis : entriesOf("grid")) {
      axes.add(distinct(values.axis(claim(axis.key()), axis.value()), axis.value()));
    }
    for (YamlValue group : fields.optional("zip").map(YamlValue::items).orElse(List.of())) {
      axes.add(distinct(zip(group), group));
    }
    List<Axis> fixed = new ArrayList<>();
    for (YamlValue.Entry setting : entriesOf("params")) {
      DeclaredParameter parameter = claim(setting.key());
      fixed.add(
          new Axis.Listed(
              List.of(parameter.key()),
              List.of(List.of(values.value(parameter, setting.value())))));
    }
    fields.optional("exclude").ifPresent(this::exclude);
    fields.optional("sample").ifPresent(sample -> sample(sample, circuits));
    fixed.addAll(axes);
    BigInteger trials = Grids.size(fixed).multiply(BigInteger.valueOf(circuits));
    if (trials.compareTo(BigInteger.valueOf(Plan.MOST_TRIALS)) > 0) {
      throw entry.error(Plan.tooMany(trials));
    }
    admit(inputs, Grids.settingsOf(fixed, Admission.PARAMETERS), admission, libraries);
    return new Experiment(name, flow, fixed, inputs);
  }

  /** Refuses the experiment if any of its trials lacks what the flow takes or needs. */
  private void admit(
      List<CircuitInput> inputs,
      List<Map<String, String>> settings,
      Admission admission,
      Map<String, FileRef> libraries) {
    for (Map<String, String> setting : settings) {
      SortedMap<String, String> complete = Flow.complete(flow.defaults(), setting);
      Function<CircuitInput, Optional<String>> refusal =
          input ->
              admission.refusal(Trial.of(input, flow.names(), complete, libraries, flow.build()));
      Optional<String> reason = inputs.stream().map(refusal).flatMap(Optional::stream).findFirst();
      if (reason.isPresent()) {
        String point =
            settings.size() > 1 ? "at the grid's point " + new TreeMap<>(setting) + ", " : "";
        String advice =
            inputs.stream().limit(CIRCUITS_TRIED).map(refusal).anyMatch(Optional::isEmpty)
                ? ". Other circuits suit this flow: narrow `circuits`, or give this experiment its"
                    + " own"
                : "";
        throw fields.required("flow").error(point + reason.get() + advice);
      }
    }
  }

  private static String viewName(String name) {
    if (!NAME.matcher(name).matches() || TABLES.contains(name.toLowerCase(Locale.ROOT))) {
      throw new InputException(
          InputException.quote(name)
              + " cannot name an experiment's SQL view; use up to 100 letters, digits, spaces and _"
              + " . + -, and neither trials nor runs");
    }
    return name;
  }

  private List<YamlValue.Entry> entriesOf(String key) {
    return fields.optional(key).map(YamlValue::entries).orElse(List.of());
  }

  private DeclaredParameter claim(YamlValue key) {
    DeclaredParameter parameter = key.as(flow::parameter);
    if (!given.add(parameter.key())) {
      throw key.error(parameter.key() + " is set twice among params, grid and zip; keep one");
    }
    return parameter;
  }

  /** A value that is listed twice would run the same trials twice, and skew every mean. */
  private static Axis distinct(Axis axis, YamlValue place) {
    boolean listed =
        axis instanceof Axis.Listed
            || (axis instanceof Axis.Zipped zipped
                && zipped.axes().stream().allMatch(Axis.Listed.class::isInstance));
    Set<Map<String, String>> seen = new HashSet<>();
    for (int position = 0; listed && position < axis.size(); position++) {
      Map<String, String> settings = new TreeMap<>();
      axis.assign(position, settings);
      if (!seen.add(settings)) {
        throw place.error(settings + " is listed twice; remove one");
      }
    }
    return axis;
  }

  private Axis zip(YamlValue group) {
    List<Axis> together = new ArrayList<>();
    for (YamlValue.Entry column : group.entries()) {
      Axis axis = values.axis(claim(column.key()), column.value());
      if (!together.isEmpty() && axis.size() != together.get(0).size()) {
        throw column
            .key()
            .error(
                "zipped axes must be equally long, but "
                    + axis.keys().get(0)
                    + " has "
                    + axis.size()
                    + " values and "
                    + together.get(0).keys().get(0)
                    + " has "
                    + together.get(0).size());
      }
      together.add(axis);
    }
    if (together.isEmpty()) {
      throw group.error("zip needs parameters to advance together");
    }
    return new Axis.Zipped(together);
  }

  private void exclude(YamlValue list) {
    Set<String> swept =
        axes.stream().flatMap(axis -> axis.keys().stream()).collect(Collectors.toSet());
    Set<String> named = new HashSet<>();
    Map<YamlValue, Map<String, Set<String>>> rules = new LinkedHashMap<>();
    for (YamlValue rule : list.items()) {
      Map<String, Set<String>> conditions = new HashMap<>();
      for (YamlValue.Entry condition : rule.entries()) {
        DeclaredParameter parameter = condition.key().as(flow::parameter);
        if (!swept.contains(parameter.key())) {
          throw condition
              .key()
              .error(
                  parameter.key()
                      + " is not an axis of this grid, so it cannot exclude part of it");
        }
        conditions.put(
            parameter.key(),
            condition.value().items().stream()
                .map(item -> values.value(parameter, item))
                .collect(Collectors.toSet()));
        named.add(parameter.key());
      }
      rules.put(rule, conditions);
    }
    if (rules.isEmpty()) {
      return;
    }
    Set<YamlValue> idle = new LinkedHashSet<>(rules.keySet());
    Predicate<Map<String, String>> excluded =
        point -> {
          List<YamlValue> matching =
              rules.entrySet().stream()
                  .filter(
                      rule ->
                          rule.getValue().entrySet().stream()
                              .allMatch(
                                  condition ->
                                      condition.getValue().contains(point.get(condition.getKey()))))
                  .map(Map.Entry::getKey)
                  .toList();
          matching.forEach(idle::remove);
          return !matching.isEmpty();
        };
    axes = list.blamed(() -> Grids.without(axes, named, excluded));
    idle.forEach(rule -> rule.warn("this exclusion matches no point of the grid"));
  }

  private void sample(YamlValue sample, int circuits) {
    YamlFields options = sample.fields("method", "trials", "seed");
    Grids.Sampler sampler =
        options
            .optional("method")
            .map(method -> method.as(ExperimentReader::sampler))
            .orElse(Grids.Sampler.SOBOL);
    long seed = options.optional("seed").map(value -> value.as(ExperimentReader::whole)).orElse(1L);
    long points = options.required("trials").as(ExperimentReader::whole) / circuits;
    if (points < 1) {
      throw sample.error(
          "the budget of trials is shared by all "
              + circuits
              + " circuits, so it must be at least that");
    }
    axes =
        sample.blamed(
            () -> Grids.sample(axes, (int) Math.min(points, Plan.MOST_TRIALS), sampler, seed));
  }

  private static Grids.Sampler sampler(String name) {
    return switch (name.toLowerCase(Locale.ROOT)) {
      case "random" -> Grids.Sampler.RANDOM;
      case "sobol" -> Grids.Sampler.SOBOL;
      default ->
          throw new InputException(
              Spelling.unknown("sampling method", name, List.of("random", "sobol")));
    };
  }

  private static long whole(String text) {
    try {
      return Decimals.parse(text).longValueExact();
    } catch (ArithmeticException e) {
      throw new InputException(InputException.quote(text) + " is not a whole number");
    }
  }
}
