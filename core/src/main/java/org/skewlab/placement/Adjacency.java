package org.skewlab.placement;

import it.unimi.dsi.fastutil.ints.IntArrayList;

/** Lists in compressed rows: owner {@code i} has the items from {@code first[i]} to the next's. */
final class Adjacency {
  final int[] first;
  final int[] items;

  /** Gives each of the values to the owner at the same index, and keeps their order. */
  Adjacency(int count, IntArrayList owners, IntArrayList values) {
    first = new int[count + 1];
    for (int i = 0; i < owners.size(); i++) {
      first[owners.getInt(i) + 1]++;
    }
    for (int owner = 0; owner < count; owner++) {
      first[owner + 1] += first[owner];
    }
    items = new int[owners.size()];
    int[] free = first.clone();
    for (int i = 0; i < items.length; i++) {
      items[free[owners.getInt(i)]++] = values.getInt(i);
    }
  }

  int size(int owner) {
    return first[owner + 1] - first[owner];
  }

  int get(int owner, int index) {
    return items[first[owner] + index];
  }
}
