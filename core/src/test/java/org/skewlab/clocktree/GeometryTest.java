package org.skewlab.clocktree;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.clocknet.Wire;
import org.skewlab.netlist.Point;

/** Regions, their index and Steiner trees, against brute force. */
class GeometryTest {
  private final Random random = new Random(3);

  private Point point(int side) {
    return new Point(random.nextInt(side), random.nextInt(side));
  }

  private Region between(Region a, Region b) {
    double distance = a.distance(b);
    double least = random.nextInt((int) Math.round(distance) + 1);
    double most = Math.min(distance, least + random.nextInt(6));
    least = Math.min(least, most);
    Region fork = a.towards(b, distance, least, most);
    for (int x = -4; x < 28; x++) {
      for (int y = -4; y < 28; y++) {
        Region probe = Region.of(new Point(x, y));
        double along = probe.distance(a);
        boolean belongs =
            along + probe.distance(b) <= distance + 1e-5
                && along >= least - 1e-5
                && along <= most + 1e-5;
        assertThat(fork.distance(probe) <= 1e-5).isEqualTo(belongs);
      }
    }
    return fork;
  }

  @Test
  void aForksRegionHoldsJustThePointsOnShortestPaths() {
    for (int trial = 0; trial < 150; trial++) {
      Region a = between(Region.of(point(24)), Region.of(point(24)));
      Region fork = between(a, between(Region.of(point(24)), Region.of(point(24))));
      Point outside = point(24);
      Point nearest = fork.nearest(outside);
      assertThat(fork.distance(Region.of(nearest))).isLessThan(1e-6);
      assertThat(nearest.distance(outside))
          .isCloseTo(fork.distance(Region.of(outside)), within(1e-6));
    }
  }

  @Test
  void theIndexListsAllNeighboursNearestFirst() {
    for (int count : new int[] {1, 2, 3, 17, 200}) {
      Region[] regions =
          Stream.generate(() -> Region.of(point(12)).grown(random.nextInt(2)))
              .limit(count)
              .toArray(Region[]::new);
      RegionIndex index = new RegionIndex(regions);
      for (int item = 0; item < count; item++) {
        int origin = item;
        List<Double> listed = new ArrayList<>();
        index.around(item);
        for (int other = index.next(); other != RegionIndex.NONE; other = index.next()) {
          listed.add(regions[item].distance(regions[other]));
        }
        assertThat(listed)
            .isEqualTo(
                IntStream.range(0, count)
                    .filter(other -> other != origin)
                    .mapToObj(other -> regions[origin].distance(regions[other]))
                    .sorted()
                    .toList());
      }
    }
  }

  @Test
  void balanceTradesLengthForRadius() {
    // With unit resistance, no capacitance and one loaded pin, its delay is its path.
    Technology bare = new Technology(new Wire(1, 0), List.of(), 1, 0);
    Point root = new Point(50, 50);
    double[] lengths = new double[2];
    double[] paths = new double[2];
    for (int trial = 0; trial < 30; trial++) {
      List<Point> places = Stream.generate(() -> point(100)).limit(25).toList();
      Point farthest =
          places.stream().reduce((a, b) -> a.distance(root) > b.distance(root) ? a : b).get();
      List<Pin> pins = new ArrayList<>();
      for (Point at : places) {
        double load = pins.size() == places.indexOf(farthest) ? 1 : 0;
        pins.add(
            new Pin(Subtree.leaf(new Vertex(Kind.SINK, "", 0, at, load, null), load, 0, 0), 0));
      }
      for (int balance = 0; balance < 2; balance++) {
        Layout tree = new Layout(List.of(new SteinerTree(root, pins, balance).finished()), bare);
        assertThat(tree.count(Kind.SINK)).isEqualTo(25);
        lengths[balance] += tree.wirelength();
        double path = IntStream.range(0, tree.size()).mapToDouble(tree::delay).max().orElseThrow();
        paths[balance] += path;
        if (balance == 0) {
          assertThat(tree.wirelength()).isLessThanOrEqualTo(spanningLength(root, places));
        } else {
          assertThat(path).isEqualTo(farthest.distance(root));
        }
      }
    }
    assertThat(lengths[0]).isLessThan(lengths[1]);
    assertThat(paths[0]).isGreaterThan(paths[1]);
  }

  private static double spanningLength(Point root, List<Point> places) {
    List<Point> inside = new ArrayList<>(List.of(root));
    List<Point> outside = new ArrayList<>(places);
    double length = 0;
    while (!outside.isEmpty()) {
      double least = Double.POSITIVE_INFINITY;
      Point next = root;
      for (Point a : inside) {
        for (Point b : outside) {
          next = a.distance(b) < least ? b : next;
          least = Math.min(least, a.distance(b));
        }
      }
      length += least;
      inside.add(next);
      outside.remove(next);
    }
    return length;
  }
}
