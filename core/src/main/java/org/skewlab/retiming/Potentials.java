package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Times that meet {@link TimingArcs}, mended locally when arcs change, with an undo log.
 *
 * <p>Every arc holds unless it leaves a pending variable. Settling one lowers the times that its
 * arcs demand, the greatest drop first as in Dijkstra's algorithm. If the drop comes back to it,
 * the way there is a negative cycle.
 */
final class Potentials {
  private final TimingArcs arcs;
  private final IntArrayList pending = new IntArrayList();
  private final IntArrayList loggedVariables = new IntArrayList();
  private final LongArrayList loggedTimes = new LongArrayList();
  private final IntArrayList lowered = new IntArrayList();
  private final DropQueue queue = new DropQueue();
  private long[] time = new long[0];
  private long[] drop = new long[0];
  private int[] parent = new int[0];

  Potentials(TimingArcs arcs) {
    this.arcs = arcs;
    grow();
  }

  /** Makes room for the variables that the arcs have gained. */
  void grow() {
    if (time.length < arcs.variables()) {
      int size = arcs.variables() + arcs.variables() / 4;
      time = Arrays.copyOf(time, size);
      drop = Arrays.copyOf(drop, size);
      parent = Arrays.copyOf(parent, size);
    }
  }

  long time(int variable) {
    return time[variable];
  }

  void set(int variable, long value) {
    loggedVariables.add(variable);
    loggedTimes.add(time[variable]);
    time[variable] = value;
  }

  /** Notes that a variable's arcs may not hold. */
  void doubt(int variable) {
    pending.add(variable);
  }

  void clearDoubts() {
    pending.clear();
  }

  /** Makes a variable's arcs hold, whatever that does to those of their targets. Not logged. */
  void relax(int variable) {
    arcs.list(variable);

    for (int i = 0; i < arcs.targets.size(); i++) {
      int target = arcs.targets.getInt(i);
      time[target] = Math.min(time[target], Math.addExact(time[variable], arcs.lengths.getLong(i)));
    }
  }

  /** Forgets the log. */
  void commit() {
    loggedVariables.clear();
    loggedTimes.clear();
  }

  /** Goes back to the times of the last commit, at which nothing was pending. */
  void undo() {
    while (!loggedVariables.isEmpty()) {
      time[loggedVariables.popInt()] = loggedTimes.popLong();
    }
    pending.clear();
  }

  /** Settles pending variables until none is left, or this many have met negative cycles. */
  List<Conflict> settle(int mostConflicts) {
    List<Conflict> conflicts = new ArrayList<>(0);
    IntArrayList unsettled = new IntArrayList(0);
    while (!pending.isEmpty() && conflicts.size() < mostConflicts) {
      int variable = pending.popInt();
      Conflict conflict = lowerFrom(variable);
      if (conflict != null) {
        conflicts.add(conflict);
        unsettled.add(variable);
      }
    }
    pending.addAll(unsettled);
    return conflicts;
  }

  private @Nullable Conflict lowerFrom(int source) {
    scan(source, true);
    while (!queue.isEmpty() && drop[source] == 0) {
      long queued = queue.greatestDrop();
      int variable = queue.remove();
      if (queued == drop[variable]) {
        scan(variable, false);
      }
    }
    Conflict conflict =
        drop[source] > 0 ? new Conflict(arcs, cycleThrough(source), drop[source]) : null;
    for (int i = 0; i < lowered.size(); i++) {
      int variable = lowered.getInt(i);
      if (conflict == null) {
        set(variable, Math.subtractExact(time[variable], drop[variable]));
      }
      drop[variable] = 0;
    }
    lowered.clear();
    queue.clear();
    return conflict;
  }

  /**
   * Arcs that fail already are left to their own pending variables, unless these are the source's.
   */
  private void scan(int variable, boolean isSource) {
    arcs.list(variable);
    int count = arcs.targets.size();

    for (int i = 0; i < count; i++) {
      int target = arcs.targets.getInt(i);
      long slack = time[variable] + arcs.lengths.getLong(i) - time[target];
      long needed = (isSource ? 0 : drop[variable]) - slack;
      if (needed > drop[target] && (isSource || slack >= 0)) {
        if (drop[target] == 0) {
          lowered.add(target);
        }
        drop[target] = needed;
        parent[target] = variable;
        queue.add(target, needed);
      }
    }
  }

  private int[] cycleThrough(int source) {
    IntArrayList cycle = IntArrayList.of(source);
    for (int variable = parent[source]; variable != source; variable = parent[variable]) {
      cycle.add(variable);
    }
    return IntArrays.reverse(cycle.toIntArray());
  }
}
