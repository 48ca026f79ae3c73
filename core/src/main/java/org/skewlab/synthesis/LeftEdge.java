package org.skewlab.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Packs intervals of steps into tracks, from the left (Kurdahi and Parker, 1987). Unless intervals
 * wrap round a loop or come with a track, no packing has fewer.
 */
final class LeftEdge {
  static final int OPEN = -1;

  private LeftEdge() {}

  /** The steps after edge {@code from} up to edge {@code to}, numbered from 0 round the cycle. */
  static BitSet between(int from, int to, int cycle) {
    BitSet steps = new BitSet();
    int start = Math.floorMod(from, cycle);
    int end = start + Math.min(cycle, to - from);
    steps.set(start, Math.min(end, cycle));
    steps.set(0, Math.max(0, end - cycle));
    return steps;
  }

  static int[] pack(List<BitSet> intervals) {
    int[] tracks = new int[intervals.size()];
    Arrays.fill(tracks, OPEN);
    return complete(intervals, tracks);
  }

  /** Gives a track to each interval whose own is {@link #OPEN}. */
  static int[] complete(List<BitSet> intervals, int[] given) {
    int[] tracks = given.clone();
    List<BitSet> busy = new ArrayList<>();
    IntStream.range(0, tracks.length)
        .boxed()
        .sorted(
            Comparator.comparingInt(i -> given[i] == OPEN ? intervals.get(i).nextSetBit(0) : -1))
        .forEachOrdered(
            i -> {
              int track = Math.max(0, given[i]);
              while (given[i] == OPEN
                  && track < busy.size()
                  && busy.get(track).intersects(intervals.get(i))) {
                track++;
              }
              while (busy.size() <= track) {
                busy.add(new BitSet());
              }
              busy.get(track).or(intervals.get(i));
              tracks[i] = track;
            });
    return tracks;
  }

  static int count(int[] tracks) {
    return (int) Arrays.stream(tracks).distinct().count();
  }
}
