package org.skewlab.design;

import java.util.Optional;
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

  private Schedule(
      Rational period,
      Tolerance tolerance,
      long scale,
      long[] latencies,
      long[] earliest,
      long[] latest,
      @Nullable Cycle limit,
      @Nullable Rational maxSkew) {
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
  }

  /** Point {@code i} ticks at {@code latencies[i] / scale} time units, with no room to move. */
  public static Schedule of(Rational period, long scale, long[] latencies) {
    long[] copy = latencies.clone();
    return new Schedule(period, Tolerance.NONE, scale, copy, copy, copy, null, null);
  }

  /** The same timings with safe ranges, on the same scale. */
  public Schedule withSafeRanges(long[] earliest, long[] latest) {
    return new Schedule(
        period, tolerance, scale, latencies, earliest.clone(), latest.clone(), limit, maxSkew);
  }

  /** The same timings, claimed to survive this much. */
  public Schedule withTolerance(Tolerance tolerance) {
    return new Schedule(period, tolerance, scale, latencies, earliest, latest, limit, maxSkew);
  }

  /** The same timings, with a cycle that is claimed to rule out every shorter period. */
  public Schedule withLimit(Cycle limit) {
    return new Schedule(period, tolerance, scale, latencies, earliest, latest, limit, maxSkew);
  }

  /** The same timings, claimed to lie within this much of each other. */
  public Schedule withMaxSkew(Rational maxSkew) {
    return new Schedule(period, tolerance, scale, latencies, earliest, latest, limit, maxSkew);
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
