package org.skewlab.timing;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;
import org.skewlab.method.Budget;

/**
 * The schedules that differ from a given one by whole steps of the period.
 *
 * <p>Moving each point {@code p} by {@code k[p]} steps keeps the period and the tolerance exactly
 * when {@code k[v] - k[u] <= room} for every pair that a path joins. So a search for another
 * objective needs only small integers. No point moves by more than a period. Under a skew limit,
 * the timings keep to one window of that width around the given ones.
 */
public final class TimingSteps {
  private static final long MOST_PAIRS = 25_000_000;

  private final TimingConstraints constraints;
  private final Schedule base;
  private final TimingConstraints.Lengths lengths;

  private final long[] latencies;
  private final long step;
  private final int[] least;
  private final int[] most;

  // For each point, pairs of another point and the room.
  private final int[][] limitedBy;
  private final int[][] limiting;

  /** Divides the period of a design's schedule, which must be positive, into this many steps. */
  public TimingSteps(Design design, int steps, Budget budget) {
    base = design.schedule().orElseThrow();
    constraints = TimingConstraints.of(design, base.tolerance(), base.maxSkew());
    Rational length = base.period().dividedBy(Rational.of(steps));
    lengths =
        constraints
            .at(base.period(), Rational.ZERO)
            .sharing(Rational.commonDenominator(length, Rational.of(1, base.scale())));
    step = length.scaledBy(lengths.scale);
    int points = base.pointCount();
    latencies = new long[points];
    Arrays.setAll(
        latencies, point -> Math.multiplyExact(base.latency(point), lengths.scale / base.scale()));
    least = new int[points];
    most = new int[points];
    bound(steps);
    limiting = findPairs(budget);
    limitedBy = transposed(limiting);
  }

  /** The fewest steps that a point can move by, whatever the others do; at most 0. */
  public int least(int point) {
    return least[point];
  }

  /** Likewise the most. */
  public int most(int point) {
    return most[point];
  }

  /** How many points this one can drag along when it moves later, or earlier. */
  public int neighbourCount(int point, boolean later) {
    return (later ? limitedBy : limiting)[point].length / 2;
  }

  public int neighbour(int point, boolean later, int index) {
    return (later ? limitedBy : limiting)[point][2 * index];
  }

  /** By how many steps the point can outrun that neighbour; never negative. */
  public int room(int point, boolean later, int index) {
    return (later ? limitedBy : limiting)[point][2 * index + 1];
  }

  /** The schedule with each point moved by its number of steps, and with new safe ranges. */
  public Schedule moved(int[] steps) {
    long[] moved = new long[latencies.length];
    Arrays.setAll(
        moved, point -> Math.addExact(latencies[point], Math.multiplyExact(step, steps[point])));
    Schedule schedule =
        SafeRanges.around(moved, constraints, lengths, base.period(), Rational.ZERO);
    return base.limit().map(schedule::withLimit).orElse(schedule);
  }

  private void bound(int steps) {
    Arrays.fill(least, -steps);
    Arrays.fill(most, steps);
    if (base.maxSkew().isPresent() && latencies.length > 0) {
      long first = Arrays.stream(latencies).min().orElseThrow();
      long last = Arrays.stream(latencies).max().orElseThrow();
      long spare = base.maxSkew().get().scaledBy(lengths.scale) - (last - first);
      long before = spare / 2 / step * step;
      for (int point = 0; point < latencies.length; point++) {
        least[point] = (int) -Math.min(steps, (latencies[point] - first + before) / step);
        most[point] = (int) Math.min(steps, (last + spare - before - latencies[point]) / step);
      }
    }
    constraints
        .points
        .reference()
        .ifPresent(
            ports -> {
              least[ports] = 0;
              most[ports] = 0;
            });
  }

  /**
   * Sweeps each point's cone. Unlike {@link PairConstraints}, the lengths include the tolerance.
   */
  private int[][] findPairs(Budget budget) {
    Digraph shape = constraints.graph.shape;
    long[] length = lengths.values;
    int points = latencies.length;
    long[] distance = new long[shape.nodeCount()];
    Arrays.fill(distance, Long.MAX_VALUE);
    PendingNodes pending = new PendingNodes(shape.nodeCount());
    int[][] found = new int[points][];
    long count = 0;
    for (int source = 0; source < points; source++) {
      budget.checkDeadline();
      for (int node = source; node != PendingNodes.NONE; node = pending.takeFrom(points)) {
        long reached = node < points ? latencies[node] : distance[node];
        distance[node] = Long.MAX_VALUE;
        for (int edge = shape.first[node]; edge < shape.first[node + 1]; edge++) {
          int head = shape.head[edge];
          if (head != constraints.graph.skewNode) {
            distance[head] = Math.min(distance[head], Math.addExact(reached, length[edge]));
            pending.add(head);
          }
        }
      }
      IntArrayList pairs = new IntArrayList();
      for (int end = pending.takeFrom(0); end != PendingNodes.NONE; end = pending.takeFrom(end)) {
        long room = Math.max(0, distance[end] - latencies[end]) / step;
        distance[end] = Long.MAX_VALUE;
        if (end != source && room < most[end] - least[source]) {
          pairs.add(end);
          pairs.add((int) room);
        }
      }
      found[source] = pairs.toIntArray();
      count += pairs.size() / 2;
      if (count > MOST_PAIRS) {
        throw new InputException(
            "paths join more than " + MOST_PAIRS + " pairs of registers; work on a smaller block");
      }
    }
    return found;
  }

  private static int[][] transposed(int[][] pairs) {
    int[] sizes = new int[pairs.length];
    for (int[] row : pairs) {
      for (int i = 0; i < row.length; i += 2) {
        sizes[row[i]] += 2;
      }
    }
    int[][] turned = new int[pairs.length][];
    Arrays.setAll(turned, point -> new int[sizes[point]]);
    for (int point = 0; point < pairs.length; point++) {
      for (int i = 0; i < pairs[point].length; i += 2) {
        int other = pairs[point][i];
        turned[other][--sizes[other]] = pairs[point][i + 1];
        turned[other][--sizes[other]] = point;
      }
    }
    return turned;
  }
}
