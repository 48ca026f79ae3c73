package org.skewlab.sizing;

import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.library.Cell;
import org.skewlab.library.Substitute;
import org.skewlab.method.Budget;
import org.skewlab.power.CellPower;
import org.skewlab.power.Power;

/** What is minimised, as a cost for each cell that each instance may take. */
final class Costs {
  /**
   * A cost that is linear in the leakage, the energy of a cycle, and a price for each cell.
   *
   * @param perLeakage for each mW
   * @param perEnergy for each pJ
   */
  record Objective(double perLeakage, double perEnergy, ToDoubleFunction<Cell> price) {
    static final Objective LEAKAGE = new Objective(1, 0, cell -> 0);

    /** The power in mW at a period. Without a period there is no dynamic power. */
    static Objective power(Rational period) {
      return new Objective(1, period.signum() == 0 ? 0 : 1 / period.toDouble(), cell -> 0);
    }

    static Objective prices(ToDoubleFunction<Cell> price) {
      return new Objective(0, 0, price);
    }

    double of(Power power) {
      return perLeakage * power.leakage()
          + perEnergy * (power.internalEnergy() + power.switchingEnergy());
    }
  }

  /**
   * By instance and choice, with the charging of the cell's own pins. A barred choice has infinity.
   */
  final double[][] table;

  /** What the wires and ports add to the sum of the table's entries. */
  double rest;

  private final Design design;
  private final Timer timer;
  private final Budget budget;
  private final double[] energyPerLoad;
  private Objective objective = Objective.prices(cell -> 0);
  private @Nullable CellPower power;

  Costs(Design design, Timer timer, Budget budget) {
    this.design = design;
    this.timer = timer;
    this.budget = budget;
    table = new double[timer.choices.length][];
    Arrays.setAll(table, instance -> new double[timer.choiceCount(instance)]);
    energyPerLoad = new double[timer.netlist.netCount()];
  }

  Objective objective() {
    return objective;
  }

  /** Fills the table for the present slews and loads. */
  void aim(Objective wanted) {
    aim(wanted, timer);
  }

  /** Fills the table with what each choice costs at least, in these surroundings. */
  void aim(Objective wanted, CellPower.Surroundings around) {
    objective = wanted;
    rest = 0;
    for (int instance = 0; instance < table.length; instance++) {
      budget.checkDeadline();
      for (int choice = 0; choice < table[instance].length; choice++) {
        if (Double.isFinite(table[instance][choice])) {
          table[instance][choice] = inside(instance, choice, around);
        }
      }
    }
    for (int net = 0; objective.perEnergy > 0 && net < energyPerLoad.length; net++) {
      double perLoad = objective.perEnergy * energyPerLoad[net];
      int lane = timer.load(net, true, 0) > timer.load(net, false, 0) ? 1 : 0;
      rest += perLoad * timer.model.load(net * timer.lanes + lane, 0);
      for (int pin : timer.pinsOnNet[net]) {
        double[] costs = table[pin / Timer.PINS];
        for (int choice = 0; choice < costs.length; choice++) {
          costs[choice] +=
              perLoad * timer.model.pinLoad(pin / Timer.PINS, choice, pin % Timer.PINS, lane);
        }
      }
    }
  }

  /** Rules a choice out for good. */
  void bar(int instance, int choice) {
    table[instance][choice] = Double.POSITIVE_INFINITY;
  }

  /** The cost of the present cells according to the table. */
  double sum() {
    double sum = rest;
    for (int instance = 0; instance < table.length; instance++) {
      sum += table[instance][timer.choices[instance]];
    }
    return sum;
  }

  /** The true cost of the present cells. */
  double total() {
    double total = 0;
    for (int instance = 0; instance < table.length; instance++) {
      total += inside(instance, timer.choices[instance], timer);
    }
    for (int net = 0; net < energyPerLoad.length; net++) {
      total +=
          objective.perEnergy
              * energyPerLoad[net]
              * Math.max(timer.load(net, false, 0), timer.load(net, true, 0));
    }
    return total;
  }

  /** What another choice costs more than the present one. */
  double change(int instance, int choice) {
    return table[instance][choice] - table[instance][timer.choices[instance]];
  }

  /**
   * The size of a usual step between an instance's choices: from the cheapest to the middle one.
   */
  double spread(int instance) {
    double[] sorted = Arrays.stream(table[instance]).filter(Double::isFinite).sorted().toArray();
    double middle = sorted[sorted.length / 2] - sorted[0];
    return middle > 0 ? middle : sorted[sorted.length - 1] - sorted[0];
  }

  /** The sum of the spreads, or 1 if no choice costs more than another. */
  double spread() {
    double sum = IntStream.range(0, table.length).mapToDouble(this::spread).sum();
    return sum > 0 ? sum : 1;
  }

  private double inside(int instance, int choice, CellPower.Surroundings around) {
    Substitute substitute = timer.model.choices(instance).get(choice);
    double price = objective.price.applyAsDouble(substitute.cell());
    if (objective.perLeakage == 0 && objective.perEnergy == 0) {
      return price;
    }
    return price + objective.of(power().of(instance, substitute.aligned().get(0), around));
  }

  private CellPower power() {
    if (power == null) {
      power = new CellPower(design.cells().orElseThrow(), design.conditions().stimulus());
      for (int net = 0; net < energyPerLoad.length; net++) {
        for (int pin : timer.pinsOnNet[net]) {
          if (timer.netlist.cell(pin / Timer.PINS).pins().get(pin % Timer.PINS).output()) {
            energyPerLoad[net] = power.energyPerLoad(pin / Timer.PINS, pin % Timer.PINS);
          }
        }
      }
    }
    return power;
  }
}
