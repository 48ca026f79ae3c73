package org.skewlab.check;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import java.util.function.ToLongFunction;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.Robustness;
import org.skewlab.dataflow.Steering;
import org.skewlab.dataflow.UnitType.Delay;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;

/**
 * The delays and clock timings of one {@link Execution}, as whole numbers.
 *
 * @param steadyInputs whether the input ports keep their values after the last step
 * @param launch for each clock point, how long after an edge its output changes
 * @param capture for each clock point, how long after an edge it samples its input
 * @param unitDelay by operation
 * @param margin added to every path between two control signals
 * @param scaled turns nanoseconds into this corner's numbers
 */
record Corner(
    String description,
    Steering steering,
    boolean steadyInputs,
    long period,
    IntToLongFunction launch,
    IntToLongFunction capture,
    IntToLongFunction unitDelay,
    long multiplexerDelay,
    long margin,
    ToLongFunction<Rational> scaled) {

  /** Both extremes of the delays, and the worst variations that the data path claims to survive. */
  static List<Corner> all(DataPath path, Schedule schedule) {
    List<Corner> corners =
        new ArrayList<>(List.of(nominal(path, schedule, true), nominal(path, schedule, false)));
    Robustness claim = path.robustness().orElse(null);
    if (claim instanceof Robustness.Ordered order) {
      corners.add(ordered(path, order, true));
      corners.add(ordered(path, order, false));
    } else if (claim != null) {
      for (int direction : new int[] {1, -1}) {
        corners.add(scattered(path, direction, claim == Robustness.Structural.TYPE_I ? 1 : 0));
      }
    }
    return corners;
  }

  private static Corner nominal(DataPath path, Schedule schedule, boolean slow) {
    Rational margin =
        path.steering() instanceof Steering.Timed timed ? timed.margin() : Rational.ZERO;
    List<Rational> times = new ArrayList<>(List.of(schedule.period(), margin));
    times.add(Rational.of(1, schedule.scale()));
    times.add(Rational.of(1, path.library().ticksPerNanosecond()));
    if (path.steering() instanceof Steering.Timed timed) {
      timed.multiplexers().forEach(multiplexer -> times.add(multiplexer.skew()));
    }
    long scale = Rational.commonDenominator(times.toArray(Rational[]::new));
    ToLongFunction<Delay> extreme = delay -> (slow ? delay.max() : delay.min()).scaledBy(scale);
    IntToLongFunction timing =
        point -> Math.multiplyExact(schedule.latency(point), scale / schedule.scale());
    return new Corner(
        slow ? "with the longest delays" : "with the shortest delays",
        path.steering(),
        !path.graph().isLoop(),
        schedule.period().scaledBy(scale),
        timing,
        timing,
        operation -> extreme.applyAsLong(path.unit(operation).variant().delay()),
        extreme.applyAsLong(path.library().multiplexer()),
        (slow ? 1 : -1) * margin.scaledBy(scale),
        time -> time.scaledBy(scale));
  }

  /**
   * Units without delay, and clocks spread over a long period. Between the two directions, each
   * clock point ticks once before and once after each other one.
   *
   * @param spread how long after a register's first bit its last bit ticks
   */
  private static Corner scattered(DataPath path, int direction, int spread) {
    return varied(
        "with scattered clocks and units of no delay",
        4L * (path.registerCount() + 1),
        point -> 2L * direction * point,
        point -> 2L * direction * point + spread,
        operation -> 0);
  }

  /** Clocks spread over a period in the claimed order, and units that take all of it or none. */
  private static Corner ordered(DataPath path, Robustness.Ordered order, boolean slow) {
    int ports = path.registerCount();
    long period = ports + 2L;
    long[] rank = new long[ports + 1];
    for (int place = 0; place < ports; place++) {
      rank[order.registers().get(place)] = place + 1L;
    }
    return varied(
        "with clocks in their order and units that take " + (slow ? "whole steps" : "no time"),
        period,
        point -> rank[point],
        point -> point == ports ? ports + 1L : rank[point],
        operation -> slow ? period * path.unit(operation).type().cycles() : 0);
  }

  private static Corner varied(
      String description,
      long period,
      IntToLongFunction launch,
      IntToLongFunction capture,
      IntToLongFunction unitDelay) {
    return new Corner(
        description,
        Steering.Implicit.ON_WRITE,
        true,
        period,
        launch,
        capture,
        unitDelay,
        0,
        0,
        time -> time.scaledBy(1));
  }
}
