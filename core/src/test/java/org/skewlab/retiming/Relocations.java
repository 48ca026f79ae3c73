package org.skewlab.retiming;

import java.util.List;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.testing.Settings;

/** Runs the method for tests, and has the checker confirm every design that it returns. */
final class Relocations {
  private Relocations() {}

  static Result run(
      Design design,
      String period,
      RelocateMethod.Algorithm algorithm,
      RelocateMethod.Start start,
      double effort) {
    return run(
        design,
        new RelocateMethod.Parameters(
            TargetPeriod.parse(period), algorithm, start, Rational.ZERO, effort));
  }

  static Result run(Design design, RelocateMethod.Parameters parameters) {
    return Settings.run(new RelocateMethod(), design, parameters, Budget.unlimited(1));
  }

  static Result run(Design design, RelocateMethod.Algorithm algorithm) {
    return run(design, "lower-bound", algorithm, RelocateMethod.Start.AUTO, 1);
  }

  /** The search's view of a netlist, without initial values. */
  static Problem problem(Design design, Rational period) {
    Budget budget = Budget.unlimited(1);
    GateSubject subject = new GateSubject(design, false, true);
    RetimingGraph graph = subject.graph();
    Delays delays = subject.delays();
    long scale = Rational.commonDenominator(period);
    delays.scale(scale, Rational.ZERO);
    return new Problem(
        graph,
        delays,
        period.scaledBy(scale),
        new InitialState(graph, subject::function, budget),
        1,
        budget);
  }

  /** The rows of the register map, without its header. */
  static List<List<String>> map(Result result) {
    return result
        .files()
        .get("register-map.csv")
        .lines()
        .skip(1)
        .map(line -> List.of(line.split(",", -1)))
        .toList();
  }

  static Design design(Result result) {
    return result.design().orElseThrow(() -> new AssertionError(result.conflict()));
  }

  static Rational period(Result result) {
    return design(result).schedule().orElseThrow().period();
  }

  static int registers(Result result) {
    return design(result).circuit().registerCount();
  }
}
