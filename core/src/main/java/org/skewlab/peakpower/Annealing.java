package org.skewlab.peakpower;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.skewlab.method.Budget;
import org.skewlab.peakpower.CutPeakPowerMethod.Objective;
import org.skewlab.timing.TimingSteps;

/**
 * Simulated annealing over the schedules, on coarser waves.
 *
 * <p>It goes where the paper's stages stop, in two ways. A register may leave its range and drag
 * along those that stand in its way. And the peak is replaced by a high norm of the wave, so that
 * lowering one of several equal peaks counts as a gain.
 */
final class Annealing {
  private static final int FEWEST_SAMPLES = 150;
  private static final int LEVELS = 60;
  private static final double LAST_TEMPERATURE = 3e-4;
  private static final int MOST_DRAGGED = 100;
  private static final double FLATNESS = 0.05;

  private final WaveSum sum;
  private final TimingSteps room;
  private final Objective objective;
  private final Budget budget;
  private final SplittableRandom random;
  private final int[] movable;
  private final double[] trial;

  // The move under trial: the points and the steps that they came from.
  private final IntArrayList moved = new IntArrayList();
  private final int[] cameFrom;
  private final boolean[] hasMoved;
  private final IntArrayList pushing = new IntArrayList();

  private double cost;
  private long work;

  Annealing(WaveSum fine, Objective objective, Budget budget) {
    this.objective = objective;
    this.budget = budget;
    room = fine.room;
    random = new SplittableRandom(budget.seed());
    float[][] waves = new float[fine.waves.length][];
    int joined = samplesToJoin(fine);
    Arrays.setAll(waves, point -> coarse(fine.waves[point], joined));
    sum =
        new WaveSum(room, fine.samplesPerStep / joined, waves, coarse(fine.fixed, joined))
            .at(fine.steps);
    movable = IntStream.range(0, waves.length).filter(p -> room.least(p) < room.most(p)).toArray();
    trial = new double[sum.total.length];
    cameFrom = new int[waves.length];
    hasMoved = new boolean[waves.length];
  }

  /** The best steps found within this many operations on samples and constraints. */
  int[] run(long mostWork) {
    int[] best = sum.steps.clone();
    cost = cost(sum.total);
    if (movable.length == 0 || !(cost > 0)) {
      return best;
    }
    double bestCost = cost;
    double first = typicalLoss();
    for (int level = 0; level < LEVELS; level++) {
      double temperature = first * StrictMath.pow(LAST_TEMPERATURE, (double) level / (LEVELS - 1));
      for (int count = 0; work < mostWork / LEVELS * (level + 1); count++) {
        if (count % 1024 == 0) {
          budget.checkDeadline();
        }
        double tried = propose();
        settle(tried <= cost - temperature * StrictMath.log(1 - random.nextDouble()), tried);
        if (cost < bestCost) {
          bestCost = cost;
          System.arraycopy(sum.steps, 0, best, 0, best.length);
        }
      }
    }
    return best;
  }

  /** The mean loss of the moves that lose. */
  private double typicalLoss() {
    double loss = 0;
    int losers = 0;
    for (int i = 0; i < 1000; i++) {
      double tried = propose();
      if (tried > cost && tried < Double.POSITIVE_INFINITY) {
        loss += tried - cost;
        losers++;
      }
      settle(false, tried);
    }
    return loss / Math.max(1, losers);
  }

  /** Makes a random move, and returns its cost; infinity if it cannot be made. */
  private double propose() {
    int point = movable[random.nextInt(movable.length)];
    // Every scale of distance is as likely as any other.
    int distance = (int) StrictMath.pow(sum.stepsPerPeriod(), random.nextDouble());
    boolean later = random.nextBoolean();
    work += 50;
    if (!drag(point, sum.steps[point] + (later ? distance : -distance), later)) {
      return Double.POSITIVE_INFINITY;
    }
    System.arraycopy(sum.total, 0, trial, 0, trial.length);
    for (int i = 0; i < moved.size(); i++) {
      int each = moved.getInt(i);
      sum.accumulate(trial, each, cameFrom[each], -1);
      sum.accumulate(trial, each, sum.steps[each], 1);
    }
    work += (2L * moved.size() + 1) * trial.length;
    return cost(trial);
  }

  /** Moves a point, and all others as little as their constraints then demand. */
  private boolean drag(int first, int step, boolean later) {
    int sign = later ? 1 : -1;
    int mostDragged = random.nextInt(8) == 0 ? MOST_DRAGGED : 4;
    pushing.clear();
    boolean possible = move(first, step);
    for (int next = 0; possible && next < pushing.size(); next++) {
      int point = pushing.getInt(next);
      int count = room.neighbourCount(point, later);
      int i = 0;
      for (; possible && i < count; i++) {
        int other = room.neighbour(point, later, i);
        int needed = sum.steps[point] - sign * room.room(point, later, i);
        if (sign * (needed - sum.steps[other]) > 0) {
          possible = moved.size() < mostDragged && move(other, needed);
        }
      }
      work += 2L * i;
    }
    return possible;
  }

  private boolean move(int point, int step) {
    if (step < room.least(point) || step > room.most(point)) {
      return false;
    }
    if (!hasMoved[point]) {
      hasMoved[point] = true;
      cameFrom[point] = sum.steps[point];
      moved.add(point);
    }
    sum.steps[point] = step;
    pushing.add(point);
    return true;
  }

  private void settle(boolean keep, double tried) {
    for (int i = 0; i < moved.size(); i++) {
      int point = moved.getInt(i);
      hasMoved[point] = false;
      sum.steps[point] = keep ? sum.steps[point] : cameFrom[point];
    }
    moved.clear();
    if (keep) {
      cost = tried;
      System.arraycopy(trial, 0, sum.total, 0, trial.length);
    }
  }

  /**
   * The 2-norm for the variance, since the mean never changes. For the peak it is the 32-norm, with
   * a little of the 2-norm to flatten the rest where one register's wave alone makes the peak.
   */
  private double cost(double[] wave) {
    double squares = 0;
    double powers = 0;
    for (double power : wave) {
      double raised = power * power;
      squares += raised;
      raised *= raised;
      raised *= raised;
      raised *= raised;
      powers += raised * raised;
    }
    double spread = Math.sqrt(squares / wave.length);
    return objective == Objective.VARIANCE
        ? spread
        : Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(Math.sqrt(powers))))) + FLATNESS * spread;
  }

  private static int samplesToJoin(WaveSum fine) {
    int joined = fine.samplesPerStep;
    while (joined > 1
        && (fine.samplesPerStep % joined != 0 || fine.total.length / joined < FEWEST_SAMPLES)) {
      joined--;
    }
    return joined;
  }

  private static float[] coarse(float[] wave, int joined) {
    float[] means = new float[wave.length / joined];
    for (int time = 0; time < wave.length; time++) {
      means[time / joined] += wave[time] / joined;
    }
    return means;
  }
}
