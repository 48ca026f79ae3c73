package org.skewlab.dataflow;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.skewlab.dataflow.UnitType.Delay;
import org.skewlab.dataflow.UnitType.Variant;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;

/**
 * The functional units that a data path is built from.
 *
 * <p>Common operations that no type lists get defaults. Logic, shifts, comparisons and the like run
 * on the type that adds, and division on the type that multiplies. Loads and stores run on a type
 * {@code mem} with the adder's figures. Inputs, outputs and moves run on a type {@code port} with
 * the adder's delays, one cycle, and neither power nor leakage.
 */
public final class UnitLibrary {
  /**
   * A clock gate, after Huang, Cheng and Pan.
   *
   * @param power what it draws in a step in which it passes the clock
   * @param transitionPower what each change of its enable signal costs
   * @param aging the delay that it gains over the circuit's life, for each such step
   */
  public record ClockGate(Rational power, Rational transitionPower, Rational aging) {}

  private final List<UnitType> types;
  private final SortedMap<String, UnitType> byKind = new TreeMap<>();
  private final Delay multiplexer;
  private final ClockGate clockGate;
  private final long ticksPerNanosecond;

  /** Refuses an operation that two types list. */
  public UnitLibrary(List<UnitType> listed, Delay multiplexer, ClockGate clockGate) {
    this.multiplexer = multiplexer;
    this.clockGate = clockGate;
    types = new ArrayList<>(listed);
    for (UnitType type : listed) {
      for (String kind : new TreeSet<>(type.operations())) {
        UnitType other = byKind.put(kind, type);
        if (other != null) {
          throw new InputException(
              "both " + other.name() + " and " + type.name() + " list " + kind + "; keep one");
        }
      }
    }
    typeFor("mul").ifPresent(multiplier -> offer(OperationKinds.LIKE_MUL, multiplier));
    typeFor("add").ifPresent(this::addDefaults);
    ticksPerNanosecond =
        Rational.commonDenominator(
            Stream.concat(
                    Stream.of(multiplexer),
                    types.stream().flatMap(type -> type.variants().stream()).map(Variant::delay))
                .flatMap(delay -> Stream.of(delay.min(), delay.max()))
                .toArray(Rational[]::new));
  }

  private void addDefaults(UnitType adder) {
    offer(OperationKinds.LIKE_ADD, adder);
    offer(
        new UnitType(
            "mem",
            OperationKinds.MEMORY,
            adder.cycles(),
            adder.power(),
            adder.idlePower(),
            adder.variants()));
    Variant plain = new Variant(adder.fastest().name(), adder.fastest().delay(), Rational.ZERO);
    offer(
        new UnitType("port", OperationKinds.PORT, 1, Rational.ZERO, Rational.ZERO, List.of(plain)));
  }

  /** A listed type of the same name takes the default's place. */
  private void offer(UnitType byDefault) {
    if (byKind.keySet().containsAll(byDefault.operations())) {
      return;
    }
    Optional<UnitType> listed =
        types.stream().filter(type -> type.name().equals(byDefault.name())).findFirst();
    if (listed.isEmpty()) {
      types.add(byDefault);
    }
    offer(byDefault.operations(), listed.orElse(byDefault));
  }

  private void offer(Set<String> kinds, UnitType type) {
    kinds.forEach(kind -> byKind.putIfAbsent(kind, type));
  }

  /** The listed types, and then the default ones. */
  public List<UnitType> types() {
    return Collections.unmodifiableList(types);
  }

  /** The type that runs an {@link Operation#kind}. */
  public Optional<UnitType> typeFor(String kind) {
    return Optional.ofNullable(byKind.get(kind));
  }

  /** Every kind of operation that some type runs. */
  public SortedSet<String> kinds() {
    return new TreeSet<>(byKind.keySet());
  }

  /** The delay of a steering multiplexer, which counts only under {@link Steering.Timed}. */
  public Delay multiplexer() {
    return multiplexer;
  }

  public ClockGate clockGate() {
    return clockGate;
  }

  /** Every delay is a whole number of ticks, and this many make a nanosecond. */
  public long ticksPerNanosecond() {
    return ticksPerNanosecond;
  }
}
