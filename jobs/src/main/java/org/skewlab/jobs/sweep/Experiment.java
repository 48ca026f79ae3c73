package org.skewlab.jobs.sweep;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import org.skewlab.jobs.trial.CircuitInput;
import org.skewlab.jobs.trial.FileRef;
import org.skewlab.jobs.trial.Flow;
import org.skewlab.jobs.trial.KnownMethod;
import org.skewlab.jobs.trial.Trial;
import org.skewlab.method.DeclaredParameter;

/** A flow, and the grid of settings that it runs with on each of its circuits. */
public final class Experiment implements Serializable {
  private static final long serialVersionUID = 1;

  private final String name;
  private final List<String> flow;
  private final String build;
  private final Map<String, String> defaults;
  private final List<Axis> axes;
  private final List<CircuitInput> circuits;
  private final int points;
  private final Map<String, String> parameterTypes = new LinkedHashMap<>();
  private final List<String> metrics = new ArrayList<>();

  Experiment(String name, Flow flow, List<Axis> axes, List<CircuitInput> circuits) {
    this.circuits = circuits;
    this.name = name;
    this.flow = flow.names();
    this.build = flow.build();
    this.defaults = flow.defaults();
    this.axes = List.copyOf(axes);
    points = Grids.size(axes).intValueExact();
    for (DeclaredParameter parameter : flow.parameters()) {
      parameterTypes.put(
          parameter.key(),
          switch (parameter.kind()) {
            case WHOLE -> "bigint";
            case DECIMAL -> "double";
            case FLAG -> "boolean";
            case PERIOD, TEXT -> "string";
          });
    }
    parameterTypes.remove(Flow.SEED);
    for (KnownMethod<?> step : new LinkedHashSet<>(flow.steps())) {
      step.method()
          .metrics()
          .keySet()
          .forEach(metric -> metrics.add(step.method().name() + "." + metric));
    }
  }

  public String name() {
    return name;
  }

  public List<String> flow() {
    return flow;
  }

  public List<CircuitInput> circuits() {
    return circuits;
  }

  /** How many trials it runs on each circuit. */
  public int points() {
    return points;
  }

  /** The SQL type of each parameter but the seed. */
  public Map<String, String> parameterTypes() {
    return parameterTypes;
  }

  /** The metrics that the flow's methods declare. */
  public List<String> metrics() {
    return metrics;
  }

  String build() {
    return build;
  }

  Trial trial(CircuitInput circuit, int point, Map<String, FileRef> libraries) {
    Map<String, String> given = new HashMap<>();
    Grids.assign(axes, Grids.positions(axes, point), given);
    return Trial.of(circuit, flow, Flow.complete(defaults, given), libraries, build);
  }
}
