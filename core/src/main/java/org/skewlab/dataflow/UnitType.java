package org.skewlab.dataflow;

import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.skewlab.exact.Rational;
import org.skewlab.input.InputException;

/**
 * A kind of functional unit.
 *
 * @param cycles the control steps for which one operation occupies it
 * @param power what it draws in a step in which it works
 * @param idlePower what it draws in any other step
 * @param variants the modules that can implement it, which trade delay for standby leakage
 */
public record UnitType(
    String name,
    Set<String> operations,
    int cycles,
    Rational power,
    Rational idlePower,
    List<Variant> variants) {
  /** The shortest and the longest delay, in ns, with the registers' own times included. */
  public record Delay(Rational min, Rational max) {
    public Delay {
      if (min.signum() < 0 || min.compareTo(max) > 0) {
        throw new InputException(
            "delays need 0 <= min <= max, but min is "
                + min.toDecimalString()
                + " and max is "
                + max.toDecimalString());
      }
    }
  }

  /** One implementation, such as one width of sleep transistor. */
  public record Variant(String name, Delay delay, Rational leakage) {
    public Variant {
      if (delay.max().signum() == 0) {
        throw new InputException("a unit's max delay must be more than 0");
      }
    }
  }

  public UnitType {
    operations =
        operations.stream().map(OperationKinds::usualName).collect(Collectors.toUnmodifiableSet());
    variants = List.copyOf(variants);
    if (cycles < 1 || variants.isEmpty()) {
      throw new IllegalArgumentException(name + " needs at least one cycle and one variant");
    }
  }

  /** The variant with the least max delay; of several, the first. */
  public Variant fastest() {
    return variants.stream().min(Comparator.comparing(each -> each.delay().max())).orElseThrow();
  }
}
