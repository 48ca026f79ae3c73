package org.skewlab.pipeline;

import com.google.ortools.linearsolver.MPVariable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import org.skewlab.method.Budget;

/**
 * Solves a {@link TrimProgram}. SCIP takes a small one. A larger one is relaxed in GLOP: a
 * <em>dive</em> rounds the most decided registers and solves again until all are whole, and then
 * single registers <em>flip</em> where their reduced costs leave hope.
 */
final class ProgramSearch {
  /** The registers to remove, and a proven limit to what any choice saves. */
  record Answer(BitSet removed, double mostSaved) {}

  // The sizes that each solver takes at the usual effort.
  private static final int MOST_EXACT_REGISTERS = 60;
  private static final int MOST_EXACT_NETS = 1000;
  private static final int MOST_RELAXED_NETS = 10_000;

  /** SCIP's nodes, times the nets. */
  private static final double USUAL_BRANCHING = 1e5;

  private static final int ROUNDED_SHARE = 6;
  private static final int TIMINGS_A_SOLVE = 2;
  private static final double WHOLE = 1e-6;

  private final TrimProgram program;
  private final Budget budget;

  private ProgramSearch(TrimProgram program, Budget budget) {
    this.program = program;
    this.budget = budget;
  }

  /** Empty if the program is too large, or no solution is found. */
  static Optional<Answer> run(GatePipeline pipeline, Goal goal, Effort effort, Budget budget) {
    int nets = pipeline.netlist.netCount();
    double room = Math.sqrt(effort.factor);
    if (nets > MOST_RELAXED_NETS * room) {
      return Optional.empty();
    }
    boolean exact =
        nets <= MOST_EXACT_NETS * room && pipeline.count() <= MOST_EXACT_REGISTERS * room;
    try (TrimProgram program = new TrimProgram(pipeline, goal, exact)) {
      ProgramSearch search = new ProgramSearch(program, budget);
      return exact
          ? search.branch((long) Math.ceil(effort.factor * USUAL_BRANCHING / nets))
          : search.relax(effort);
    }
  }

  private Optional<Answer> branch(long nodes) {
    program.solver.setSolverSpecificParametersAsString(
        "misc/catchctrlc = FALSE\nseparating/maxroundsroot = 10\nlimits/totalnodes = " + nodes);
    return program.solve(budget)
        ? Optional.of(new Answer(program.choice(), program.solver.objective().bestBound()))
        : Optional.empty();
  }

  private Optional<Answer> relax(Effort effort) {
    // Without presolving, each solution starts from the last one's basis.
    program.solver.setSolverSpecificParametersAsString(
        "use_preprocessing:false use_scaling:false use_dual_simplex:true");
    if (!program.solve(budget)) {
      return Optional.empty();
    }
    double bound = program.solver.objective().value();
    return dive() ? Optional.of(new Answer(flip(effort), bound)) : Optional.empty();
  }

  private boolean dive() {
    while (true) {
      List<MPVariable> open =
          Arrays.stream(program.removed)
              .filter(register -> doubt(register) > WHOLE)
              .sorted(Comparator.comparingDouble(ProgramSearch::doubt))
              .toList();
      if (open.isEmpty()) {
        return true;
      }
      List<MPVariable> rounded = open.subList(0, 1 + open.size() / ROUNDED_SHARE);
      double[] values =
          rounded.stream().mapToDouble(register -> Math.rint(register.solutionValue())).toArray();
      for (int i = 0; i < values.length; i++) {
        rounded.get(i).setBounds(values[i], values[i]);
      }
      if (!program.solve(budget)) {
        // Keeping a register never does harm.
        rounded.forEach(register -> register.setBounds(0, 0));
        if (!program.solve(budget)) {
          return false;
        }
      }
    }
  }

  private BitSet flip(Effort effort) {
    BitSet choice = program.choice();
    double saved = program.solver.objective().value();
    int count = program.removed.length;
    for (int register = 0; register < count; register++) {
      fix(register, choice.get(register));
    }
    double[] slopes = program.solve(budget) ? slopes() : new double[count];
    for (int step = 0, idle = 0; idle < count && effort.isLeft(); step++, idle++) {
      int register = step % count;
      if ((choice.get(register) ? -slopes[register] : slopes[register]) > WHOLE) {
        effort.spendOnTiming(TIMINGS_A_SOLVE);
        fix(register, !choice.get(register));
        if (program.solve(budget) && program.solver.objective().value() > saved + WHOLE) {
          choice.flip(register);
          saved = program.solver.objective().value();
          slopes = slopes();
          idle = 0;
        } else {
          fix(register, choice.get(register));
        }
      }
    }
    return choice;
  }

  private double[] slopes() {
    return Arrays.stream(program.removed).mapToDouble(MPVariable::reducedCost).toArray();
  }

  private void fix(int register, boolean removed) {
    program.removed[register].setBounds(removed ? 1 : 0, removed ? 1 : 0);
  }

  private static double doubt(MPVariable register) {
    return Math.abs(register.solutionValue() - Math.rint(register.solutionValue()));
  }
}
