package org.skewlab.clustering;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/** The clusters that each rhombus has or may yet have, as groups of {@link SharedTimings}. */
final class Clusters {
  /** Each register's first cluster. */
  final int[] homes;

  final int initialCount;

  private final Lattice lattice;
  private final SharedTimings timings;
  private final int mostRegisters;
  private final List<IntList> ofRhombus = new ArrayList<>();

  /** Puts every register into its first cluster. */
  Clusters(Lattice lattice, SharedTimings timings, int mostRegisters, int newClusters) {
    this.lattice = lattice;
    this.timings = timings;
    this.mostRegisters = mostRegisters;
    homes = new int[lattice.registerCount()];
    int count = 0;
    for (int rhombus = 0; rhombus < lattice.rhombusCount(); rhombus++) {
      IntList own = new IntArrayList();
      for (List<Integer> strip : lattice.strips(rhombus, mostRegisters)) {
        int cluster = timings.addGroup();
        for (int register : strip) {
          homes[register] = cluster;
          timings.join(register, cluster);
        }
        own.add(cluster);
      }
      count += own.size();
      IntStream.range(0, newClusters).forEach(spare -> own.add(timings.addGroup()));
      ofRhombus.add(own);
    }
    initialCount = count;
  }

  /** Those that have registers. */
  IntStream all() {
    return ofRhombus.stream().flatMapToInt(IntList::intStream).filter(cluster -> size(cluster) > 0);
  }

  int size(int cluster) {
    return timings.members(cluster).size();
  }

  boolean hasRoom(int cluster) {
    return size(cluster) < mostRegisters;
  }

  /** Those that have registers and room, near enough to take this one. */
  IntList openTo(int register) {
    return IntArrayList.toList(
        near(register).filter(cluster -> size(cluster) > 0 && hasRoom(cluster)));
  }

  /** One that the register could start, in its own rhombus if possible. */
  OptionalInt emptyNear(int register) {
    return near(register).filter(cluster -> size(cluster) == 0).findFirst();
  }

  /** An empty cluster in the register's rhombus, beyond those allowed. */
  int addFor(int register) {
    int cluster = timings.addGroup();
    ofRhombus.get(lattice.around(register).getInt(0)).add(cluster);
    return cluster;
  }

  private IntStream near(int register) {
    return lattice
        .around(register)
        .intStream()
        .flatMap(rhombus -> ofRhombus.get(rhombus).intStream());
  }
}
