package org.skewlab.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/**
 * The algorithm of Inoue, Kaneko and Iwagaki (2006) for structural robustness: joins each value to
 * one that may overwrite it at once, lengthens every lifetime by a step, and packs them by left
 * edge. On an acyclic graph that gives the fewest registers, and {@link #load} proves it.
 */
final class ExtendedLifetimes {
  private static final int NONE = -1;

  private final Hazards hazards;
  private final Lifetimes lifetimes;

  /** For each value, the one that is written back over it. */
  private final int[] successor;

  private final boolean[] succeeds;

  ExtendedLifetimes(Hazards hazards) {
    this.hazards = hazards;
    lifetimes = hazards.lifetimes;
    successor = new int[lifetimes.count];
    succeeds = new boolean[lifetimes.count];
    Arrays.fill(successor, NONE);
    for (int value = 0; value < lifetimes.count; value++) {
      int reader = hazards.lastReaders[value][0];
      if (reader >= 0 && !succeeds[reader] && !hazards.barsHandOver(value, reader)) {
        successor[value] = reader;
        succeeds[reader] = true;
      }
    }
  }

  /**
   * The most registers that one step needs: those of its values, and those that must rest after a
   * value has died. Each written-back value spares one rest, whichever operand it overwrites.
   */
  int load() {
    int[] load = lifetimes.alive().stream().mapToInt(List::size).toArray();
    for (int value = 0; value < lifetimes.count; value++) {
      load[lifetimes.death(value) % lifetimes.cycle] += successor[value] == NONE ? 1 : 0;
    }
    return Arrays.stream(load).max().orElse(0);
  }

  /** Each value's register. In a loop, a chain is cut before it would meet itself. */
  int[] pack() {
    int[] chainOf = new int[lifetimes.count];
    Arrays.fill(chainOf, NONE);
    List<BitSet> chains = new ArrayList<>();
    for (boolean headsOnly : new boolean[] {true, false}) {
      for (int head = 0; head < lifetimes.count; head++) {
        if (chainOf[head] == NONE && !(headsOnly && succeeds[head])) {
          chains.add(follow(head, chains.size(), chainOf));
        }
      }
    }
    int[] registers = LeftEdge.pack(chains);
    return Arrays.stream(chainOf).map(chain -> registers[chain]).toArray();
  }

  private BitSet follow(int head, int chain, int[] chainOf) {
    int length = 0;
    for (int value = head; value != NONE && chainOf[value] == NONE; value = successor[value]) {
      int longer = length + lifetimes.death(value) - lifetimes.birth(value);
      boolean closes = longer == lifetimes.cycle && !hazards.barsHandOver(value, head);
      if (value != head && longer >= lifetimes.cycle && !closes) {
        break;
      }
      chainOf[value] = chain;
      length = longer;
    }
    return LeftEdge.between(
        lifetimes.birth(head), lifetimes.birth(head) + length + 1, lifetimes.cycle);
  }
}
