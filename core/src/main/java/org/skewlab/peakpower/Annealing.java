package org.skewlab.peakpower;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.skewlab.method.Budget;
import org.skewlab.timing.TimingSteps;

/**
 * Simulated annealing over the schedules.
 *
 * <p>It goes where the paper's stages stop: a register may leave its range, and drag along those
 * that stand in its way.
 */
final class Annealing {
  private static final int LEVELS = 60;
  private static final double LAST_TEMPERATURE = 3e-4;
  private static final int MOST_DRAGGED = 100;

  private final TimingSteps room;
  private final int stepsPerPeriod;
  private final int[] steps;
  private final List<WaveNorm> norms;
  private final Budget budget;
  private final SplittableRandom random;
  private final int[] movable;

  // The move under trial: the points and the steps that they came from.
  private final IntArrayList moved = new IntArrayList();
  private final int[] cameFrom;
  private final boolean[] hasMoved;
  private final IntArrayList pushing = new IntArrayList();

  private double cost;
  private long work;

  /** Minimises the sum of the norms, which must have their points at the steps of the start. */
  Annealing(WaveSum start, List<WaveNorm> norms, Budget budget) {
    this.norms = norms;
    this.budget = budget;
    room = start.room;
    stepsPerPeriod = start.stepsPerPeriod();
    steps = start.steps.clone();
    random = new SplittableRandom(budget.seed());
    movable = IntStream.range(0, steps.length).filter(p -> room.least(p) < room.most(p)).toArray();
    cameFrom = new int[steps.length];
    hasMoved = new boolean[steps.length];
  }

  /**
   * The best steps found within this many operations on samples and constraints.
   *
   * @param heat the first temperature, as a share of a typical loss
   */
  int[] run(long mostWork, double heat) {
    int[] best = steps.clone();
    cost = sumOfNorms();
    if (movable.length == 0 || !(cost > 0)) {
      return best;
    }
    double bestCost = cost;
    double first = heat * typicalLoss();
    for (int level = 0; level < LEVELS; level++) {
      double temperature =
          first * StrictMath.pow(LAST_TEMPERATURE / heat, (double) level / (LEVELS - 1));
      for (int count = 0; spent() < mostWork / LEVELS * (level + 1); count++) {
        if (count % 1024 == 0) {
          budget.checkDeadline();
        }
        double tried = propose();
        settle(tried <= cost - temperature * StrictMath.log(1 - random.nextDouble()), tried);
        if (cost < bestCost) {
          bestCost = cost;
          System.arraycopy(steps, 0, best, 0, best.length);
        }
      }
    }
    return best;
  }

  private double sumOfNorms() {
    double sum = 0;
    for (WaveNorm norm : norms) {
      sum += norm.cost();
    }
    return sum;
  }

  private long spent() {
    long sum = work;
    for (WaveNorm norm : norms) {
      sum += norm.work();
    }
    return sum;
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
    int distance = (int) StrictMath.pow(stepsPerPeriod, random.nextDouble());
    boolean later = random.nextBoolean();
    work += 50;
    if (!drag(point, steps[point] + (later ? distance : -distance), later)) {
      return Double.POSITIVE_INFINITY;
    }
    for (int i = 0; i < moved.size(); i++) {
      int each = moved.getInt(i);
      norms.forEach(norm -> norm.move(each, cameFrom[each], steps[each]));
    }
    return sumOfNorms();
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
        int needed = steps[point] - sign * room.room(point, later, i);
        if (sign * (needed - steps[other]) > 0) {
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
      cameFrom[point] = steps[point];
      moved.add(point);
    }
    steps[point] = step;
    pushing.add(point);
    return true;
  }

  private void settle(boolean keep, double tried) {
    for (int i = 0; i < moved.size(); i++) {
      int point = moved.getInt(i);
      hasMoved[point] = false;
      steps[point] = keep ? steps[point] : cameFrom[point];
    }
    moved.clear();
    norms.forEach(norm -> norm.settle(keep));
    cost = keep ? tried : cost;
  }
}
