package org.skewlab.jobs.trial;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.skewlab.method.Method;
import org.skewlab.method.Method.Kind;
import org.skewlab.method.Method.Part;

/** What methods take, need and supply, in the words of messages. */
public final class MethodTerms {
  /** The parts that a circuit's files and the shared parameters can bring. */
  static final Set<Part> FROM_INPUT = Set.of(Part.LIBRARIES, Part.PLACEMENT, Part.UNIT_LEAKAGE);

  /** The parts that a method would lose unless it knows of them. */
  static final List<Part> FRAGILE = List.of(Part.TREE, Part.CONTROL_SIGNALS);

  private MethodTerms() {}

  /** A sentence a line on where a method can stand in a flow. */
  public static List<String> describe(Method<?> method) {
    List<String> lines = new ArrayList<>(List.of("Takes " + kinds(method.takes()) + "."));
    if (!method.needs().isEmpty()) {
      boolean exempt =
          method.takes().contains(Kind.SINK_LIST) && FROM_INPUT.containsAll(method.needs());
      lines.add("Needs " + parts(method.needs()) + (exempt ? ", except on a sink list." : "."));
    }
    if (!method.supplies().isEmpty()) {
      boolean last = FRAGILE.stream().anyMatch(method.supplies()::contains);
      lines.add(
          "Supplies " + parts(method.supplies()) + (last ? ", and so comes last in a flow." : "."));
    }
    return lines;
  }

  static String of(Kind kind) {
    return switch (kind) {
      case NETLIST -> "a netlist";
      case PAIR_TABLE -> "a register-pair table";
      case SINK_LIST -> "a sink list";
      case DATA_FLOW_GRAPH -> "a data-flow graph";
    };
  }

  static String of(Part part) {
    return switch (part) {
      case LIBRARIES -> "libraries";
      case UNIT_LEAKAGE -> "leakage figures";
      case PLACEMENT -> "a placement";
      case SCHEDULE -> "a schedule";
      case TREE -> "a clock tree";
      case CONTROL_SIGNALS -> "control signals";
    };
  }

  static String kinds(Collection<Kind> kinds) {
    return listed(kinds.stream().sorted().map(MethodTerms::of).toList(), "or");
  }

  /** The names of the methods that pass a test, as alternatives. */
  static String methods(Methods methods, Predicate<Method<?>> test) {
    return listed(
        methods.all().stream()
            .filter(known -> test.test(known.method()))
            .map(known -> known.method().name())
            .toList(),
        "or");
  }

  private static String parts(Collection<Part> parts) {
    return listed(parts.stream().sorted().map(MethodTerms::of).toList(), "and");
  }

  private static String listed(List<String> words, String conjunction) {
    int last = words.size() - 1;
    return last < 1
        ? String.join("", words)
        : String.join(", ", words.subList(0, last)) + " " + conjunction + " " + words.get(last);
  }
}
