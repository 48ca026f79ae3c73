package org.skewlab.jobs.trial;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.skewlab.check.Checker;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Result;
import org.skewlab.timing.PeriodBounds;

/** Runs trials: reads the circuit, applies each method, and has the checker judge the result. */
public final class TrialRunner {
  /**
   * A trial's row and, if the checker passed it, its design.
   *
   * @param files the texts that the methods have made, by file name
   * @param badInput whether the trial failed because its files could not be read
   * @param warnings all that readers and methods warned of, where the row keeps only the first
   */
  public record Outcome(
      TrialRow row,
      Optional<Design> design,
      Map<String, String> files,
      boolean badInput,
      List<String> warnings) {}

  /** The state after some steps of a flow: the last step's result, and all steps' figures. */
  private record Progress(
      Result last,
      boolean optimal,
      Map<String, Double> metrics,
      Map<String, String> details,
      Map<String, String> files,
      List<String> warnings,
      long nanos) {}

  private final Methods methods;
  private final DesignLoader loader;
  private final Memo memo;

  public TrialRunner(Methods methods, FileRef.Source files, Memo memo) {
    this.methods = methods;
    this.loader = new DesignLoader(files, memo);
    this.memo = memo;
  }

  /** Runs a trial. Every failure becomes its row, but for running out of memory. */
  public Outcome run(Trial trial, Duration timeout) {
    RowDraft draft = new RowDraft(trial);
    Budget budget = Budget.of(timeout, trial.seed());
    long start = System.nanoTime();
    try {
      TrialRow row = attempt(trial, budget, draft);
      return new Outcome(
          row, Optional.ofNullable(draft.checked), draft.files, false, draft.warnings);
    } catch (Budget.Expired e) {
      draft.runtimeMs = millis(System.nanoTime() - start);
      return new Outcome(
          draft.end(Status.TIMEOUT, timeoutMessage(timeout)),
          Optional.empty(),
          Map.of(),
          false,
          draft.warnings);
    } catch (Exception | StackOverflowError | LinkageError | AssertionError e) {
      boolean badInput = draft.input == null && e instanceof InputException;
      draft.checked = null;
      draft.optimal = null;
      return new Outcome(
          draft.end(Status.ERROR, explain(e)),
          Optional.empty(),
          Map.of(),
          badInput,
          draft.warnings);
    }
  }

  public static String timeoutMessage(Duration timeout) {
    return "not finished within the timeout of "
        + BigDecimal.valueOf(timeout.toMillis(), 3).stripTrailingZeros().toPlainString()
        + " s";
  }

  private TrialRow attempt(Trial trial, Budget budget, RowDraft draft) {
    LoadedDesign input = loader.load(trial, budget);
    draft.input = input;
    draft.metrics.putAll(input.metrics());
    draft.warnings.addAll(input.warnings());
    Progress progress =
        new Progress(
            Result.solved(input.design()), true, Map.of(), Map.of(), Map.of(), List.of(), 0);
    for (int step = 1; step <= trial.flow().size() && canRun(trial, step, progress); step++) {
      progress = shared(trial, step, progress, budget);
    }
    draft.metrics.putAll(progress.metrics());
    draft.details.putAll(progress.details());
    // First, since a row keeps only so many.
    draft.warnings.addAll(0, progress.warnings());
    draft.runtimeMs = millis(progress.nanos());
    if (progress.last().design().isEmpty()) {
      return draft.end(Status.INFEASIBLE, progress.last().conflict().orElseThrow());
    }
    long start = System.nanoTime();
    Design design = scheduled(progress.last().design().get(), budget);
    Optional<String> fault = Checker.fault(design);
    draft.runtimeMs = millis(progress.nanos() + System.nanoTime() - start);
    if (fault.isPresent()) {
      return draft.end(Status.INVALID, "the checker refused the design: " + fault.get());
    }
    draft.checked = design;
    draft.files = progress.files();
    draft.optimal = progress.optimal();
    return draft.end(Status.OK, null);
  }

  /** A design for which no schedule works goes on only to a method that makes its own. */
  private boolean canRun(Trial trial, int step, Progress before) {
    Method<?> method = methods.named(trial.flow().get(step - 1)).method();
    return before.last().design().isPresent()
        || (before.last().passedOn().isPresent()
            && MethodTerms.FROM_INPUT.containsAll(method.needs())
            && method.supplies().contains(Method.Part.SCHEDULE));
  }

  /** Applies a step, or recalls it if it is not the last and another trial has done the same. */
  private Progress shared(Trial trial, int step, Progress before, Budget budget) {
    Supplier<Progress> apply =
        () -> apply(methods.named(trial.flow().get(step - 1)), trial, before, budget);
    if (step == trial.flow().size()) {
      return apply.get();
    }
    return memo.get(
        trial.identityAfter(step),
        Progress.class,
        apply,
        after -> after.last().passedOn().map(design -> DesignLoader.bytesOf(design)).orElse(0L));
  }

  private Progress apply(KnownMethod<?> step, Trial trial, Progress before, Budget budget) {
    long start = System.nanoTime();
    Design design = before.last().passedOn().orElseThrow();
    Optional<String> misfit =
        Admission.wrongKind(methods, step.method(), trial, Survey.kindOf(design.circuit()));
    if (misfit.isPresent()) {
      throw new InputException(misfit.get());
    }
    Result result = step.run(design, trial.params(), budget);
    budget.checkDeadline();
    String prefix = step.method().name() + ".";
    Map<String, String> files = new TreeMap<>(before.files());
    files.putAll(result.files());
    return new Progress(
        result,
        before.optimal() && result.isOptimal(),
        extended(before.metrics(), prefix, result.metrics()),
        extended(before.details(), prefix, result.details()),
        files,
        Stream.concat(before.warnings().stream(), result.warnings().stream()).distinct().toList(),
        before.nanos() + System.nanoTime() - start);
  }

  /** A method that runs twice in a flow replaces its earlier figures. */
  private static <V> Map<String, V> extended(
      Map<String, V> earlier, String prefix, Map<String, V> added) {
    Map<String, V> all = new HashMap<>(earlier);
    all.keySet().removeIf(key -> key.startsWith(prefix));
    added.forEach((key, value) -> all.put(prefix + key, value));
    return all;
  }

  /** A flow that leaves no schedule is judged with all registers ticking together. */
  private static Design scheduled(Design design, Budget budget) {
    if (design.schedule().isPresent()) {
      return design;
    }
    return design.withSchedule(
        Schedule.of(
            PeriodBounds.of(design, budget).zeroSkew(), 1, new long[design.clockPoints().count()]));
  }

  private static String explain(Throwable failure) {
    if (failure instanceof InputException) {
      return String.valueOf(failure.getMessage());
    }
    if (failure instanceof ArithmeticException
        && String.valueOf(failure.getMessage()).matches(".*(overflow|out of long range).*")) {
      return "exact arithmetic overflowed 64 bits; give the delays, the period and the deviation"
          + " fewer decimal places";
    }
    // No frame is named: the JVM drops stack traces in hot code, and rows must not depend on that.
    return failure + (failure.getCause() == null ? "" : "; caused by " + failure.getCause());
  }

  private static double millis(long nanos) {
    return Math.round(nanos / 1e3) / 1e3;
  }
}
