package org.skewlab.method;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skewlab.design.Design;

/** What a method returns: a design, or the reason why none meets the request, with its figures. */
public final class Result {
  private final @Nullable Design design;
  private final @Nullable String conflict;
  private final boolean optimal;
  private final Map<String, Double> metrics;
  private final Map<String, String> details;
  private final Map<String, String> files;
  private final List<String> warnings;

  private Result(
      @Nullable Design design,
      @Nullable String conflict,
      boolean optimal,
      Map<String, Double> metrics,
      Map<String, String> details,
      Map<String, String> files,
      List<String> warnings) {
    this.warnings = List.copyOf(warnings);
    this.files = Map.copyOf(files);
    this.design = design;
    this.conflict = conflict;
    this.optimal = optimal;
    this.metrics = Map.copyOf(metrics);
    this.details = Map.copyOf(details);
  }

  /** A design that is not claimed to be the best possible. */
  public static Result solved(Design design) {
    return new Result(design, null, false, Map.of(), Map.of(), Map.of(), List.of());
  }

  /** A design that a tight cycle or a solver's closed gap proves to be the best possible. */
  public static Result optimal(Design design) {
    return new Result(design, null, true, Map.of(), Map.of(), Map.of(), List.of());
  }

  /** No design was found that meets the request. The reason should say if that is no proof. */
  public static Result infeasible(String conflict) {
    return new Result(null, conflict, false, Map.of(), Map.of(), Map.of(), List.of());
  }

  /**
   * The method made this design, and no schedule works for it. That is infeasible, unless the
   * flow's next method mends it.
   */
  public static Result unschedulable(Design design, String conflict) {
    return new Result(design, conflict, false, Map.of(), Map.of(), Map.of(), List.of());
  }

  /** The same result with these figures, named without the method's prefix. */
  public Result withMetrics(Map<String, Double> metrics) {
    return new Result(design, conflict, optimal, metrics, details, files, warnings);
  }

  /** The same result with these findings that are not numbers, named likewise. */
  public Result withDetails(Map<String, String> details) {
    return new Result(design, conflict, optimal, metrics, details, files, warnings);
  }

  /**
   * The same result with these texts by file name, which {@code --emit} writes beside the design. A
   * name is letters, digits and hyphens, and then an extension.
   */
  public Result withFiles(Map<String, String> files) {
    for (String name : files.keySet()) {
      if (!name.matches("[\\w-]+\\.\\w+")) {
        throw new IllegalArgumentException(name + " is not a plain file name");
      }
    }
    return new Result(design, conflict, optimal, metrics, details, files, warnings);
  }

  /** The same result with these warnings for the user, a line each. */
  public Result withWarnings(List<String> warnings) {
    return new Result(design, conflict, optimal, metrics, details, files, warnings);
  }

  /** The new design; empty if the request is infeasible. */
  public Optional<Design> design() {
    return conflict == null ? passedOn() : Optional.empty();
  }

  /** The design for the flow's next method, which may be {@link #unschedulable}. */
  public Optional<Design> passedOn() {
    return Optional.ofNullable(design);
  }

  /** Why the request is infeasible; empty if there is a design. */
  public Optional<String> conflict() {
    return Optional.ofNullable(conflict);
  }

  public boolean isOptimal() {
    return optimal;
  }

  public Map<String, Double> metrics() {
    return metrics;
  }

  public Map<String, String> details() {
    return details;
  }

  public Map<String, String> files() {
    return files;
  }

  public List<String> warnings() {
    return warnings;
  }
}
