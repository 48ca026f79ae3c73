package org.skewlab.clustering;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.netlist.Point;

/**
 * The paper's oblique lattice. A cluster belongs to a rhombus, and takes registers from that and
 * the eight around it, which together have the largest radius allowed.
 *
 * <p>In the coordinates {@code x + y} and {@code x - y} the rhombuses are squares. Registers behind
 * different clock gates cannot share a buffer, so each gate has a lattice of its own.
 */
final class Lattice {
  /** As in the paper's smallest circuit, which has 888 registers in 37 rhombuses. */
  private static final int USUAL_REGISTERS = 24;

  /** In µm; far below any DEF grid, so that only coinciding registers share such a rhombus. */
  private static final double LEAST_SIDE = 1e-7;

  private static final double SIDE_STEP = 1.02;

  private record Rhombus(int gate, long along, long across) {}

  /** The bound, in µm. */
  final double radius;

  private final double[] along;
  private final double[] across;
  private final int[] rhombusOfRegister;
  private final List<IntList> registersOfRhombus = new ArrayList<>();
  private final List<IntList> neighbours = new ArrayList<>();

  /** A lattice over registers at these places, each behind a clock gate or -1. */
  Lattice(List<Point> places, int[] gates, Optional<Double> bound) {
    along = fromZero(places.stream().mapToDouble(place -> place.x() + place.y()).toArray());
    across = fromZero(places.stream().mapToDouble(place -> place.x() - place.y()).toArray());
    radius = bound.orElseGet(() -> 1.5 * usualSide());
    double side = Math.max(LEAST_SIDE, radius / 1.5);
    Map<Rhombus, Integer> numbers = new HashMap<>();
    List<Rhombus> rhombuses = new ArrayList<>();
    rhombusOfRegister = new int[places.size()];
    for (int register = 0; register < places.size(); register++) {
      Rhombus rhombus = rhombus(register, gates[register], side);
      Integer known = numbers.putIfAbsent(rhombus, rhombuses.size());
      rhombusOfRegister[register] = known == null ? rhombuses.size() : known;
      if (known == null) {
        rhombuses.add(rhombus);
        registersOfRhombus.add(new IntArrayList());
      }
      registersOfRhombus.get(rhombusOfRegister[register]).add(register);
    }
    for (Rhombus rhombus : rhombuses) {
      IntList near = new IntArrayList();
      // The rhombus itself comes first.
      for (int step : new int[] {4, 1, 3, 5, 7, 0, 2, 6, 8}) {
        Integer other =
            numbers.get(
                new Rhombus(
                    rhombus.gate(),
                    rhombus.along() + step / 3 - 1,
                    rhombus.across() + step % 3 - 1));
        if (other != null) {
          near.add(other.intValue());
        }
      }
      neighbours.add(near);
    }
  }

  int registerCount() {
    return rhombusOfRegister.length;
  }

  /** Only those that hold a register count. */
  int rhombusCount() {
    return neighbours.size();
  }

  /** The rhombuses whose clusters a register may join, its own first. */
  IntList around(int register) {
    return neighbours.get(rhombusOfRegister[register]);
  }

  /** A rhombus's registers, in the fewest equal strips that have at most this many. */
  List<List<Integer>> strips(int rhombus, int most) {
    List<Integer> sorted =
        registersOfRhombus
            .get(rhombus)
            .intStream()
            .boxed()
            .sorted(Comparator.comparingDouble(register -> along[register]))
            .toList();
    int count = (sorted.size() - 1) / most + 1;
    return IntStream.range(0, count)
        .mapToObj(
            strip ->
                sorted.subList(
                    (int) ((long) strip * sorted.size() / count),
                    (int) ((strip + 1L) * sorted.size() / count)))
        .toList();
  }

  /** The radius of the least rhombus around some registers. */
  double radiusOf(IntList registers) {
    return Math.max(extent(registers, along), extent(registers, across)) / 2;
  }

  private static double extent(IntList registers, double[] coordinates) {
    DoubleSummaryStatistics all =
        registers.intStream().mapToDouble(register -> coordinates[register]).summaryStatistics();
    return all.getMax() - all.getMin();
  }

  private Rhombus rhombus(int register, int gate, double side) {
    return new Rhombus(gate, (long) (along[register] / side), (long) (across[register] / side));
  }

  /** Shrinks the rhombuses for as long as they hold the usual number of registers in the mean. */
  private double usualSide() {
    double side =
        SIDE_STEP
            * Math.max(Arrays.stream(along).max().orElse(0), Arrays.stream(across).max().orElse(0));
    double least = side / Math.max(1, along.length);
    while (side > least && occupied(side / SIDE_STEP) * USUAL_REGISTERS <= along.length) {
      side /= SIDE_STEP;
    }
    return side;
  }

  private long occupied(double side) {
    return IntStream.range(0, along.length)
        .mapToObj(register -> rhombus(register, -1, side))
        .distinct()
        .count();
  }

  private static double[] fromZero(double[] values) {
    double least = Arrays.stream(values).min().orElse(0);
    return Arrays.stream(values).map(value -> value - least).toArray();
  }
}
