package org.skewlab.netlist;

import java.util.List;
import java.util.function.IntPredicate;

/**
 * A function as a sum of products.
 *
 * @param cubes each has {@code 0}, {@code 1} or {@code -} for every input
 * @param value the output where some cube matches; elsewhere it is the opposite
 */
public record Cover(List<String> cubes, boolean value) {
  public Cover {
    cubes = List.copyOf(cubes);
  }

  /** The output, given which inputs are 1. */
  public boolean evaluate(IntPredicate input) {
    for (String cube : cubes) {
      int pin = 0;
      while (pin < cube.length()
          && (cube.charAt(pin) == '-' || (cube.charAt(pin) == '1') == input.test(pin))) {
        pin++;
      }
      if (pin == cube.length()) {
        return value;
      }
    }
    return !value;
  }
}
