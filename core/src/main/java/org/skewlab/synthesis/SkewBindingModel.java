package org.skewlab.synthesis;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.IntVar;
import com.google.ortools.sat.LinearExpr;
import java.util.Arrays;
import java.util.List;
import org.skewlab.netlist.PairTable;
import org.skewlab.solver.ExactSearch;

/**
 * The exact model of Huang, Cheng, Nieh and Yu (2006) at one period: a value has a clock timing,
 * which is its register's. Timings are whole numbers, which loses nothing at a fixed period.
 */
final class SkewBindingModel {
  private final RegisterModel binding;

  SkewBindingModel(Lifetimes lifetimes, PairTable unshared, SkewWindows windows, int registers) {
    binding = new RegisterModel(lifetimes, registers);
    CpModel model = binding.model;
    long longest = unshared.pairs().stream().mapToLong(PairTable.Pair::max).max().orElse(0);
    long span = Math.multiplyExact(longest * (registers + 1), windows.tick);
    IntVar[] timing = new IntVar[windows.ports + 1];
    Arrays.setAll(
        timing,
        point ->
            model.newIntVar(
                Math.max(windows.earliest(point), Math.min(-span, windows.latest(point))),
                Math.min(windows.latest(point), Math.max(span, windows.earliest(point))),
                ""));
    for (PairTable.Pair pair : unshared.pairs()) {
      model.addLinearConstraint(
          LinearExpr.newBuilder().add(timing[pair.to()]).addTerm(timing[pair.from()], -1),
          -windows.setupRoom(pair),
          windows.holdRoom(pair));
    }
    List<Integer> founders = binding.breakSymmetry();
    for (int register = 0; register < registers; register++) {
      boolean founded = register < founders.size();
      IntVar clock = founded ? timing[founders.get(register)] : model.newIntVar(-span, span, "");
      for (int value = 0; value < lifetimes.count; value++) {
        if (founded && !windows.canShare(value, founders.get(register))) {
          model.addBoolAnd(List.of(binding.in[value][register].not()));
        } else {
          model.addEquality(timing[value], clock).onlyEnforceIf(binding.in[value][register]);
        }
      }
    }
  }

  ExactSearch.Answer solve(ExactSearch search, double share) {
    return search.solve(binding.model, share, tuning -> tuning.setLinearizationLevel(0));
  }

  int[] registers(ExactSearch.Answer answer) {
    return binding.registers(answer);
  }
}
