package org.skewlab.synthesis;

import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataPath;
import org.skewlab.dataflow.UnitType;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.timing.DifferenceConstraints;

/** The paths through each unit at one period, and the skew that each of its modules allows them. */
final class UnitPaths {
  record Path(int unit, int from, int to) {}

  final List<Path> all;
  final long scale;

  /** By unit and module: the least and the most by which a path's end may tick after its start. */
  final long[][] leastSkew;

  final long[][] mostSkew;

  private final DifferenceConstraints constraints;

  UnitPaths(DataPath path, Rational period, Budget budget) {
    Set<Path> paths = new LinkedHashSet<>();
    for (int operation = 0; operation < path.graph().size(); operation++) {
      for (int from : path.launchingPoints(operation)) {
        paths.add(
            new Path(path.units().chosen().get(operation), from, path.capturingPoint(operation)));
      }
    }
    all = List.copyOf(paths);
    scale = PairTiming.scale(path, period);
    List<DataPath.Unit> units = path.units().resources();
    leastSkew = new long[units.size()][];
    mostSkew = new long[units.size()][];
    for (int unit = 0; unit < units.size(); unit++) {
      UnitType type = units.get(unit).type();
      Rational time = period.times(Rational.of(type.cycles()));
      leastSkew[unit] =
          type.variants().stream()
              .mapToLong(each -> each.delay().max().minus(time).scaledBy(scale))
              .toArray();
      mostSkew[unit] =
          type.variants().stream().mapToLong(each -> each.delay().min().scaledBy(scale)).toArray();
    }
    constraints =
        new DifferenceConstraints(
            path.registerCount() + 1,
            all.stream().flatMapToInt(each -> IntStream.of(each.from(), each.to())).toArray(),
            all.stream().flatMapToInt(each -> IntStream.of(each.to(), each.from())).toArray(),
            budget);
  }

  /** Clock timings under which these modules meet the period, if there are any. */
  Optional<long[]> timings(int[] modules) {
    return timings(unit -> leastSkew[unit][modules[unit]], unit -> mostSkew[unit][modules[unit]]);
  }

  /** Whether the period is missed even if each unit has its modules' best setup and best hold. */
  boolean defeatEveryChoice() {
    return timings(
            unit -> Arrays.stream(leastSkew[unit]).min().orElseThrow(),
            unit -> Arrays.stream(mostSkew[unit]).max().orElseThrow())
        .isEmpty();
  }

  private Optional<long[]> timings(IntToLongFunction least, IntToLongFunction most) {
    long[] gaps = new long[2 * all.size()];
    for (int i = 0; i < all.size(); i++) {
      int unit = all.get(i).unit();
      gaps[2 * i] = least.applyAsLong(unit);
      gaps[2 * i + 1] = -most.applyAsLong(unit);
    }
    return constraints.least(gaps);
  }
}
