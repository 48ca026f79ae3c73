package org.skewlab.synthesis;

import java.util.Set;
import org.skewlab.dataflow.DataPath;
import org.skewlab.design.Design;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Result;

/** A method that takes a data path, and returns one with a clock schedule. */
abstract class DataPathMethod<P extends Record> implements Method<P> {
  private final String name;
  private final Class<P> parameters;
  private final String summary;

  DataPathMethod(String name, Class<P> parameters, String summary) {
    this.name = name;
    this.parameters = parameters;
    this.summary = summary;
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public String summary() {
    return summary;
  }

  @Override
  public Class<P> parameters() {
    return parameters;
  }

  @Override
  public Set<Kind> takes() {
    return Set.of(Kind.DATA_FLOW_GRAPH);
  }

  @Override
  public Set<Part> supplies() {
    return Set.of(Part.SCHEDULE);
  }

  @Override
  public Result run(Design design, P settings, Budget budget) {
    if (!(design.circuit() instanceof DataPath path)) {
      throw new InputException(name + " works on data-flow graphs; give it a .dot file");
    }
    // A method that supplies control signals replaces any that were there.
    if (!supplies().contains(Part.CONTROL_SIGNALS)) {
      path.requireImplicitSteering();
    }
    return solve(design, path, settings, budget);
  }

  abstract Result solve(Design design, DataPath path, P settings, Budget budget);
}
