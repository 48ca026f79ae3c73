package org.skewlab.clustering;

import java.util.Arrays;
import java.util.List;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.stream.IntStream;
import org.skewlab.design.ClockPoints;
import org.skewlab.method.Budget;
import org.skewlab.timing.DifferenceConstraints;

/**
 * The constraints on <em>levels</em>: timings in whole units. Two levels differ by a whole number,
 * so each constraint is rounded down, and what is left are difference constraints again.
 *
 * <p>The shortest period is found from below. While there are negative cycles, it moves up to the
 * first period at which the worst of them is not, so every period passed has a cycle against it.
 */
final class Levels {
  /** Either {@link Least} or {@link Never}. */
  sealed interface Outcome {}

  record Least(long phase) implements Outcome {}

  /** No period works; the constraints on a cycle through these points fail. */
  record Never(List<Integer> points) implements Outcome {}

  /** How far levels may lie before and after 0. */
  record Range(OptionalInt early, OptionalInt late) {
    boolean holds(long level) {
      return (early.isEmpty() || -level <= early.getAsInt())
          && (late.isEmpty() || level <= late.getAsInt());
    }
  }

  private final ScaledPairs scaled;
  private final long unit;
  private final int points;
  private final int pairs;

  /** The variable that is 0: the tied ports, or else one after the points. */
  private final int origin;

  private final int[] tails;
  private final DifferenceConstraints system;

  /** The lengths of the constraints that follow the pairs, and keep the levels in range. */
  private final long[] limits;

  private final Budget budget;

  /** The unit, and the period at which any pair's length is whole units, must be on the scale. */
  Levels(ScaledPairs scaled, long unit, ClockPoints clockPoints, Range range, Budget budget) {
    this.scaled = scaled;
    this.unit = unit;
    this.budget = budget;
    points = clockPoints.count();
    pairs = scaled.pairs.count();
    origin = clockPoints.reference().orElse(points);
    int bounded = range.early().isPresent() ? points : 0;
    limits = new long[bounded + (range.late().isPresent() ? points : 0)];
    tails = Arrays.copyOf(scaled.tails(), pairs + limits.length);
    int[] heads = Arrays.copyOf(scaled.heads(), tails.length);
    for (int limit = 0; limit < limits.length; limit++) {
      boolean early = limit < bounded;
      tails[pairs + limit] = early ? limit : origin;
      heads[pairs + limit] = early ? origin : limit - bounded;
      limits[limit] = Math.multiplyExact(unit, (early ? range.early() : range.late()).getAsInt());
    }
    system = new DifferenceConstraints(points + 1, heads, tails, budget);
  }

  /** The least phase that works, given one below which none does. */
  Outcome leastFrom(long start) {
    long phase = start;
    // Cycles that gain nothing with the period repeat themselves, or worsen, after each unit.
    long lastGain = start;
    while (true) {
      List<int[]> cycles = system.conflicts(gaps(phase));
      if (cycles.isEmpty()) {
        return new Least(phase);
      }
      long next = phase;
      for (int[] cycle : cycles) {
        OptionalLong mended = firstMet(cycle, phase);
        if (slope(cycle) > 0) {
          lastGain = Math.max(lastGain, mended.getAsLong());
        } else if (mended.isEmpty() || mended.getAsLong() - lastGain > unit) {
          return new Never(pointsOf(cycle));
        }
        next = Math.max(next, mended.getAsLong());
      }
      phase = next;
    }
  }

  /** The points of a cycle that forbids this phase; none if it works. */
  List<Integer> conflictAt(long phase) {
    return system.conflicts(gaps(phase)).stream().findFirst().map(this::pointsOf).orElse(List.of());
  }

  /** The levels with the least sum of distances from 0, at a phase that works. */
  long[] leastSkew(long phase) {
    return Arrays.copyOf(system.nearestZero(gaps(phase), OptionalInt.of(origin)), points);
  }

  /** The first phase from this one on at which a cycle, rounded down, is not negative. */
  private OptionalLong firstMet(int[] cycle, long from) {
    long slope = slope(cycle);
    long phase =
        slope > 0
            ? Math.max(from, -Arrays.stream(cycle).mapToLong(edge -> length(edge, 0)).sum() / slope)
            : from;
    while (slope > 0 || phase - from <= unit) {
      budget.checkDeadline();
      long sum = 0;
      long wait = Long.MAX_VALUE;
      for (int edge : cycle) {
        long length = length(edge, phase);
        sum += Math.floorDiv(length, unit);
        if (slope(edge) > 0) {
          wait = Math.min(wait, -Math.floorDiv(Math.floorMod(length, unit) - unit, slope(edge)));
        }
      }
      if (sum >= 0) {
        return OptionalLong.of(phase);
      } else if (wait == Long.MAX_VALUE) {
        break;
      }
      phase = Math.addExact(phase, wait);
    }
    return OptionalLong.empty();
  }

  private long[] gaps(long phase) {
    return IntStream.range(0, tails.length)
        .mapToLong(edge -> -Math.floorDiv(length(edge, phase), unit))
        .toArray();
  }

  private long length(int edge, long phase) {
    return edge < pairs ? scaled.length(edge, phase) : limits[edge - pairs];
  }

  private long slope(int edge) {
    return edge < pairs ? scaled.pairs.phases(edge) : 0;
  }

  private long slope(int[] cycle) {
    return Arrays.stream(cycle).mapToLong(this::slope).sum();
  }

  private List<Integer> pointsOf(int[] cycle) {
    return Arrays.stream(cycle)
        .map(edge -> tails[edge])
        .filter(point -> point < points)
        .boxed()
        .toList();
  }
}
