package org.skewlab.placement;

import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.skewlab.method.Budget;

/**
 * Improves a legal layout by simulated annealing.
 *
 * <p>Every move is first judged by the linear estimate of {@link Weights}, which needs only the
 * nets that it touches. In a <em>timed</em> round, one that passes is then judged by the cost
 * itself, timed incrementally, and is refused if it makes hold worse.
 */
final class Annealer {
  /** Quantiles of the exponential distribution: how many temperatures a move may cost. */
  private static final double[] ALLOWANCES =
      IntStream.range(0, 1024).mapToDouble(i -> -StrictMath.log((i + 0.5) / 1024)).toArray();

  private static final int MOVES_BETWEEN_DEADLINE_CHECKS = 1 << 10;

  /** The estimate is renewed this often at each temperature. */
  private static final int PARTS = 3;

  private static final int TIMED_PARTS = 8;

  // The share of moves that go to critical cells.
  private static final double FOCUS = 0.1;
  private static final double TIMED_FOCUS = 0.6;

  /** A timed round counts this many visited nodes as one more move. */
  private static final double VISITS_A_MOVE = 8;

  /** A ns by which hold fails costs as much as this many of period would, with all the weight. */
  private static final double HOLD_PENALTY = 10;

  /** Rounding in the running sum of the hold failures, in ns. */
  private static final double NOISE = 1e-12;

  private final Layout layout;
  private final Wires wires;
  private final Weights weights;
  private final SplittableRandom random;
  private final Budget budget;
  private final Proposals proposals;
  private final Move move;

  /** Each register's distance from the source when the estimate was made. */
  private final double[] distances;

  private double reach;

  private double perHold;
  private long moves;

  Annealer(
      Layout layout,
      Wires wires,
      Weights weights,
      Proposals proposals,
      SplittableRandom random,
      Budget budget) {
    this.layout = layout;
    this.wires = wires;
    this.weights = weights;
    this.proposals = proposals;
    this.random = random;
    this.budget = budget;
    move = new Move(layout);
    distances = new double[weights.pulls.length];
  }

  /** How many moves have been evaluated. */
  long moves() {
    return moves;
  }

  /** Draws this many moves at a temperature, and judges them by the estimate. */
  void estimatedRound(double temperature, long draws) {
    for (int part = 0; part < PARTS; part++) {
      weights.refresh();
      run(temperature, draws / PARTS, false);
    }
  }

  /** Fixes the cost and the ports' timing for the timed rounds that follow. */
  void startTiming() {
    weights.refresh();
    TimingModel timing = weights.timing();
    perHold = HOLD_PENALTY * (wires.total() + layout.plan.span()) / Math.max(timing.period(), 1e-6);
  }

  /** Spends the work of this many estimated moves on timed ones. */
  void timedRound(double temperature, long draws) {
    for (int part = 0; part < TIMED_PARTS; part++) {
      weights.reweigh();
      run(temperature, draws / TIMED_PARTS, true);
    }
  }

  private void run(double temperature, long draws, boolean timed) {
    proposals.focus(weights);
    reach = weights.reach();
    for (int register = 0; register < distances.length; register++) {
      distances[register] = layout.distance(layout.x[register], layout.y[register]);
    }
    long movesBefore = moves;
    long visitsBefore = visits();
    long kept = 0;
    for (long draw = 0; draw + (visits() - visitsBefore) / VISITS_A_MOVE < draws; draw++) {
      if (draw % MOVES_BETWEEN_DEADLINE_CHECKS == 0) {
        budget.checkDeadline();
      }
      if (proposals.next(move, timed ? TIMED_FOCUS : FOCUS)) {
        double allowed =
            temperature * layout.plan.rowHeight * ALLOWANCES[random.nextInt(ALLOWANCES.length)];
        kept += attempt(allowed, timed) ? 1 : 0;
      }
    }
    proposals.adapt((double) kept / Math.max(1, moves - movesBefore));
  }

  private long visits() {
    return weights.timing().setup.visits() + weights.timing().hold.visits();
  }

  /** Keeps the proposed move if it costs less than this. */
  private boolean attempt(double allowed, boolean timed) {
    moves++;
    move.tryOut();
    wires.follow(move);
    if (estimate() < allowed && (timed ? passesTiming(allowed) : staysInReach())) {
      move.keep();
      wires.keep();
      return true;
    }
    move.undo();
    return false;
  }

  private double estimate() {
    double cost = wires.growth(weights.ofNets);
    for (int i = 0; i < move.count; i++) {
      int register = move.objects[i];
      if (register < distances.length && weights.pulls[register] != 0) {
        cost +=
            pull(register, layout.x[register], layout.y[register])
                - pull(register, move.oldX[i], move.oldY[i]);
      }
    }
    return cost;
  }

  /**
   * The estimate knows only the paths that were critical. A register that went far across the map
   * on its word, as along a net that is long anyway, could make any other path so.
   */
  private boolean staysInReach() {
    if (weights.onFlatMap()) {
      return true;
    }
    double most = Math.max(reach / 2, proposals.range());
    for (int i = 0; i < move.count; i++) {
      int register = move.objects[i];
      if (register < distances.length
          && Math.abs(layout.distance(layout.x[register], layout.y[register]) - distances[register])
              > most) {
        return false;
      }
    }
    return true;
  }

  /** A register gains by following its pull only as far as the estimate reaches. */
  private double pull(int register, double x, double y) {
    double pull = weights.pulls[register];
    return Math.max(pull * (layout.distance(x, y) - distances[register]), -Math.abs(pull) * reach);
  }

  private boolean passesTiming(double allowed) {
    TimingModel timing = weights.timing();
    double period = timing.period();
    double mean = timing.meanPeriod();
    double failure = timing.hold.sum();
    timing.follow(move, timing.setup);
    double cost =
        weights.perMicron * wires.growth(layout.nets.shares)
            + weights.perPeriod * (timing.period() - period)
            + weights.perMean * (timing.meanPeriod() - mean);
    if (cost - perHold * failure < allowed) {
      timing.follow(move, timing.hold);
      double worse = timing.hold.sum() - failure;
      if (worse <= NOISE && cost + perHold * worse < allowed) {
        timing.setup.keep();
        timing.hold.keep();
        return true;
      }
      timing.hold.undo();
    }
    timing.setup.undo();
    return false;
  }
}
