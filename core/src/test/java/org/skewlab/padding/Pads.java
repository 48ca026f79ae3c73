package org.skewlab.padding;

import java.time.Duration;
import org.skewlab.design.Design;
import org.skewlab.design.Tolerance;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.padding.PadMethod.Algorithm;
import org.skewlab.testing.Settings;

/** Runs the method for tests, and has the checker confirm every design that it returns. */
final class Pads {
  private Pads() {}

  static Result toBound(Design design, Algorithm algorithm) {
    return to(design, "lower-bound", algorithm, Tolerance.NONE);
  }

  static Result to(Design design, String period, Algorithm algorithm, Tolerance tolerance) {
    return run(design, parameters(period, algorithm, tolerance));
  }

  static PadMethod.Parameters parameters(String period, Algorithm algorithm, Tolerance tolerance) {
    return new PadMethod.Parameters(
        TargetPeriod.parse(period),
        algorithm,
        0.25,
        true,
        tolerance.deviation(),
        tolerance.periodRange());
  }

  static Result run(Design design, PadMethod.Parameters parameters) {
    return Settings.run(new PadMethod(), design, parameters, Budget.of(Duration.ofSeconds(30), 0));
  }

  static double inserted(Result result) {
    return result.metrics().get("inserted_delay");
  }
}
