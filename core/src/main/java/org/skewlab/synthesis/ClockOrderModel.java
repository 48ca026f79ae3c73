package org.skewlab.synthesis;

import com.google.ortools.sat.CpModel;
import com.google.ortools.sat.Literal;
import java.util.BitSet;
import java.util.List;
import org.skewlab.solver.ExactSearch;

/**
 * The exact model of Inoue, Kaneko and Iwagaki for a given number of registers, which tick in the
 * order of their numbers. The paper compares sums of register numbers; literals for "at least this
 * register" say the same, and propagate.
 */
final class ClockOrderModel {
  private final RegisterModel binding;
  private final CpModel model;

  /** Whether a value's register has this number or a higher one. */
  private final Literal[][] from;

  ClockOrderModel(Hazards hazards, BitSet[] before, int registers) {
    Lifetimes lifetimes = hazards.lifetimes;
    binding = new RegisterModel(lifetimes, registers);
    model = binding.model;
    from = new Literal[lifetimes.count][registers + 1];
    for (int value = 0; value < lifetimes.count; value++) {
      addLadder(value, registers);
    }
    binding.keepApart(hazards::conflict);
    for (int value = 0; value < lifetimes.count; value++) {
      for (int operand : hazards.tightOperands[value]) {
        int gap = before[value].get(operand) ? 1 : 0;
        for (int register = 0; register < registers; register++) {
          model.addImplication(from[operand][register], from[value][register + gap]);
        }
      }
      for (int heir : hazards.heirs[value]) {
        if (heir == value || !hazards.conflict(value, heir)) {
          addHandOver(value, heir, hazards.lastReaders[value]);
        }
      }
    }
  }

  private void addLadder(int value, int registers) {
    Literal[] ladder = from[value];
    for (int register = 0; register <= registers; register++) {
      ladder[register] =
          register == 0
              ? model.trueLiteral()
              : register == registers ? model.falseLiteral() : model.newBoolVar("");
    }
    for (int register = 0; register < registers; register++) {
      Literal in = binding.in[value][register];
      model.addImplication(ladder[register + 1], ladder[register]);
      model.addBoolAnd(List.of(ladder[register], ladder[register + 1].not())).onlyEnforceIf(in);
      model.addBoolOr(List.of(in, ladder[register].not(), ladder[register + 1]));
    }
  }

  /** If the heir takes the value's register, the value's other last readers tick earlier. */
  private void addHandOver(int value, int heir, int[] readers) {
    for (int reader : readers) {
      for (int register = 0; reader != heir && register < binding.registers; register++) {
        model.addBoolOr(
            List.of(
                binding.in[value][register].not(),
                binding.in[heir][register].not(),
                from[reader][register].not()));
      }
    }
  }

  ExactSearch.Answer solve(ExactSearch search) {
    return search.solve(model, 1, tuning -> tuning.setLinearizationLevel(0));
  }

  int[] registers(ExactSearch.Answer answer) {
    return binding.registers(answer);
  }
}
