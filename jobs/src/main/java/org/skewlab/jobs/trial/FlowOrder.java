package org.skewlab.jobs.trial;

import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.skewlab.input.InputException;
import org.skewlab.method.Method;
import org.skewlab.method.Method.Part;

/** Refuses an order of methods that can work on no circuit; {@link Admission} judges the rest. */
final class FlowOrder {
  private FlowOrder() {}

  static void check(Methods methods, List<KnownMethod<?>> steps) {
    Map<Part, String> suppliers = new EnumMap<>(Part.class);
    for (int position = 0; position < steps.size(); position++) {
      Method<?> method = steps.get(position).method();
      steps.subList(0, position).forEach(earlier -> requireCommonKind(earlier.method(), method));
      for (Part part : Part.values()) {
        if (method.needs().contains(part)
            && !suppliers.containsKey(part)
            && !MethodTerms.FROM_INPUT.contains(part)) {
          throw new InputException(missing(methods, method, part));
        }
      }
      for (Part part : MethodTerms.FRAGILE) {
        if (suppliers.containsKey(part)
            && !method.needs().contains(part)
            && !method.supplies().contains(part)) {
          throw new InputException(
              "%s would lose %s that %s made; put %1$s earlier in the flow, and %3$s last"
                  .formatted(
                      method.name(),
                      MethodTerms.of(part).replaceFirst("^(a )?", "the "),
                      suppliers.get(part)));
        }
      }
      method.supplies().forEach(part -> suppliers.put(part, method.name()));
    }
  }

  /** Says that a method lacks a part, and which method to put before it. */
  static String missing(Methods methods, Method<?> method, Part part) {
    // Nearly every method supplies a schedule, and this one suits most circuits.
    String suppliers =
        part == Part.SCHEDULE
            ? "schedule"
            : MethodTerms.methods(methods, other -> other.supplies().contains(part));
    return "%s needs %s; put %s before it in the flow"
        .formatted(method.name(), MethodTerms.of(part), suppliers);
  }

  private static void requireCommonKind(Method<?> first, Method<?> second) {
    if (Collections.disjoint(first.takes(), second.takes())) {
      throw new InputException(
          "%s takes %s and %s takes %s, so no circuit suits both; put them in separate flows"
              .formatted(
                  first.name(),
                  MethodTerms.kinds(first.takes()),
                  second.name(),
                  MethodTerms.kinds(second.takes())));
    }
  }
}
