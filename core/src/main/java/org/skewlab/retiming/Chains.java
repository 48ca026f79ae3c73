package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;

/**
 * Sorts the registers into one chain for each net, which all its readers share. Every net is then a
 * root, or a root's value some cycles later. A register that fits no chain stays put, and its
 * output is a root.
 */
final class Chains {
  final int[] root;
  final int[] depth;

  /** The nets that carry the complement of their root. */
  final BitSet inverted = new BitSet();

  /** The class of the registers on each root, or {@link Nets#NONE}. */
  final int[] kind;

  /** Whether parallel registers may become one. If not, all but the first stay put. */
  final boolean mergeParallel;

  private final Nets nets;

  private final Long2IntOpenHashMap registerAt = new Long2IntOpenHashMap();
  private final LongOpenHashSet outputPlaces = new LongOpenHashSet();
  private final BitSet merged = new BitSet();

  /** Adds to the registers that stay. Parallel ones become one if {@code mergeParallel}. */
  Chains(Nets nets, boolean mergeParallel) {
    this.nets = nets;
    this.mergeParallel = mergeParallel;
    root = IntStream.range(0, nets.count).toArray();
    depth = new int[nets.count];
    kind = new int[nets.count];
    Arrays.fill(kind, Nets.NONE);
    registerAt.defaultReturnValue(Nets.NONE);
    int[] driver = kind.clone();
    int registers = nets.registers.size();
    for (int register = 0; register < registers; register++) {
      for (int net : outputs(register)) {
        driver[net] = register;
      }
    }
    BitSet seen = (BitSet) nets.staying.clone();
    IntArrayList path = new IntArrayList();
    for (int start = 0; start < registers; start++) {
      int register = start;
      while (register != Nets.NONE && !seen.get(register)) {
        seen.set(register);
        path.push(register);
        register = driver[nets.registers.get(register).data()];
      }
      if (path.contains(register)) {
        // A ring of registers has no root until one of them stays.
        nets.staying.set(register);
      }
      while (!path.isEmpty()) {
        append(path.popInt());
      }
    }
  }

  /** The register at this place of a root's chain, counted from 1, or {@link Nets#NONE}. */
  int register(int net, int place) {
    return registerAt.get(Nets.pair(net, place));
  }

  /** The root's value that a register starts with, or {@link Nets#NONE}. */
  int initial(int register) {
    Nets.Register held = nets.registers.get(register);
    return held.initial() != Nets.NONE && inverted.get(held.data())
        ? 1 - held.initial()
        : held.initial();
  }

  /** Whether any parallel registers became one. */
  boolean merged() {
    return !merged.isEmpty();
  }

  /** Whether a register stands for a parallel one too. */
  boolean merged(int register) {
    return merged.get(register);
  }

  private void append(int register) {
    if (nets.staying.get(register) || !fits(register)) {
      nets.staying.set(register);
      return;
    }
    Nets.Register held = nets.registers.get(register);
    int data = held.data();
    long place = Nets.pair(root[data], depth[data] + 1);
    int parallel = registerAt.putIfAbsent(place, register);
    if (parallel != Nets.NONE) {
      merged.set(parallel);
    }
    kind[root[data]] = held.kind();
    for (int net : outputs(register)) {
      root[net] = root[data];
      depth[net] = depth[data] + 1;
      inverted.set(net, inverted.get(data) ^ (net == held.inverse()));
      if (nets.outputs.get(net)) {
        outputPlaces.add(place);
      }
    }
  }

  private boolean fits(int register) {
    Nets.Register held = nets.registers.get(register);
    int source = root[held.data()];
    int place = depth[held.data()] + 1;
    if (nets.constant[source] != Nets.NONE
        || Arrays.stream(outputs(register)).noneMatch(nets.read::get)
        || (kind[source] != Nets.NONE && kind[source] != held.kind())) {
      return false;
    }
    int parallel = register(source, place);
    boolean secondOutput =
        outputPlaces.contains(Nets.pair(source, place))
            && Arrays.stream(outputs(register)).anyMatch(nets.outputs::get);
    return parallel == Nets.NONE
        || (mergeParallel && !secondOutput && initial(parallel) == initial(register));
  }

  private int[] outputs(int register) {
    Nets.Register held = nets.registers.get(register);
    return IntStream.of(held.plain(), held.inverse()).filter(net -> net != Nets.NONE).toArray();
  }
}
