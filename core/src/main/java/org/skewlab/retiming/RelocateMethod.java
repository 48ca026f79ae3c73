package org.skewlab.retiming;

import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;
import org.skewlab.method.Method;
import org.skewlab.method.Parameter;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;

/**
 * Moves registers across gates until a clock schedule meets a target period, and then saves as many
 * of them as it can.
 *
 * <p>After Kohira and Takahashi, "A fast gate-level register relocation method for circuit size
 * reduction in general-synchronous framework" (2008). The phases are: turn the netlist into a graph
 * with registers on its edges; reach the period; save registers; work out initial values; rebuild
 * the netlist and schedule it.
 */
public final class RelocateMethod implements Method<RelocateMethod.Parameters> {
  /** How the registers' places are found. */
  enum Algorithm {
    BEST,
    P_CR,
    PS_CR,
    EXACT,
    ZERO_SKEW
  }

  /** Whether the relocated circuit must start like the original. */
  enum Start {
    AUTO,
    PRESERVE,
    IGNORE
  }

  /** The method's parameters. */
  record Parameters(
      @Parameter(
              byDefault = "lower-bound",
              meaning =
                  "The period to reach. lower-bound itself asks for the shortest that can be"
                      + " reached.")
          TargetPeriod period,
      @Parameter(
              byDefault = "best",
              meaning =
                  "best: minimum-cost flows and cutting planes, in windows if the circuit is large."
                      + " p-cr: cone relocation for the period. ps-cr: then for fewer registers."
                      + " exact: cutting planes on the whole circuit. zero-skew: classic retiming,"
                      + " with no skew.")
          Algorithm algorithm,
      @Parameter(
              byDefault = "auto",
              meaning =
                  "preserve: compute equivalent initial values, and make no move that has none."
                      + " ignore: move freely. auto: preserve if the netlist has initial or reset"
                      + " values.")
          Start initialState,
      @Parameter(
              byDefault = "0",
              min = "0",
              max = "1",
              meaning =
                  "Every delay may be off by up to this fraction of itself. Named periods grow with"
                      + " it.")
          Rational deviation,
      @Parameter(
              byDefault = "1",
              min = "0.01",
              max = "1000",
              meaning = "Multiplies the work that best and exact may do.")
          double effort) {

    Parameters with(Algorithm other) {
      return new Parameters(period, other, initialState, deviation, effort);
    }

    Tolerance tolerance() {
      return new Tolerance(deviation, Rational.ZERO);
    }

    Optional<Rational> maxSkew() {
      return algorithm == Algorithm.ZERO_SKEW ? Optional.of(Rational.ZERO) : Optional.empty();
    }
  }

  @Override
  public String name() {
    return "relocate";
  }

  @Override
  public String summary() {
    return "Moves registers across gates to reach a period with skew, using as few as it can.";
  }

  @Override
  public Class<Parameters> parameters() {
    return Parameters.class;
  }

  @Override
  public SortedMap<String, String> metrics() {
    return new TreeMap<>(
        Map.of(
            "target_period", "The period that was asked for.",
            "period_gap", "clock_period less the target.",
            "registers_before", "How many registers the method was given.",
            "register_bound",
                "The fewest registers of any relocation at any period, by minimum-cost flow.",
            "register_gap", "The registers less that bound.",
            "fixed_registers", "How many registers had to stay put.",
            "moved_gates", "How many gate outputs registers have crossed."));
  }

  @Override
  public Set<Kind> takes() {
    return Set.of(Kind.NETLIST);
  }

  @Override
  public Set<Part> supplies() {
    return Set.of(Part.SCHEDULE);
  }

  @Override
  public Result run(Design design, Parameters parameters, Budget budget) {
    if (!(design.circuit() instanceof Netlist || design.circuit() instanceof CellNetlist)) {
      throw new InputException(
          "relocate moves registers across the gates of a netlist, and this circuit has none");
    }
    return new Relocation(design, parameters, budget).run();
  }
}
