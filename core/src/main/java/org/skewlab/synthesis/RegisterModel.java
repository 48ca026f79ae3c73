package org.skewlab.synthesis;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.Literal;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import org.skewlab.solver.ExactSearch;

/** What all exact models of register binding share: one register a value, one value a step. */
final class RegisterModel {
  /** Beyond this many literals, presolve alone takes longer than the usual effort. */
  private static final int MOST_LITERALS = 25_000;

  final CpModel model = ExactSearch.newModel();

  /** Whether a value is in a register. */
  final Literal[][] in;

  final int registers;

  private final Lifetimes lifetimes;

  RegisterModel(Lifetimes lifetimes, int registers) {
    this.lifetimes = lifetimes;
    this.registers = registers;
    in = new Literal[lifetimes.count][];
    Arrays.setAll(in, value -> ExactSearch.oneOf(model, registers));
    for (List<Integer> alive : new LinkedHashSet<>(lifetimes.alive())) {
      for (int register = 0; register < registers; register++) {
        int column = register;
        model.addAtMostOne(alive.stream().map(value -> in[value][column]).toList());
      }
    }
  }

  /** Whether the model is worth building; more effort allows a larger one. */
  static boolean fits(Lifetimes lifetimes, int registers, double effort) {
    return (long) lifetimes.count * registers <= MOST_LITERALS * effort / 10;
  }

  /** Forbids pairs that do not overlap, but still cannot share. */
  void keepApart(ValuePairs conflict) {
    for (int value = 0; value < in.length; value++) {
      for (int other = value + 1; other < in.length; other++) {
        if (!lifetimes.overlap(value, other) && conflict.holds(value, other)) {
          for (int register = 0; register < registers; register++) {
            model.addImplication(in[value][register], in[other][register].not());
          }
        }
      }
    }
  }

  /**
   * Where registers are alike, numbers them: the busiest step's values take the first ones, and the
   * rest are opened in turn.
   */
  List<Integer> breakSymmetry() {
    List<Integer> busiest = lifetimes.busiest();
    for (int register = 0; register < busiest.size(); register++) {
      model.addBoolAnd(List.of(in[busiest.get(register)][register]));
    }
    for (int register = busiest.size() + 1; register < registers; register++) {
      Literal opened = model.falseLiteral();
      for (Literal[] value : in) {
        model.addImplication(value[register], opened);
        Literal since = model.newBoolVar("");
        model.addBoolOr(List.of(since.not(), opened, value[register - 1]));
        opened = since;
      }
    }
    return busiest;
  }

  int[] registers(ExactSearch.Answer answer) {
    return Arrays.stream(in).mapToInt(answer::choice).toArray();
  }
}
