package org.skewlab.jobs.trial;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.library.Library;
import org.skewlab.method.DeclaredParameter;

/** A list of methods that can run in that order, and the parameters that it takes. */
public final class Flow {
  public static final String SEED = "seed";
  public static final String LIBRARIES = "libraries";
  public static final String UNIT_LIBRARY = "unit_library";
  public static final String UNITS = "units";
  static final String DELAY_MODEL = "delay_model";

  /** The shared parameters that mean nothing without libraries, and are then left out of rows. */
  private static final List<String> FOR_LIBRARIES =
      List.of("activity", "activity_model", "wire_capacitance");

  private final List<KnownMethod<?>> steps = new ArrayList<>();
  private final Map<String, DeclaredParameter> parameters = new LinkedHashMap<>();
  private final String build;

  /** Refuses a flow that can work on no circuit, naming what is missing. */
  public Flow(Methods methods, List<String> names) {
    if (names.isEmpty()) {
      throw new InputException("a flow needs at least one method, such as schedule");
    }
    sharedParameters().forEach(parameter -> parameters.put(parameter.key(), parameter));
    for (String name : names) {
      KnownMethod<?> step = methods.named(name);
      steps.add(step);
      step.parameters().forEach(parameter -> parameters.put(parameter.key(), parameter));
    }
    FlowOrder.check(methods, steps);
    build = methods.build(steps);
  }

  public static List<DeclaredParameter> sharedParameters() {
    return SharedParameters.DECLARATION.parameters();
  }

  /** The names in a value of the {@code libraries} parameter. */
  public static List<String> libraryNames(@Nullable String libraries) {
    if (libraries == null || libraries.equals(DeclaredParameter.NONE)) {
      return List.of();
    }
    return Arrays.stream(libraries.split(","))
        .map(String::strip)
        .filter(name -> !name.isEmpty())
        .toList();
  }

  /** Whether a name among the {@code libraries} is a file's, rather than a built-in library's. */
  public static boolean isLibraryFile(String name) {
    return !Library.builtInNames().contains(name);
  }

  /** Adds a suggestion to the failure to find a library's file, if a built-in name is close. */
  public static InputException missingLibrary(String name, InputException failure) {
    return name.contains(".") || name.contains("/")
        ? failure
        : new InputException(
            failure.getMessage()
                + " (as a built-in one: "
                + Spelling.unknown("library", name, Library.builtInNames())
                + ")");
  }

  /** Fills in the defaults. An optional parameter that is not set is left out. */
  public static SortedMap<String, String> complete(
      Map<String, String> defaults, Map<String, String> given) {
    SortedMap<String, String> settings = new TreeMap<>(defaults);
    settings.putAll(given);
    List<String> libraries = libraryNames(settings.remove(LIBRARIES));
    if (!libraries.isEmpty()) {
      settings.put(LIBRARIES, String.join(",", libraries));
      settings.put(DELAY_MODEL, given.getOrDefault(DELAY_MODEL, "library"));
    } else {
      for (String key : FOR_LIBRARIES) {
        settings.remove(key, defaults.get(key));
      }
    }
    settings
        .entrySet()
        .removeIf(
            setting ->
                setting.getValue().equals(DeclaredParameter.NONE)
                    && DeclaredParameter.NONE.equals(defaults.get(setting.getKey())));
    return settings;
  }

  public List<String> names() {
    return steps.stream().map(step -> step.method().name()).toList();
  }

  public List<KnownMethod<?>> steps() {
    return steps;
  }

  public String build() {
    return build;
  }

  public Collection<DeclaredParameter> parameters() {
    return parameters.values();
  }

  public Map<String, String> defaults() {
    Map<String, String> defaults = new HashMap<>();
    parameters.forEach((key, parameter) -> defaults.put(key, parameter.byDefault()));
    return defaults;
  }

  /** The parameter with this key, in any case, or an error with a suggestion. */
  public DeclaredParameter parameter(String key) {
    String typed = key.strip().toLowerCase(Locale.ROOT);
    DeclaredParameter parameter = parameters.get(typed);
    if (parameter != null) {
      return parameter;
    }
    List<String> withPrefix =
        parameters.keySet().stream().filter(known -> known.endsWith("." + typed)).toList();
    throw new InputException(
        withPrefix.isEmpty()
            ? Spelling.unknown("parameter", key, parameters.keySet())
            : "unknown parameter "
                + InputException.quote(key)
                + "; did you mean \""
                + withPrefix.get(0)
                + "\"?");
  }
}
