package org.skewlab.synthesis;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.dataflow.DataPath;

/** Which operation each unit runs in each step, and changes to that among units that are alike. */
final class UnitActivity {
  private static final int IDLE = -1;

  final int[] unitOf;

  /** For each operation, its steps as {@link LeftEdge#between} numbers them. */
  final List<BitSet> stepsOf;

  /** For each unit, its activity pattern. */
  final BitSet[] active;

  /** For each unit, all that have its type and module, itself included. */
  final int[][] alike;

  private final int[][] running;

  UnitActivity(DataPath path, int[] unitOf) {
    this.unitOf = unitOf.clone();
    List<DataPath.Unit> units = path.units().resources();
    int cycle = path.steps().cycle();
    stepsOf =
        IntStream.range(0, unitOf.length)
            .mapToObj(
                each -> LeftEdge.between(path.firstStep(each) - 1, path.lastStep(each), cycle))
            .toList();
    active = new BitSet[units.size()];
    alike = new int[units.size()][];
    running = new int[units.size()][cycle];
    for (int unit = 0; unit < units.size(); unit++) {
      DataPath.Unit own = units.get(unit);
      active[unit] = new BitSet();
      Arrays.fill(running[unit], IDLE);
      alike[unit] =
          IntStream.range(0, units.size())
              .filter(other -> units.get(other).type().name().equals(own.type().name()))
              .filter(other -> units.get(other).variant().equals(own.variant()))
              .toArray();
    }
    IntStream.range(0, unitOf.length).forEach(operation -> mark(operation, operation));
  }

  /**
   * Moves an operation to another unit, and swaps whatever that displaces between the two. Moving
   * it back undoes all of it.
   */
  void exchange(int operation, int to) {
    int both = unitOf[operation] + to;
    IntArrayList moved = IntArrayList.of(operation);
    for (int done = 0; done < moved.size(); done++) {
      int next = moved.getInt(done);
      BitSet steps = stepsOf.get(next);
      for (int step = steps.nextSetBit(0); step >= 0; step = steps.nextSetBit(step + 1)) {
        int displaced = running[both - unitOf[next]][step];
        if (displaced != IDLE && !moved.contains(displaced)) {
          moved.add(displaced);
        }
      }
    }
    moved.intStream().forEach(each -> mark(each, IDLE));
    moved.intStream().forEach(each -> unitOf[each] = both - unitOf[each]);
    moved.intStream().forEach(each -> mark(each, each));
  }

  /** The paper's post-processing: moves operations, each once, from busier units to idler ones. */
  void balance() {
    Comparator<Integer> load = Comparator.comparingInt(unit -> active[unit].cardinality());
    BitSet moved = new BitSet();
    for (int before = -1; before < moved.cardinality(); ) {
      before = moved.cardinality();
      for (int operation :
          IntStream.range(0, unitOf.length)
              .filter(each -> !moved.get(each))
              .boxed()
              .sorted(Comparator.comparing(each -> unitOf[each], load.reversed()))
              .toList()) {
        BitSet steps = stepsOf.get(operation);
        int without = active[unitOf[operation]].cardinality() - steps.cardinality();
        Arrays.stream(alike[unitOf[operation]])
            .filter(unit -> !active[unit].intersects(steps) && active[unit].cardinality() < without)
            .boxed()
            .min(load)
            .ifPresent(
                unit -> {
                  exchange(operation, unit);
                  moved.set(operation);
                });
      }
    }
  }

  private void mark(int operation, int as) {
    BitSet steps = stepsOf.get(operation);
    for (int step = steps.nextSetBit(0); step >= 0; step = steps.nextSetBit(step + 1)) {
      running[unitOf[operation]][step] = as;
      active[unitOf[operation]].set(step, as != IDLE);
    }
  }
}
