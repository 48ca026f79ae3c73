package org.skewlab.clocktree;

import static org.skewlab.clocktree.Region.larger;
import static org.skewlab.clocktree.Region.smaller;

import java.util.Arrays;

/**
 * A k-d tree that lists the neighbours of one of its regions, nearest first. It works on u = x + y
 * and v = x - y, where Manhattan distance is the larger of two gaps. Building takes O(n log n), and
 * a neighbour O(log n). One instance serves one search at a time.
 */
final class RegionIndex {
  static final int NONE = -1;

  /** Among equally near boxes the smallest comes first, so coinciding regions pair off locally. */
  private static final double TIE_BREAK = 1e-11;

  /** The items in the order of the leaves. */
  private final int[] items;

  private final int[] leafOf;

  // Node 1 is the root, and the children of n are 2n and 2n + 1.
  private final int[] itemAt;
  private final double[] boxes;

  // The search: a binary heap of nodes by distance.
  private int[] heap = new int[64];
  private double[] keys = new double[64];
  private int size;
  private int origin;
  private double distance;

  RegionIndex(Region[] regions) {
    int count = regions.length;
    items = new int[count];
    leafOf = new int[count];
    double[][] centres = new double[2][count];
    for (int item = 0; item < count; item++) {
      items[item] = item;
      centres[0][item] = regions[item].minU() + regions[item].maxU();
      centres[1][item] = regions[item].minV() + regions[item].maxV();
    }
    itemAt = new int[4 * Integer.highestOneBit(count)];
    boxes = new double[4 * itemAt.length];
    build(1, 0, count, regions, centres);
  }

  /** The item at a place in an order that keeps neighbours together. */
  int item(int place) {
    return items[place];
  }

  /** Starts to list the neighbours of an item. */
  void around(int item) {
    origin = leafOf[item];
    size = 0;
    for (int node = origin; node > 1; node /= 2) {
      offer(node ^ 1);
    }
  }

  /** The next neighbour, or {@link #NONE}. */
  int next() {
    while (size > 0) {
      int node = heap[0];
      removeFirst();
      if (itemAt[node] != NONE) {
        distance = gap(node);
        return itemAt[node];
      }
      offer(2 * node);
      offer(2 * node + 1);
    }
    return NONE;
  }

  /** Neither the last neighbour nor any later one is nearer than this. */
  double distance() {
    return distance;
  }

  private void build(int node, int from, int to, Region[] regions, double[][] centres) {
    int box = 4 * node;
    if (to - from == 1) {
      Region region = regions[items[from]];
      itemAt[node] = items[from];
      leafOf[items[from]] = node;
      boxes[box] = region.minU();
      boxes[box + 1] = -region.maxU();
      boxes[box + 2] = region.minV();
      boxes[box + 3] = -region.maxV();
      return;
    }
    int middle = (from + to) >>> 1;
    boolean alongU = extent(centres[0], from, to) >= extent(centres[1], from, to);
    select(centres[alongU ? 0 : 1], centres[alongU ? 1 : 0], from, to - 1, middle);
    itemAt[node] = NONE;
    build(2 * node, from, middle, regions, centres);
    build(2 * node + 1, middle, to, regions, centres);
    for (int side = 0; side < 4; side++) {
      boxes[box + side] = smaller(boxes[2 * box + side], boxes[2 * box + 4 + side]);
    }
  }

  private static double extent(double[] values, int from, int to) {
    double least = values[from];
    double most = least;
    for (int i = from + 1; i < to; i++) {
      least = smaller(least, values[i]);
      most = larger(most, values[i]);
    }
    return most - least;
  }

  /** Hoare's selection. Both coordinates move with the items. */
  private void select(double[] values, double[] others, int first, int last, int rank) {
    int low = first;
    int high = last;
    while (low < high) {
      double pivot = values[rank];
      int i = low;
      int j = high;
      while (i <= j) {
        while (values[i] < pivot) {
          i++;
        }
        while (values[j] > pivot) {
          j--;
        }
        if (i <= j) {
          int item = items[i];
          items[i] = items[j];
          items[j] = item;
          swap(values, i, j);
          swap(others, i++, j--);
        }
      }
      low = j < rank ? i : low;
      high = rank < i ? j : high;
    }
  }

  private static void swap(double[] values, int i, int j) {
    double value = values[i];
    values[i] = values[j];
    values[j] = value;
  }

  private double gap(int node) {
    int a = 4 * node;
    int b = 4 * origin;
    double u = larger(boxes[a] + boxes[b + 1], boxes[b] + boxes[a + 1]);
    double v = larger(boxes[a + 2] + boxes[b + 3], boxes[b + 2] + boxes[a + 3]);
    return larger(0, larger(u, v));
  }

  private void offer(int node) {
    if (size == heap.length) {
      heap = Arrays.copyOf(heap, 2 * size);
      keys = Arrays.copyOf(keys, 2 * size);
    }
    double key = gap(node) + TIE_BREAK * Integer.numberOfLeadingZeros(node);
    int hole = size++;
    for (; hole > 0 && keys[(hole - 1) / 2] > key; hole = (hole - 1) / 2) {
      heap[hole] = heap[(hole - 1) / 2];
      keys[hole] = keys[(hole - 1) / 2];
    }
    heap[hole] = node;
    keys[hole] = key;
  }

  private void removeFirst() {
    double key = keys[--size];
    int hole = 0;
    for (int child = 1; child < size; child = 2 * hole + 1) {
      int least = child + 1 < size && keys[child + 1] < keys[child] ? child + 1 : child;
      if (keys[least] >= key) {
        break;
      }
      heap[hole] = heap[least];
      keys[hole] = keys[least];
      hole = least;
    }
    heap[hole] = heap[size];
    keys[hole] = key;
  }
}
