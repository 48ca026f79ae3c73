package org.skewlab.jobs.regression;

import java.util.List;
import java.util.Map;
import org.skewlab.jobs.trial.Status;
import org.skewlab.jobs.trial.TrialRow;

/** Makes rows for the gate's tests. */
final class Rows {
  private Rows() {}

  static TrialRow row(
      String circuit,
      long seed,
      Status status,
      boolean optimal,
      Double wirelength,
      Map<String, String> params,
      Map<String, Double> metrics,
      double runtimeMs) {
    return new TrialRow(
        "run",
        "layout",
        circuit + "-" + seed,
        "build",
        circuit,
        circuit,
        "place",
        params,
        seed,
        status,
        status == Status.OK ? null : "<why> & \u0007",
        optimal,
        null,
        null,
        null,
        null,
        null,
        null,
        null,
        wirelength,
        null,
        null,
        null,
        null,
        metrics,
        Map.of(),
        runtimeMs);
  }

  static TrialRow heuristic(String circuit, long seed, double wirelength) {
    return row(circuit, seed, Status.OK, false, wirelength, Map.of(), Map.of(), 10);
  }

  static Comparison compare(List<TrialRow> base, List<TrialRow> candidate, Rules rules) {
    return new Gate(new Pairing(base.stream(), candidate.stream()), rules).judge();
  }
}
