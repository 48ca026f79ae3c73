package org.skewlab.jobs.sweep;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.skewlab.input.InputException;

/** Makes smaller grids from larger ones, by exclusion and by sampling. */
final class Grids {
  /** Excluded and sampled grids are listed point by point, up to this many. */
  private static final int MOST_LISTED = 1_000_000;

  /** How sample points are drawn. */
  enum Sampler {
    RANDOM,
    SOBOL
  }

  private Grids() {}

  static BigInteger size(List<Axis> axes) {
    return axes.stream()
        .map(axis -> BigInteger.valueOf(axis.size()))
        .reduce(BigInteger.ONE, BigInteger::multiply);
  }

  /** The positions of a grid's point on each axis. The last axis varies fastest. */
  static int[] positions(List<Axis> axes, int point) {
    int[] positions = new int[axes.size()];
    int rest = point;
    for (int i = positions.length - 1; i >= 0; i--) {
      positions[i] = rest % axes.get(i).size();
      rest /= axes.get(i).size();
    }
    return positions;
  }

  static void assign(List<Axis> axes, int[] positions, Map<String, String> settings) {
    for (int i = 0; i < positions.length; i++) {
      axes.get(i).assign(positions[i], settings);
    }
  }

  /** The distinct settings that a grid's points have for some parameters. */
  static List<Map<String, String>> settingsOf(List<Axis> axes, Set<String> keys) {
    List<Map<String, String>> all = List.of(Map.of());
    for (Axis axis : axes) {
      if (Collections.disjoint(axis.keys(), keys)) {
        continue;
      }
      Set<Map<String, String>> wider = new LinkedHashSet<>();
      for (Map<String, String> known : all) {
        for (int position = 0; position < axis.size(); position++) {
          Map<String, String> settings = new HashMap<>(known);
          axis.assign(position, settings);
          settings.keySet().retainAll(keys);
          wider.add(settings);
        }
      }
      all = List.copyOf(wider);
    }
    return all;
  }

  /**
   * Merges the axes that the keys belong to into one, without the points that are excluded. The
   * other axes stay lazy.
   */
  static List<Axis> without(
      List<Axis> axes, Set<String> keys, Predicate<Map<String, String>> excluded) {
    List<Axis> touched = new ArrayList<>();
    List<Axis> result = new ArrayList<>();
    axes.forEach(axis -> (Collections.disjoint(axis.keys(), keys) ? result : touched).add(axis));
    BigInteger size = size(touched);
    if (size.compareTo(BigInteger.valueOf(MOST_LISTED)) > 0) {
      throw new InputException(
          "the axes that exclude names have "
              + size
              + " combinations, past the limit of "
              + MOST_LISTED);
    }
    IntArrayList kept = new IntArrayList();
    Map<String, String> settings = new HashMap<>();
    for (int point = 0; point < size.intValue(); point++) {
      int[] positions = positions(touched, point);
      assign(touched, positions, settings);
      if (!excluded.test(settings)) {
        kept.addElements(kept.size(), positions);
      }
    }
    if (kept.isEmpty()) {
      throw new InputException("every point of the grid is excluded");
    }
    result.add(0, new Axis.Chosen(touched, kept.toIntArray()));
    return result;
  }

  /** Distinct points of a grid. A larger count keeps the points of a smaller one. */
  static List<Axis> sample(List<Axis> axes, int count, Sampler sampler, long seed) {
    if (size(axes).compareTo(BigInteger.valueOf(count)) <= 0) {
      return axes;
    }
    if (count > MOST_LISTED) {
      throw new InputException(
          "a sample of " + count + " points a circuit is past the limit of " + MOST_LISTED);
    }
    Random random = new Random(seed);
    Supplier<int[]> draw =
        sampler == Sampler.SOBOL
            ? sobol(axes.size(), random)
            : () -> random.ints(axes.size()).toArray();
    Set<IntList> seen = new HashSet<>();
    IntArrayList chosen = new IntArrayList();
    while (seen.size() < count) {
      int[] point = draw.get();
      for (int i = 0; i < point.length; i++) {
        point[i] = (int) ((Integer.toUnsignedLong(point[i]) * axes.get(i).size()) >>> Integer.SIZE);
      }
      if (seen.add(IntArrayList.wrap(point))) {
        chosen.addElements(chosen.size(), point);
      }
    }
    return List.of(new Axis.Chosen(axes, chosen.toIntArray()));
  }

  /** Sobol points as 32-bit fractions. The seed flips bits, which keeps their even spread. */
  private static Supplier<int[]> sobol(int dimensions, Random random) {
    SobolSequenceGenerator sequence = new SobolSequenceGenerator(dimensions);
    int[] flips = random.ints(dimensions).toArray();
    return () -> {
      double[] point = sequence.nextVector();
      return IntStream.range(0, dimensions)
          .map(i -> (int) (long) Math.scalb(point[i], Integer.SIZE) ^ flips[i])
          .toArray();
    };
  }
}
