package org.skewlab.jobs.trial;

import java.util.EnumSet;
import java.util.Optional;
import java.util.Set;
import org.skewlab.design.DelayModel;
import org.skewlab.method.Method;
import org.skewlab.method.Method.Kind;
import org.skewlab.method.Method.Part;

/**
 * Decides, before a trial runs, whether its circuit and shared parameters give the flow what it
 * takes and needs. A circuit that cannot be read is admitted, so that its own row reports that.
 */
public final class Admission {
  /** The only parameters that a verdict depends on. */
  public static final Set<String> PARAMETERS =
      Set.of(Flow.LIBRARIES, Flow.DELAY_MODEL, Flow.UNIT_LIBRARY);

  private final Methods methods;
  private final Survey survey;

  public Admission(Methods methods, FileRef.Source files) {
    this.methods = methods;
    survey = new Survey(files);
  }

  /** What the trial lacks and what to do about it, or empty if it may run. */
  public Optional<String> refusal(Trial trial) {
    return survey
        .kind(trial.circuit())
        .flatMap(kind -> flowFault(trial, kind).or(() -> DesignLoader.misfit(trial)))
        .filter(reason -> survey.isReadable(trial.circuit()));
  }

  /** Why a method cannot take a trial's circuit, which is of this kind. */
  static Optional<String> wrongKind(Methods methods, Method<?> method, Trial trial, Kind kind) {
    if (method.takes().contains(kind)) {
      return Optional.empty();
    }
    return Optional.of(
        "%s takes %s, but %s is %s; choose another circuit, or run %s on this one"
            .formatted(
                method.name(),
                MethodTerms.kinds(method.takes()),
                trial.circuit().netlist().name(),
                MethodTerms.of(kind),
                MethodTerms.methods(methods, other -> other.takes().contains(kind))));
  }

  private Optional<String> flowFault(Trial trial, Kind kind) {
    Set<Part> supplied = EnumSet.noneOf(Part.class);
    Optional<String> fault = Optional.empty();
    for (String name : trial.flow()) {
      Method<?> method = methods.named(name).method();
      fault = fault.or(() -> wrongKind(methods, method, trial, kind));
      for (Part part : Part.values()) {
        if (method.needs().contains(part) && !supplied.contains(part)) {
          fault = fault.or(() -> lack(method, part, trial, kind));
        }
      }
      supplied.addAll(method.supplies());
    }
    return fault;
  }

  /** Why the input does not bring a part that no earlier method has supplied. */
  private Optional<String> lack(Method<?> method, Part part, Trial trial, Kind kind) {
    String needs = method.name() + " needs " + MethodTerms.of(part);
    String file = trial.circuit().netlist().name();
    if (kind == Kind.SINK_LIST && part != Part.UNIT_LEAKAGE) {
      return Optional.empty();
    } else if (kind != (part == Part.UNIT_LEAKAGE ? Kind.DATA_FLOW_GRAPH : Kind.NETLIST)) {
      return Optional.of(
          "%s, but %s is %s, which has none; choose another circuit"
              .formatted(needs, file, MethodTerms.of(kind)));
    } else if (part == Part.UNIT_LEAKAGE) {
      return survey.lacksLeakage(trial)
          ? Optional.of(needs + "; use a unit_library that has them, such as power-gating")
          : Optional.empty();
    } else if (part == Part.PLACEMENT) {
      return survey.lacksPlacement(trial)
          ? Optional.of(
              FlowOrder.missing(methods, method, part) + ", or give a placed DEF file for " + file)
          : Optional.empty();
    }
    SharedParameters shared = SharedParameters.DECLARATION.bind(trial.params());
    if (shared.libraries().isEmpty()) {
      return Optional.of(
          needs + "; set libraries to Liberty files, or to a built-in library such as generic-svt");
    }
    return shared.delayModel() == DelayModel.LIBRARY
        ? Optional.empty()
        : Optional.of(needs + " and their delays; remove delay_model, or set it to library");
  }
}
