package org.skewlab.retiming;

import static org.assertj.core.api.Assertions.assertThat;

import org.skewlab.check.Checker;
import org.skewlab.design.Design;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;

/** Runs the method for tests, and has the checker confirm every design that it returns. */
final class Relocations {
  private Relocations() {}

  static Result run(
      Design design,
      String period,
      RelocateMethod.Algorithm algorithm,
      RelocateMethod.Start start,
      double effort) {
    RelocateMethod method = new RelocateMethod();
    Result result =
        method.run(
            design,
            new RelocateMethod.Parameters(TargetPeriod.parse(period), algorithm, start, effort),
            Budget.unlimited(1));
    result.design().ifPresent(relocated -> assertThat(Checker.fault(relocated)).isEmpty());
    assertThat(method.metrics().keySet()).containsAll(result.metrics().keySet());
    return result;
  }

  static Result run(Design design, RelocateMethod.Algorithm algorithm) {
    return run(design, "lower-bound", algorithm, RelocateMethod.Start.AUTO, 1);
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
