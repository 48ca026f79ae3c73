package org.skewlab.synthesis;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * Binds values by time of birth while it grows a partial order of the registers. Each value takes a
 * free register that adds little to the order and closes no cycle in it, or else a new one. On an
 * acyclic graph a new one always fits.
 */
final class OrderedLeftEdge {
  private static final int OPEN = LeftEdge.OPEN;

  private final Hazards hazards;
  private final Lifetimes lifetimes;
  private final Random random;
  private final Work work;
  private final int[] registerOf;
  private final List<IntArrayList> members = new ArrayList<>();
  private final List<BitSet> busy = new ArrayList<>();

  /** For each register, all that must tick before it. */
  private final List<BitSet> earlier = new ArrayList<>();

  /** For each value, those that have it as a tight operand. */
  private final List<IntArrayList> tightReaders = new ArrayList<>();

  /** For each value, the registers that were overwritten as it last read them. */
  private final List<IntArrayList> mustPrecede = new ArrayList<>();

  private final double noise;

  OrderedLeftEdge(Hazards hazards, Random random, Work work) {
    this.hazards = hazards;
    this.random = random;
    this.work = work;
    lifetimes = hazards.lifetimes;
    noise = 4 * random.nextDouble();
    registerOf = new int[lifetimes.count];
    Arrays.fill(registerOf, OPEN);
    for (int value = 0; value < lifetimes.count; value++) {
      tightReaders.add(new IntArrayList());
      mustPrecede.add(new IntArrayList());
    }
    for (int value = 0; value < lifetimes.count; value++) {
      for (int operand : hazards.tightOperands[value]) {
        tightReaders.get(operand).add(value);
      }
    }
  }

  /** Each value's register, numbered from the first to tick; empty at a dead end in a loop. */
  Optional<int[]> run() {
    double[] turn = new double[lifetimes.count];
    Arrays.setAll(turn, value -> lifetimes.held.get(value).nextSetBit(0) + random.nextDouble());
    for (int value :
        IntStream.range(0, turn.length)
            .boxed()
            .sorted(Comparator.comparingDouble(v -> turn[v]))
            .toList()) {
      if (!place(value)) {
        return Optional.empty();
      }
    }
    List<Integer> order =
        IntStream.range(0, earlier.size())
            .boxed()
            .sorted(Comparator.comparingInt(register -> earlier.get(register).cardinality()))
            .toList();
    int[] place = new int[order.size()];
    IntStream.range(0, place.length).forEach(i -> place[order.get(i)] = i);
    return Optional.of(Arrays.stream(registerOf).map(register -> place[register]).toArray());
  }

  /** What binding a value to a register would ask of the order. */
  private static final class Demand {
    final BitSet earlier = new BitSet();
    final BitSet later = new BitSet();
    final IntArrayList openReaders = new IntArrayList();
  }

  private boolean place(int value) {
    int chosen = OPEN;
    Demand chosenDemand = null;
    double least = Double.POSITIVE_INFINITY;
    work.spend(10L * busy.size() + 50);
    for (int register = 0; register < busy.size(); register++) {
      Demand demand =
          busy.get(register).intersects(lifetimes.held.get(value))
              ? null
              : demand(value, register).orElse(null);
      if (demand != null) {
        double added = demand.earlier.cardinality();
        double cost =
            (added - earlier.get(register).cardinality())
                + added
                + noise * random.nextDouble() * (1 + added);
        if (cost < least) {
          least = cost;
          chosen = register;
          chosenDemand = demand;
        }
      }
    }
    if (chosenDemand == null) {
      chosen = busy.size();
      busy.add(new BitSet());
      earlier.add(new BitSet());
      members.add(new IntArrayList());
      chosenDemand = demand(value, chosen).orElse(null);
    }
    if (chosenDemand != null) {
      commit(value, chosen, chosenDemand);
    }
    return chosenDemand != null;
  }

  /** The registers that must then tick before and after this one, unless that is a cycle. */
  private Optional<Demand> demand(int value, int register) {
    Demand demand = new Demand();
    demand.earlier.or(earlier.get(register));
    for (int operand : hazards.tightOperands[value]) {
      if (registerOf[operand] != OPEN && registerOf[operand] != register) {
        precede(registerOf[operand], demand);
      }
    }
    tightReaders
        .get(value)
        .intStream()
        .map(reader -> registerOf[reader])
        .filter(other -> other != OPEN && other != register)
        .forEach(demand.later::set);
    mustPrecede.get(value).intStream().forEach(demand.later::set);
    boolean possible = handOver(value, value, demand);
    for (int i = 0; possible && i < members.get(register).size(); i++) {
      int other = members.get(register).getInt(i);
      possible = handOver(other, value, demand) && handOver(value, other, demand);
    }
    possible &= !demand.earlier.get(register) && !demand.later.get(register);
    return possible && !demand.earlier.intersects(demand.later)
        ? Optional.of(demand)
        : Optional.empty();
  }

  /** Orders the last readers of a value before its register, if the heir overwrites it at once. */
  private boolean handOver(int value, int heir, Demand demand) {
    if (!lifetimes.handsOver(value, heir)) {
      return true;
    }
    if (hazards.barsHandOver(value, heir)) {
      return false;
    }
    for (int reader : hazards.lastReaders[value]) {
      if (reader == heir) {
        continue;
      }
      if (registerOf[reader] != OPEN) {
        precede(registerOf[reader], demand);
      } else if (value == heir) {
        demand.openReaders.add(reader);
      } else {
        // An unbound reader might find no register that can tick early enough.
        return false;
      }
    }
    return true;
  }

  private void precede(int register, Demand demand) {
    demand.earlier.set(register);
    demand.earlier.or(earlier.get(register));
  }

  private void commit(int value, int register, Demand demand) {
    registerOf[value] = register;
    members.get(register).add(value);
    busy.get(register).or(lifetimes.held.get(value));
    demand.openReaders.intStream().forEach(reader -> mustPrecede.get(reader).add(register));
    for (int other = 0; other < earlier.size(); other++) {
      BitSet before = earlier.get(other);
      if (before.get(register) || demand.later.get(other) || before.intersects(demand.later)) {
        before.or(demand.earlier);
        before.set(register);
      }
    }
    earlier.set(register, demand.earlier);
  }
}
