package org.skewlab.placement;

import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.skewlab.method.Budget;

/**
 * Finds positions with short wires and even density, which are not legal yet.
 *
 * <p>It keeps two placements, as Kim, Lee and Markov's SimPL does. In one the {@link Springs}
 * balance, and cells crowd. The other is that one after the {@link Spreader}. Each cell is anchored
 * to its spread position, more strongly in each round, until the two agree.
 */
final class GlobalPlacer {
  private static final int UNTANGLING_ROUNDS = 16;
  private static final int UNTANGLING_STEPS = 40;
  private static final double UNTANGLING_ANCHOR = 0.002;
  private static final int STEPS = 15;
  private static final double FIRST_ANCHOR = 0.02;
  private static final double LAST_ANCHOR = 1.2;
  private static final double GROWTH = 1.07;

  private static final int FILLING_ROUNDS = 5;

  private final Layout layout;
  private final Budget budget;
  private final Spreader spreader;
  private final Springs springs;
  private final double[] crowdedX;
  private final double[] crowdedY;

  GlobalPlacer(Layout layout, double density, Budget budget) {
    this.layout = layout;
    this.budget = budget;
    spreader = new Spreader(layout, density);
    springs = new Springs(layout, layout.movableCells);
    crowdedX = layout.x.clone();
    crowdedY = layout.y.clone();
  }

  /** Puts every movable cell anywhere. */
  void scatter(SplittableRandom random) {
    Floorplan plan = layout.plan;
    for (int cell : layout.movableCells) {
      int row = random.nextInt(plan.rows);
      layout.x[cell] = plan.x(row, 0) + random.nextDouble() * plan.sites * plan.siteWidth;
      layout.y[cell] = plan.y(row) + random.nextDouble() * plan.rowHeight;
    }
    spreader.spread();
    layout.settlePorts();
  }

  /** Puts the cells that have no given place among those that have. */
  void fillIn() {
    int[] unplaced =
        Arrays.stream(layout.movableCells)
            .filter(cell -> layout.givenSpot(cell).isEmpty())
            .toArray();
    Springs loose = new Springs(layout, withPorts(unplaced));
    for (int round = 0; unplaced.length > 0 && round < FILLING_ROUNDS; round++) {
      relax(loose, layout.x, layout.x.clone());
      relax(loose, layout.y, layout.y.clone());
    }
    layout.settlePorts();
  }

  /**
   * Finds the rough shape from scattered cells, by wire alone. At first all springs are alike and
   * ports are loose, so that each round smooths the positions, as in inverse iteration.
   */
  void untangle() {
    Springs loose = new Springs(layout, withPorts(layout.movableCells));
    for (int round = 0; round < UNTANGLING_ROUNDS; round++) {
      relax(loose, crowdedX, layout.x);
      relax(loose, crowdedY, layout.y);
      spread();
    }
  }

  /** Finishes with timing, which is looked at again before each round. */
  void converge(Weights weights) {
    for (double anchor = FIRST_ANCHOR; anchor < LAST_ANCHOR; anchor *= GROWTH) {
      weights.refresh();
      round(weights.ofNets, weights.pulls, weights.reach(), anchor);
    }
  }

  private int[] withPorts(int[] cells) {
    return IntStream.concat(Arrays.stream(cells), Arrays.stream(layout.movablePorts)).toArray();
  }

  private void relax(Springs loose, double[] positions, double[] anchors) {
    budget.checkDeadline();
    loose.connect(positions, layout.nets.shares, 2 * layout.plan.span());
    for (int object = 0; object < positions.length; object++) {
      loose.anchor(object, anchors[object], UNTANGLING_ANCHOR);
    }
    loose.solve(UNTANGLING_STEPS);
  }

  private void round(double[] netWeights, double[] pulls, double reach, double anchor) {
    budget.checkDeadline();
    for (boolean across : new boolean[] {true, false}) {
      double[] crowded = across ? crowdedX : crowdedY;
      double[] spread = across ? layout.x : layout.y;
      double source = across ? layout.source.x() : layout.source.y();
      for (int port : layout.movablePorts) {
        crowded[port] = spread[port];
      }
      springs.connect(crowded, netWeights, layout.plan.rowHeight);
      for (int cell : layout.movableCells) {
        springs.anchor(cell, spread[cell], anchor);
        if (cell < pulls.length && pulls[cell] != 0) {
          double away = spread[cell] - source;
          double step = pulls[cell] > 0 ? -Math.min(reach, Math.abs(away)) : reach;
          springs.anchor(cell, spread[cell] + (away < 0 ? -step : step), Math.abs(pulls[cell]));
        }
      }
      springs.solve(STEPS);
    }
    spread();
  }

  private void spread() {
    for (int cell : layout.movableCells) {
      layout.x[cell] = crowdedX[cell];
      layout.y[cell] = crowdedY[cell];
    }
    spreader.spread();
    layout.settlePorts();
  }
}
