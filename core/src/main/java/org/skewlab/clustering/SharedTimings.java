package org.skewlab.clustering;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.stream.IntStream;

/**
 * Groups of clock points with one timing each, which always meet the constraints in force. This is
 * the paper's contracted graph, kept up to date.
 *
 * <p>Joining a group or tightening a constraint makes one group earlier. Dijkstra's search over the
 * slacks carries that on, and a negative cycle shows as the search coming back. So each change is
 * either made, or refused with its cycle, and visits only groups that have to move.
 *
 * <p>Group {@code p} is point {@code p} on its own, and later groups are clusters.
 */
final class SharedTimings {
  /** A state to return to. */
  static final class Saved {
    private final int[] groups;
    private final long[] timings;

    private Saved(int[] groups, long[] timings) {
      this.groups = groups;
      this.timings = timings;
    }
  }

  private record Drop(int group, long timing, long amount) {}

  private static final long NOT_IN_FORCE = Long.MAX_VALUE / 4;
  private static final int NO_PAIR = -1;

  final int points;

  private final ScaledPairs scaled;
  private final int[] tails;
  private final int[] heads;
  private final int[][] leaving;
  private final long[] lengths;
  private final int[] groups;
  private final List<IntList> members = new ArrayList<>();
  private final LongArrayList timings = new LongArrayList();

  // The search: the pair that last moved each group, and the timings to restore if it fails.
  private final IntArrayList movedBy = new IntArrayList();
  private final IntArrayList logIndex = new IntArrayList();
  private final IntArrayList loggedGroups = new IntArrayList();
  private final LongArrayList loggedTimings = new LongArrayList();
  private final PriorityQueue<Drop> queue =
      new PriorityQueue<>(
          Comparator.comparingLong(Drop::amount).reversed().thenComparingInt(Drop::group));

  private final IntArrayList joints = new IntArrayList();
  private long work;

  /** Every point on its own at timing 0, with no constraint in force. */
  SharedTimings(ScaledPairs scaled, int points) {
    this.scaled = scaled;
    this.points = points;
    tails = scaled.tails();
    heads = scaled.heads();
    leaving = ScaledPairs.byPoint(points, tails);
    lengths = new long[tails.length];
    Arrays.fill(lengths, NOT_IN_FORCE);
    groups = IntStream.range(0, points).toArray();
    for (int point = 0; point < points; point++) {
      members.get(addGroup()).add(point);
    }
  }

  /** A new group, which is empty. */
  int addGroup() {
    members.add(new IntArrayList(1));
    timings.add(0);
    movedBy.add(NO_PAIR);
    logIndex.add(0);
    return members.size() - 1;
  }

  int groupOf(int point) {
    return groups[point];
  }

  int[] groups() {
    return groups.clone();
  }

  IntList members(int group) {
    return members.get(group);
  }

  long timing(int group) {
    return timings.getLong(group);
  }

  /** How many constraints have been looked at. */
  long work() {
    return work;
  }

  /**
   * Where the cycle that refused the last change enters a cluster at one register and leaves it at
   * another: both registers, each time. Taking any of them out breaks that cycle.
   */
  IntList joints() {
    return joints;
  }

  /** Puts a period's constraints in force, but for those that fail now, which it returns. */
  IntList aimAt(long phase) {
    IntList failing = new IntArrayList();
    for (int pair = 0; pair < lengths.length; pair++) {
      long length = scaled.length(pair, phase);
      if (timing(groups[heads[pair]]) - timing(groups[tails[pair]]) <= length) {
        lengths[pair] = length;
      } else {
        failing.add(pair);
      }
    }
    work += lengths.length;
    return failing;
  }

  /** Puts one more of them in force, if the groups allow it. */
  boolean tighten(int pair, long phase) {
    long length = scaled.length(pair, phase);
    int guard = groups[tails[pair]];
    startSearch();
    if (!relax(pair, timing(guard) + length, guard) || !search(guard)) {
      return false;
    }
    lengths[pair] = length;
    return true;
  }

  /** Takes a point out of its cluster, at the same timing. */
  void detach(int point) {
    timings.set(point, timing(groups[point]));
    assign(point, point);
  }

  /** Moves a point that is on its own into a cluster, if the constraints in force allow it. */
  boolean join(int point, int cluster) {
    long own = timing(point);
    if (members(cluster).isEmpty()) {
      timings.set(cluster, own);
    }
    long shared = timing(cluster);
    assign(point, cluster);
    if (own == shared) {
      return true;
    }
    startSearch();
    loggedGroups.add(cluster);
    loggedTimings.add(shared);
    timings.set(cluster, Math.min(own, shared));
    if (scan(own > shared ? IntList.of(point) : members(cluster), cluster, cluster)
        && search(cluster)) {
      return true;
    }
    assign(point, point);
    return false;
  }

  Saved save() {
    work += points;
    return new Saved(groups.clone(), timings.toLongArray());
  }

  /** The constraints in force must be ones that the saved state met. */
  void restore(Saved saved) {
    members.forEach(IntList::clear);
    for (int point = 0; point < points; point++) {
      groups[point] = saved.groups[point];
      members(groups[point]).add(point);
    }
    timings.setElements(0, saved.timings);
  }

  private void assign(int point, int group) {
    members(groups[point]).rem(point);
    groups[point] = group;
    members(group).add(point);
  }

  private void startSearch() {
    queue.clear();
    loggedGroups.clear();
    loggedTimings.clear();
  }

  /** Carries the drops on, the largest first. It fails if the guard would have to drop. */
  private boolean search(int guard) {
    for (Drop drop = queue.poll(); drop != null; drop = queue.poll()) {
      if (drop.timing() == timing(drop.group())
          && !scan(members(drop.group()), drop.group(), guard)) {
        return false;
      }
    }
    return true;
  }

  private boolean scan(IntList from, int group, int guard) {
    long timing = timing(group);
    for (int i = 0; i < from.size(); i++) {
      int[] pairs = leaving[from.getInt(i)];
      work += pairs.length + 1;
      for (int pair : pairs) {
        if (!relax(pair, timing + lengths[pair], guard)) {
          return false;
        }
      }
    }
    return true;
  }

  private boolean relax(int pair, long latest, int guard) {
    int group = groups[heads[pair]];
    long before = timing(group);
    if (before <= latest) {
      return true;
    } else if (group == guard) {
      refuse(pair, guard);
      return false;
    }
    int logged = logIndex.getInt(group);
    if (logged >= loggedGroups.size() || loggedGroups.getInt(logged) != group) {
      logged = loggedGroups.size();
      logIndex.set(group, logged);
      loggedGroups.add(group);
      loggedTimings.add(before);
    }
    timings.set(group, latest);
    movedBy.set(group, pair);
    queue.add(new Drop(group, latest, loggedTimings.getLong(logged) - latest));
    return true;
  }

  private void refuse(int closing, int guard) {
    joints.clear();
    int leaves = closing;
    boolean closed;
    do {
      closed = groups[tails[leaves]] == guard;
      int enters = closed ? closing : movedBy.getInt(groups[tails[leaves]]);
      if (heads[enters] != tails[leaves]) {
        joints.add(heads[enters]);
        joints.add(tails[leaves]);
      }
      leaves = enters;
    } while (!closed);
    for (int i = 0; i < loggedGroups.size(); i++) {
      timings.set(loggedGroups.getInt(i), loggedTimings.getLong(i));
    }
  }
}
