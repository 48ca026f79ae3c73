package org.skewlab.design;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import org.jspecify.annotations.Nullable;
import org.skewlab.exact.Rational;

/**
 * A clock period, and a timing for each of a design's {@link ClockPoints}.
 *
 * <p>Each point also has a safe range. The ranges hold together: the circuit works with every point
 * anywhere in its own.
 */
public final class Schedule {
  private final Rational period;
  private final Tolerance tolerance;
  private final long scale;
  private final long[] latencies;
  private final long[] earliest;
  private final long[] latest;
  private final @Nullable Cycle limit;
  private final @Nullable Rational maxSkew;
  private final Structure structure;

  /**
   * What a clock tree can make use of: each point's cluster or -1, and where the timings come from.
   */
  private static final class Structure {
    static final Structure NONE = new Structure(new int[0], null, false);

    final int[] clusters;
    final @Nullable Rational unit;
    final boolean mapped;

    Structure(int[] clusters, @Nullable Rational unit, boolean mapped) {
      this.mapped = mapped;
      this.clusters = clusters;
      this.unit = unit;
    }
  }

  private Schedule(
      Rational period,
      Tolerance tolerance,
      long scale,
      long[] latencies,
      long[] earliest,
      long[] latest,
      @Nullable Cycle limit,
      @Nullable Rational maxSkew,
      Structure structure) {
    if (scale <= 0 || earliest.length != latencies.length || latest.length != latencies.length) {
      throw new IllegalArgumentException("a schedule needs a positive scale and one range a point");
    }
    this.period = period;
    this.tolerance = tolerance;
    this.scale = scale;
    this.latencies = latencies;
    this.earliest = earliest;
    this.latest = latest;
    this.limit = limit;
    this.maxSkew = maxSkew;
    this.structure = structure;
  }

  /** Point {@code i} ticks at {@code latencies[i] / scale} time units, with no room to move. */
  public static Schedule of(Rational period, long scale, long[] latencies) {
    long[] copy = latencies.clone();
    return new Schedule(
        period, Tolerance.NONE, scale, copy, copy, copy, null, null, Structure.NONE);
  }

  /** The same timings with safe ranges, on the same scale. */
  public Schedule withSafeRanges(long[] earliest, long[] latest) {
    return new Schedule(
        period,
        tolerance,
        scale,
        latencies,
        earliest.clone(),
        latest.clone(),
        limit,
        maxSkew,
        structure);
  }

  /** The same timings, claimed to survive this much. */
  public Schedule withTolerance(Tolerance tolerance) {
    return new Schedule(
        period, tolerance, scale, latencies, earliest, latest, limit, maxSkew, structure);
  }

  /** The same timings, with a cycle that is claimed to rule out every shorter period. */
  public Schedule withLimit(Cycle limit) {
    return new Schedule(
        period, tolerance, scale, latencies, earliest, latest, limit, maxSkew, structure);
  }

  /** The same timings, claimed to lie within this much of each other. */
  public Schedule withMaxSkew(Rational maxSkew) {
    return new Schedule(
        period, tolerance, scale, latencies, earliest, latest, limit, maxSkew, structure);
  }

  /**
   * The same timings, in clusters that each share one.
   *
   * @param clusters for each point, a number counted from 0 without gaps, or -1 for no cluster
   */
  public Schedule withClusters(int[] clusters) {
    if (clusters.length != latencies.length) {
      throw new IllegalArgumentException("each point needs a cluster, or -1");
    }
    Map<Integer, Long> shared = new HashMap<>();
    for (int point = 0; point < clusters.length; point++) {
      Long other = clusters[point] < 0 ? null : shared.put(clusters[point], latencies[point]);
      if (other != null && other != latencies[point]) {
        throw new IllegalArgumentException("cluster " + clusters[point] + " has two timings");
      }
    }
    return with(new Structure(clusters.clone(), structure.unit, structure.mapped));
  }

  /** The same timings, which must all be multiples of this unit. */
  public Schedule withUnit(Rational unit) {
    Rational step = unit.times(Rational.of(scale));
    for (long latency : latencies) {
      if (Rational.commonDenominator(Rational.of(latency).dividedBy(step)) != 1) {
        throw new IllegalArgumentException(
            Rational.of(latency, scale) + " is no multiple of " + unit);
      }
    }
    return with(new Structure(structure.clusters, unit, structure.mapped));
  }

  /** The same timings, marked as those of a clock map. */
  public Schedule onClockMap() {
    return with(new Structure(structure.clusters, structure.unit, true));
  }

  /** Whether the timings only follow from the registers' places, so that no period was chosen. */
  public boolean followsClockMap() {
    return structure.mapped;
  }

  private Schedule with(Structure changed) {
    return new Schedule(
        period, tolerance, scale, latencies, earliest, latest, limit, maxSkew, changed);
  }

  /** A register's cluster; empty for ports and clock gates, and if there are no clusters. */
  public OptionalInt cluster(int point) {
    return structure.clusters.length == 0 || structure.clusters[point] < 0
        ? OptionalInt.empty()
        : OptionalInt.of(structure.clusters[point]);
  }

  /** The delay of which every timing is a multiple, if the schedule was made so. */
  public Optional<Rational> unit() {
    return Optional.ofNullable(structure.unit);
  }

  public Optional<Rational> maxSkew() {
    return Optional.ofNullable(maxSkew);
  }

  public Rational period() {
    return period;
  }

  public Tolerance tolerance() {
    return tolerance;
  }

  public Optional<Cycle> limit() {
    return Optional.ofNullable(limit);
  }

  public int pointCount() {
    return latencies.length;
  }

  /** Timings are whole numbers of {@code 1 / scale} time units. */
  public long scale() {
    return scale;
  }

  /** A point's clock timing, times {@link #scale}. */
  public long latency(int point) {
    return latencies[point];
  }

  /** The start of a point's safe range, times {@link #scale}. */
  public long earliest(int point) {
    return earliest[point];
  }

  /** The end of a point's safe range, times {@link #scale}. */
  public long latest(int point) {
    return latest[point];
  }
}
