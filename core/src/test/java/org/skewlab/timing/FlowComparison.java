package org.skewlab.timing;

import com.google.ortools.Loader;
import com.google.ortools.graph.MinCostFlow;
import com.google.ortools.graph.MinCostFlowBase;
import java.util.List;
import java.util.Locale;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.generate.Generators;
import org.skewlab.method.Budget;
import org.skewlab.testing.Circuits;

/**
 * Times {@link NetworkSimplex} beside OR-Tools' solver, on the least-skew networks of pipelines.
 */
final class FlowComparison {
  private FlowComparison() {}

  public static void main(String[] arguments) {
    Loader.loadNativeLibraries();
    Budget budget = Budget.unlimited(0);
    System.out.println("| circuit | arcs | Skewlab, ms | OR-Tools, ms |\n|---|---|---|---|");
    for (int stages : List.of(50, 100, 200)) {
      TimingConstraints constraints =
          TimingConstraints.of(
              Circuits.design(Generators.adder("adder", 2 * stages, stages)), Tolerance.NONE);
      Rational period = ((MinimumPeriod.Found) MinimumPeriod.of(constraints, budget)).period();
      FlowNetwork network =
          new BindingConstraints(constraints, constraints.at(period, Rational.ZERO).values, budget)
              .network;
      MinCostFlow peer = new MinCostFlow();
      for (int arc = 0; arc < network.tails.size(); arc++) {
        peer.addArcWithCapacityAndUnitCost(
            network.tails.getInt(arc),
            network.heads.getInt(arc),
            Math.min(network.capacities.getInt(arc), 2L * network.nodeCount()),
            network.costs.getLong(arc));
      }
      long start = System.nanoTime();
      NetworkSimplex.potentials(network, budget);
      long between = System.nanoTime();
      MinCostFlowBase.Status status = peer.solve();
      System.out.printf(
          Locale.ROOT,
          "| adder of %d stages | %d | %d | %d (%s) |%n",
          stages,
          network.tails.size(),
          (between - start) / 1_000_000,
          (System.nanoTime() - between) / 1_000_000,
          status);
      peer.delete();
    }
  }
}
