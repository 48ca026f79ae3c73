package org.skewlab.jobs.sql;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Finds the points of four coordinates that no other point dominates, where less is better.
 *
 * <p>This is divide and conquer after Kung, Luccio and Preparata (1975). In lexicographic order,
 * only an earlier point can dominate, so the first half's front stands. It then thins the second
 * half's, in a sweep along the second coordinate over a staircase of the last two. That takes O(n
 * log² n), even if every point is on the front.
 */
final class ParetoFront {
  private static final int DIMENSIONS = 4;
  private static final Comparator<double[]> BY_SECOND = Comparator.comparingDouble(p -> p[1]);

  private ParetoFront() {}

  /** The distinct points of the front, given all points' coordinates one after another. */
  static double[][] of(double[] coordinates) {
    double[][] points = new double[coordinates.length / DIMENSIONS][DIMENSIONS];
    for (int i = 0; i < coordinates.length; i++) {
      // Adding zero turns -0.0, which would sort first, into 0.0.
      points[i / DIMENSIONS][i % DIMENSIONS] = coordinates[i] + 0.0;
    }
    Arrays.sort(points, Arrays::compare);
    return front(Arrays.asList(points)).toArray(double[][]::new);
  }

  /** The front of points in lexicographic order, sorted by the second coordinate. */
  private static List<double[]> front(List<double[]> points) {
    if (points.size() <= 1) {
      return points;
    }
    List<double[]> earlier = front(points.subList(0, points.size() / 2));
    List<double[]> later = front(points.subList(points.size() / 2, points.size()));
    List<double[]> merged = new ArrayList<>(earlier);
    NavigableMap<Double, Double> stairs = new TreeMap<>();
    int next = 0;
    for (double[] point : later) {
      while (next < earlier.size() && BY_SECOND.compare(earlier.get(next), point) <= 0) {
        addStep(stairs, earlier.get(next++));
      }
      if (!covers(stairs, point)) {
        merged.add(point);
      }
    }
    merged.sort(BY_SECOND);
    return merged;
  }

  /** The staircase maps a third coordinate to a fourth, which falls as the third rises. */
  private static boolean covers(NavigableMap<Double, Double> stairs, double[] point) {
    Map.Entry<Double, Double> step = stairs.floorEntry(point[2]);
    return step != null && step.getValue() <= point[3];
  }

  private static void addStep(NavigableMap<Double, Double> stairs, double[] point) {
    if (covers(stairs, point)) {
      return;
    }
    for (Map.Entry<Double, Double> step = stairs.ceilingEntry(point[2]);
        step != null && step.getValue() >= point[3];
        step = stairs.higherEntry(point[2])) {
      stairs.remove(step.getKey());
    }
    stairs.put(point[2], point[3]);
  }
}
