package org.skewlab.timing;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Path;
import java.util.Collection;
import java.util.Locale;
import java.util.OptionalDouble;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.VerboseMode;
import org.skewlab.design.DelayModel;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;

/** Times the engine beside a peer on the same constraint graphs, and compares their answers. */
final class KernelComparison {
  private static final long LP_LIMIT_MS = 30_000;

  /** A peer's time, and its answer unless it ran out of time. */
  private record Timed(double millis, OptionalDouble period) {}

  private KernelComparison() {}

  /** The argument is the compiled {@code cycle_ratio} program, or {@code GLOP} or {@code HIGHS}. */
  public static void main(String[] arguments) throws RunnerException, IOException {
    String peer = arguments[0];
    boolean lp = !peer.contains("/");
    OptionsBuilder options = new OptionsBuilder();
    options.include(MinimumPeriodBenchmark.class.getName()).verbosity(VerboseMode.SILENT);
    if (lp) {
      options.param("model", DelayModel.UNIT.name());
    }
    Collection<RunResult> results = new Runner(options.build()).run();
    System.out.println(
        "| circuit | delays | period | Skewlab, ms | peer, ms | ratio |\n"
            + "|---|---|---|---|---|---|");
    double logRatios = 0;
    for (RunResult result : results) {
      String circuit = result.getParams().getParam("circuit");
      DelayModel model = DelayModel.valueOf(result.getParams().getParam("model"));
      ConstraintGraph graph = MinimumPeriodBenchmark.graphOf(circuit, model);
      Rational period =
          ((ParametricSearch.Reached) ParametricSearch.least(graph, Budget.unlimited(0))).value();
      Timed other = lp ? linearProgram(graph, peer) : boost(graph, peer);
      double ours = result.getPrimaryResult().getScore();
      logRatios += Math.log(other.millis() / ours);
      String remark =
          other.period().isEmpty()
              ? " (unfinished)"
              : Math.abs(other.period().getAsDouble() - period.toDouble()) > 1e-4
                  ? " (answered " + other.period().getAsDouble() + ")"
                  : "";
      System.out.printf(
          Locale.ROOT,
          "| %s | %s | %s | %.2f | %.1f%s | %.1f |%n",
          Path.of(circuit).getFileName(),
          model,
          period,
          ours,
          other.millis(),
          remark,
          other.millis() / ours);
    }
    System.out.printf(
        Locale.ROOT, "geometric mean of the ratios: %.1f%n", Math.exp(logRatios / results.size()));
  }

  private static Timed boost(ConstraintGraph graph, String program) throws IOException {
    Process process =
        new ProcessBuilder(program).redirectError(ProcessBuilder.Redirect.INHERIT).start();
    try (Writer out = process.outputWriter()) {
      out.write(graph.shape.nodeCount() + "\n");
      for (int node = 0; node < graph.shape.nodeCount(); node++) {
        for (int edge = graph.shape.first[node]; edge < graph.shape.first[node + 1]; edge++) {
          out.write(
              node
                  + " "
                  + graph.shape.head[edge]
                  + " "
                  + -graph.weight[edge]
                  + " "
                  + graph.slope[edge]
                  + "\n");
        }
      }
    }
    String[] answer = process.inputReader().readLine().split(" ");
    return new Timed(
        Double.parseDouble(answer[0]), OptionalDouble.of(Double.parseDouble(answer[1])));
  }

  /** Times the solver alone, without building its model. */
  private static Timed linearProgram(ConstraintGraph graph, String solver) {
    Loader.loadNativeLibraries();
    MPSolver lp = MPSolver.createSolver(solver.equals("HIGHS") ? "HIGHS_LP" : solver);
    lp.setTimeLimit(LP_LIMIT_MS);
    if (solver.equals("HIGHS")) {
      lp.setSolverSpecificParametersAsString("output_flag=false");
    }
    MPVariable period = lp.makeNumVar(0, MPSolver.infinity(), "");
    MPVariable[] times =
        lp.makeNumVarArray(graph.shape.nodeCount(), -MPSolver.infinity(), MPSolver.infinity());
    for (int node = 0; node < times.length; node++) {
      for (int edge = graph.shape.first[node]; edge < graph.shape.first[node + 1]; edge++) {
        MPConstraint row = lp.makeConstraint(-MPSolver.infinity(), graph.weight[edge]);
        if (graph.shape.head[edge] != node) {
          row.setCoefficient(times[graph.shape.head[edge]], 1);
          row.setCoefficient(times[node], -1);
        }
        row.setCoefficient(period, -graph.slope[edge]);
      }
    }
    lp.objective().setCoefficient(period, 1);
    long start = System.nanoTime();
    boolean solved = false;
    try {
      solved = lp.solve() == MPSolver.ResultStatus.OPTIMAL;
    } catch (IllegalArgumentException e) {
      // At its time limit, HiGHS returns a status that OR-Tools' Java classes lack.
      if (System.nanoTime() - start < LP_LIMIT_MS * 1_000_000) {
        throw e;
      }
    }
    Timed timed =
        new Timed(
            (System.nanoTime() - start) / 1e6,
            solved ? OptionalDouble.of(period.solutionValue()) : OptionalDouble.empty());
    lp.delete();
    return timed;
  }
}
