package org.skewlab.synthesis;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.netlist.PairTable;

/**
 * The heuristic of Huang, Cheng, Nieh and Yu (2006): binds first the value with the narrowest
 * window of clock timings, to the register that keeps the period least and the windows widest.
 *
 * <p>The paper's rule says narrowest windows, but its example takes the widest, as this does. Its
 * order can leave a value no register; the values are then bound again by time of birth.
 */
final class WidthHeuristic {
  private static final int OPEN = LeftEdge.OPEN;

  /** Where no register keeps the period, only this many are timed exactly. */
  private static final int MOST_TIMED = 32;

  private final Lifetimes lifetimes;
  private final PairTable unshared;
  private final Budget budget;
  private final int[] registerOf;

  /** For each register, its first value, which stands for it in the windows. */
  private final int[] founder;

  private final BitSet[] busy;

  /** For each value, how many registers have no overlap with it. */
  private final int[] choices;

  private SkewWindows windows;

  WidthHeuristic(Lifetimes lifetimes, PairTable unshared, int registers, Budget budget) {
    this.lifetimes = lifetimes;
    this.unshared = unshared;
    this.budget = budget;
    registerOf = new int[lifetimes.count];
    choices = new int[lifetimes.count];
    founder = new int[registers];
    busy = new BitSet[registers];
    windows = start();
  }

  private SkewWindows start() {
    Arrays.fill(registerOf, OPEN);
    Arrays.fill(founder, OPEN);
    Arrays.fill(choices, founder.length);
    Arrays.setAll(busy, register -> new BitSet());
    return new SkewWindows(unshared, PairTiming.minimumPeriod(unshared, budget), budget);
  }

  /** Each value's register, starting from a binding with the fewest registers. */
  int[] from(int[] reference) {
    Comparator<Integer> narrowest = Comparator.comparingDouble(value -> windows.width(value));
    int[] used = Arrays.stream(reference).distinct().sorted().toArray();
    for (int register = 0; register < used.length; register++) {
      int old = used[register];
      place(
          unbound().filter(value -> reference[value] == old).boxed().min(narrowest).orElseThrow(),
          register);
    }
    if (bindAll(
        Comparator.<Integer, Boolean>comparing(value -> choices[value] > 1)
            .thenComparing(narrowest))) {
      return registerOf;
    }
    windows = start();
    return bindAll(
            Comparator.<Integer>comparingInt(value -> lifetimes.held.get(value).nextSetBit(0))
                .thenComparing(narrowest))
        ? registerOf
        : reference;
  }

  private boolean bindAll(Comparator<Integer> priority) {
    for (long left = unbound().count(); left > 0; left--) {
      budget.checkDeadline();
      int value = unbound().boxed().min(priority).orElseThrow();
      if (choices[value] == 0) {
        return false;
      }
      place(value, bestRegister(value));
    }
    return true;
  }

  private int bestRegister(int value) {
    List<Integer> keeping = new ArrayList<>();
    List<Integer> lengthening = new ArrayList<>();
    for (int register = 0; register < founder.length; register++) {
      if (founder[register] == OPEN) {
        return register;
      }
      if (!busy[register].intersects(lifetimes.held.get(value))) {
        (windows.canShare(value, founder[register]) ? keeping : lengthening).add(register);
      }
    }
    if (keeping.isEmpty()) {
      lengthen(value, lengthening);
      lengthening.stream()
          .filter(each -> windows.canShare(value, founder[each]))
          .forEach(keeping::add);
    }
    int[] points =
        IntStream.concat(Arrays.stream(founder), unbound().filter(v -> v != value)).toArray();
    int chosen = OPEN;
    double widest = -1;
    for (int register : keeping) {
      double total = 0;
      for (int point : points) {
        total += windows.widthIfJoined(point, value, founder[register]);
      }
      if (total > widest) {
        widest = total;
        chosen = register;
      }
    }
    return chosen;
  }

  /** Moves to the least period at which one of the registers can take the value. */
  private void lengthen(int value, List<Integer> registers) {
    Rational period =
        registers.stream()
            .sorted(Comparator.comparingLong(each -> windows.shortfall(value, founder[each])))
            .limit(MOST_TIMED)
            .map(register -> PairTiming.minimumPeriod(joined(value, founder[register]), budget))
            .min(Comparator.naturalOrder())
            .orElseThrow();
    windows = new SkewWindows(joined(value, value), period, budget);
  }

  /** The pairs with every bound value, and one more, replaced by its register's first value. */
  private PairTable joined(int value, int with) {
    int[] point = IntStream.rangeClosed(0, lifetimes.count).toArray();
    for (int other = 0; other < lifetimes.count; other++) {
      point[other] = registerOf[other] == OPEN ? other : founder[registerOf[other]];
    }
    point[value] = with;
    return new PairTable(
        IntStream.range(0, lifetimes.count).mapToObj(unshared::registerName).toList(),
        unshared.pairs().stream()
            .map(
                pair ->
                    new PairTable.Pair(
                        point[pair.from()],
                        point[pair.to()],
                        pair.min(),
                        pair.max(),
                        pair.setupCycles(),
                        0))
            .toList(),
        unshared.ticksPerNanosecond());
  }

  private void place(int value, int register) {
    registerOf[value] = register;
    if (founder[register] == OPEN) {
      founder[register] = value;
    } else {
      windows.join(value, founder[register]);
    }
    for (int other = 0; other < lifetimes.count; other++) {
      if (lifetimes.overlap(value, other)
          && !busy[register].intersects(lifetimes.held.get(other))) {
        choices[other]--;
      }
    }
    busy[register].or(lifetimes.held.get(value));
  }

  private IntStream unbound() {
    return IntStream.range(0, lifetimes.count).filter(value -> registerOf[value] == OPEN);
  }
}
