package org.skewlab.pipeline;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/** Which nets depend on which, through logic and through registers. */
final class SignalFlow {
  /** What lies between two nets. Each kind includes those before it. */
  enum Link {
    /** A wire, a buffer or an inverter. */
    BUFFER(0),
    LOGIC(1),
    REGISTER(2);

    private final int width;

    Link(int width) {
      this.width = width;
    }
  }

  /** What the nets lead to in the end. */
  static final class Fate {
    /** The nets that lie on a loop. */
    final BitSet onLoop = new BitSet();

    /** The nets from which a loop can be reached. */
    final BitSet feedsLoop = new BitSet();

    /** The most registers in a row after each net, short of any loop. */
    final int[] depth;

    Fate(int nets) {
      depth = new int[nets];
    }

    /** How many cycles an input takes to pass the most registers in a row. */
    int cyclesToFill() {
      return IntStream.of(depth).max().orElse(0) + 1;
    }
  }

  // For each net, pairs of another net and a link's width.
  private final IntList[] readers;
  private final IntList[] sources;

  SignalFlow(int nets) {
    readers = new IntList[nets];
    sources = new IntList[nets];
    Arrays.setAll(readers, net -> new IntArrayList(2));
    Arrays.setAll(sources, net -> new IntArrayList(2));
  }

  void add(int source, int reader, Link link) {
    readers[source].addAll(IntList.of(reader, link.width));
    sources[reader].addAll(IntList.of(source, link.width));
  }

  /** These nets, and those that they lead to across links of this kind. */
  BitSet after(IntStream nets, Link widest) {
    return closure(nets, widest, readers);
  }

  /** These nets, and those that lead to them across links of this kind. */
  BitSet before(IntStream nets, Link widest) {
    return closure(nets, widest, sources);
  }

  /** Peels off the nets that lead only to peeled ones, and looks for loops among the rest. */
  Fate fate() {
    Fate fate = new Fate(readers.length);
    int[] waiting = new int[readers.length];
    int[] depth = fate.depth;
    Arrays.setAll(waiting, net -> readers[net].size() / 2);
    IntArrayList peeled =
        IntArrayList.toList(IntStream.range(0, waiting.length).filter(net -> waiting[net] == 0));
    fate.feedsLoop.set(0, waiting.length);
    while (!peeled.isEmpty()) {
      int net = peeled.popInt();
      fate.feedsLoop.clear(net);
      for (int i = 0; i < sources[net].size(); i += 2) {
        int source = sources[net].getInt(i);
        int registers = sources[net].getInt(i + 1) == Link.REGISTER.width ? 1 : 0;
        depth[source] = Math.max(depth[source], depth[net] + registers);
        if (--waiting[source] == 0) {
          peeled.add(source);
        }
      }
    }
    markLoops(fate);
    return fate;
  }

  /** Kosaraju's algorithm: from the net that finished last, all that lead to it are its part. */
  private void markLoops(Fate fate) {
    IntArrayList finished = finishingOrder(fate.feedsLoop);
    boolean[] taken = new boolean[sources.length];
    while (!finished.isEmpty()) {
      int root = finished.popInt();
      IntArrayList part = taken[root] ? new IntArrayList() : IntArrayList.of(root);
      taken[root] = true;
      for (int next = 0; next < part.size(); next++) {
        IntList before = sources[part.getInt(next)];
        for (int i = 0; i < before.size(); i += 2) {
          int source = before.getInt(i);
          if (source == root || !taken[source]) {
            fate.onLoop.set(source);
          }
          if (!taken[source]) {
            taken[source] = true;
            part.add(source);
          }
        }
      }
    }
  }

  /** These nets, in the order in which a depth-first search among them is done with each. */
  private IntArrayList finishingOrder(BitSet nets) {
    IntArrayList finished = new IntArrayList();
    IntArrayList path = new IntArrayList();
    boolean[] seen = new boolean[readers.length];
    int[] followed = new int[readers.length];
    for (int start = nets.nextSetBit(0); start >= 0; start = nets.nextSetBit(start + 1)) {
      if (!seen[start]) {
        seen[start] = true;
        path.push(start);
      }
      while (!path.isEmpty()) {
        int net = path.topInt();
        if (followed[net] == readers[net].size()) {
          finished.add(path.popInt());
          continue;
        }
        int reader = readers[net].getInt(followed[net]);
        followed[net] += 2;
        if (nets.get(reader) && !seen[reader]) {
          seen[reader] = true;
          path.push(reader);
        }
      }
    }
    return finished;
  }

  private static BitSet closure(IntStream nets, Link widest, IntList[] neighbours) {
    BitSet seen = new BitSet();
    IntArrayList open = IntArrayList.toList(nets);
    open.forEach((int net) -> seen.set(net));
    while (!open.isEmpty()) {
      IntList next = neighbours[open.popInt()];
      for (int i = 0; i < next.size(); i += 2) {
        if (next.getInt(i + 1) <= widest.width && !seen.get(next.getInt(i))) {
          seen.set(next.getInt(i));
          open.add(next.getInt(i));
        }
      }
    }
    return seen;
  }
}
