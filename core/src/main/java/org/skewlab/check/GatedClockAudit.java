package org.skewlab.check;

import java.util.ArrayList;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.GatedClock;
import org.skewlab.dataflow.UnitLibrary;
import org.skewlab.exact.Rational;

/** Runs a gated clock step by step: every working unit must tick, at the power and skew claimed. */
final class GatedClockAudit {
  private final DataPath path;
  private final GatedClock clock;
  private final int steps;

  GatedClockAudit(DataPath path, GatedClock clock) {
    this.path = path;
    this.clock = clock;
    steps = path.steps().cycle();
  }

  Optional<String> fault() {
    return shapeFault().or(this::starvedUnit).or(this::claimFault);
  }

  private Optional<String> shapeFault() {
    int units = path.units().resources().size();
    List<Integer> widths = new ArrayList<>(List.of(units));
    for (int width = units; width > 1; width = (width + 1) / 2) {
      widths.add((width + 1) / 2);
    }
    if (!clock.levels().stream().map(List::size).toList().equals(widths)
        || !clock.leaves().stream()
            .sorted()
            .toList()
            .equals(IntStream.range(0, units).boxed().toList())) {
      return Optional.of("the clock gates are not a binary tree with each unit under one leaf");
    }
    for (int level = 0; level < widths.size(); level++) {
      for (int gate = 0; gate < widths.get(level); gate++) {
        for (int step : on(level, gate)) {
          boolean fed = level + 1 == widths.size() || on(level + 1, gate / 2).contains(step);
          if (step < 1 || step > steps || !fed) {
            return Optional.of("a clock gate is on in step " + step + ", when no clock reaches it");
          }
        }
      }
    }
    return Optional.empty();
  }

  private Optional<String> starvedUnit() {
    for (int operation = 0; operation < path.graph().size(); operation++) {
      int leaf = clock.leaves().indexOf(path.units().chosen().get(operation));
      for (int step = path.firstStep(operation); step <= path.lastStep(operation); step++) {
        if (!on(0, leaf).contains((step - 1) % steps + 1)) {
          return Optional.of(path.unit(operation).name() + " gets no clock in step " + step);
        }
      }
    }
    return Optional.empty();
  }

  private Optional<String> claimFault() {
    UnitLibrary.ClockGate gate = path.library().clockGate();
    Rational power = unitPower();
    for (List<Set<Integer>> level : clock.levels()) {
      for (Set<Integer> on : level) {
        long changes =
            IntStream.rangeClosed(1, steps)
                .filter(step -> on.contains(step) != on.contains(step % steps + 1))
                .count();
        power =
            power
                .plus(gate.power().times(Rational.of(on.size())))
                .plus(gate.transitionPower().times(Rational.of(changes)));
      }
    }
    LongSummaryStatistics wear = new LongSummaryStatistics();
    for (int leaf = 0; leaf < clock.leaves().size(); leaf++) {
      long ticks = 0;
      for (int level = 0; level < clock.levels().size(); level++) {
        ticks += on(level, leaf >> level).size();
      }
      wear.accept(ticks);
    }
    Rational skew = gate.aging().times(Rational.of(wear.getMax() - wear.getMin()));
    return power.equals(clock.power()) && skew.equals(clock.agingSkew())
        ? Optional.empty()
        : Optional.of(
            "the gated clock has power "
                + power.toDecimalString()
                + " and aging skew "
                + skew.toDecimalString()
                + ", which is not as claimed");
  }

  private Rational unitPower() {
    Rational power = Rational.ZERO;
    for (DataPath.Unit unit : path.units().resources()) {
      power = power.plus(unit.type().idlePower().times(Rational.of(steps)));
    }
    for (int operation = 0; operation < path.graph().size(); operation++) {
      DataPath.Unit unit = path.unit(operation);
      Rational extra = unit.type().power().minus(unit.type().idlePower());
      power = power.plus(extra.times(Rational.of(unit.type().cycles())));
    }
    return power;
  }

  private Set<Integer> on(int level, int gate) {
    return clock.levels().get(level).get(gate);
  }
}
