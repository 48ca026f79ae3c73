package org.skewlab.retiming;

import java.util.Arrays;

/** A binary heap of variables by how far they must drop, the furthest first. */
final class DropQueue {
  private int[] variables = new int[64];
  private long[] drops = new long[64];
  private int size;

  boolean isEmpty() {
    return size == 0;
  }

  void clear() {
    size = 0;
  }

  long greatestDrop() {
    return drops[0];
  }

  void add(int variable, long drop) {
    if (size == drops.length) {
      variables = Arrays.copyOf(variables, 2 * size);
      drops = Arrays.copyOf(drops, 2 * size);
    }
    int hole = size++;
    while (hole > 0 && drops[(hole - 1) / 2] < drop) {
      hole = fill(hole, (hole - 1) / 2);
    }
    variables[hole] = variable;
    drops[hole] = drop;
  }

  int remove() {
    int top = variables[0];
    size--;
    int hole = 0;
    for (int child = 1; child < size; child = 2 * hole + 1) {
      int greater = child + 1 < size && drops[child + 1] > drops[child] ? child + 1 : child;
      if (drops[greater] <= drops[size]) {
        break;
      }
      hole = fill(hole, greater);
    }
    fill(hole, size);
    return top;
  }

  private int fill(int hole, int from) {
    variables[hole] = variables[from];
    drops[hole] = drops[from];
    return from;
  }
}
