package org.skewlab.jobs.trial;

import java.util.List;
import java.util.Map;
import org.skewlab.design.Design;
import org.skewlab.method.Budget;
import org.skewlab.method.DeclaredParameter;
import org.skewlab.method.Method;
import org.skewlab.method.ParameterRecord;
import org.skewlab.method.Result;

/** A method that was found, with its parameters' declarations. */
public final class KnownMethod<P extends Record> {
  private final Method<P> method;
  private final ParameterRecord<P> declaration;

  KnownMethod(Method<P> method) {
    this.method = method;
    declaration = new ParameterRecord<>(method.name() + ".", method.parameters());
  }

  public Method<P> method() {
    return method;
  }

  public List<DeclaredParameter> parameters() {
    return declaration.parameters();
  }

  Result run(Design design, Map<String, String> settings, Budget budget) {
    return method.run(design, declaration.bind(settings), budget);
  }
}
