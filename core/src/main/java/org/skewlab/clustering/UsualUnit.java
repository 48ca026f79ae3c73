package org.skewlab.clustering;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.OptionalDouble;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.library.Cell;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;
import org.skewlab.timing.PeriodBounds;

/** The unit delay where none is given: as in the paper, about that of a loaded clock buffer. */
final class UsualUnit {
  /** A buffer's load in clock pins: 64 of them, and as much again for their wire. */
  private static final int PINS = 128;

  /** The paper's unit is 0.6 ns of a period of 12. */
  private static final int UNITS_A_PERIOD = 20;

  private static final MathContext ONE_DIGIT = new MathContext(1, RoundingMode.CEILING);

  private UsualUnit() {}

  static Rational of(Design design, Budget budget) {
    if (design.timeUnit().equals("gate")) {
      return Rational.ONE;
    }
    double delay =
        design
            .cells()
            .map(UsualUnit::bufferDelay)
            .orElse(OptionalDouble.empty())
            .orElseGet(
                () -> PeriodBounds.of(design, budget).zeroSkew().toDouble() / UNITS_A_PERIOD);
    return delay > 0 ? Rational.of(BigDecimal.valueOf(delay).round(ONE_DIGIT)) : Rational.ONE;
  }

  private static OptionalDouble bufferDelay(TimedCells cells) {
    CellNetlist netlist = cells.netlist();
    if (netlist.registerCount() == 0) {
      return OptionalDouble.empty();
    }
    Cell register = netlist.cell(0);
    double load = PINS * register.pins().get(register.storage().clock()).rise().max();
    return netlist.libraries().buffers().stream()
        .mapToDouble(
            buffer ->
                buffer.arcs().stream()
                    .mapToDouble(arc -> arc.delay().at(arc.slew().at(0, load), load))
                    .max()
                    .orElseThrow())
        .min();
  }
}
