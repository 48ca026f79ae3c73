package org.skewlab.format;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.function.IntPredicate;
import org.skewlab.input.InputException;
import org.skewlab.netlist.Cover;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.NetlistBuilder;

/** Converts between covers and named gates, so that delays by gate type ignore the file format. */
final class Functions {
  /** Up to this many inputs a gate is recognised in any form; beyond it, in its usual forms. */
  static final int WIDEST_TABLE = 10;

  private static final int WIDEST_PARITY = 16;

  private Functions() {}

  /** Drives a net with the cover, as a named gate if it is one. */
  static void drive(NetlistBuilder netlist, int net, Cover cover, int[] fanin) {
    Driver driver = classify(cover, fanin.length);
    if (driver == Driver.COVER) {
      netlist.cover(net, cover, fanin);
    } else {
      netlist.gate(net, driver, fanin);
    }
  }

  static Driver classify(Cover cover, int inputs) {
    if (inputs == 0) {
      return cover.evaluate(pin -> false) ? Driver.ONE : Driver.ZERO;
    }
    Driver usual = byShape(cover, inputs);
    if (usual != Driver.COVER || inputs > WIDEST_TABLE) {
      return usual;
    }
    BigInteger table = truthTable(cover, inputs);
    boolean value = 2 * table.bitCount() <= 1 << inputs;
    Cover plain = minterms(inputs, row -> table.testBit(row) == value);
    return byShape(new Cover(plain.cubes(), value), inputs);
  }

  /** The cover of a named gate or a constant. */
  static Cover coverOf(Driver driver, int inputs) {
    return switch (driver) {
      case ZERO -> new Cover(List.of(), true);
      case ONE, WIRE, BUF, AND, NAND ->
          new Cover(List.of("1".repeat(inputs)), driver != Driver.NAND);
      case NOT, NOR, OR -> new Cover(List.of("0".repeat(inputs)), driver != Driver.OR);
      case XOR, XNOR -> {
        if (inputs > WIDEST_PARITY) {
          throw new InputException(
              "an "
                  + driver
                  + " of "
                  + inputs
                  + " inputs is too wide for a BLIF cover; write .bench");
        }
        yield minterms(inputs, row -> Integer.bitCount(row) % 2 == (driver == Driver.XOR ? 1 : 0));
      }
      case INPUT, REGISTER, UNDRIVEN, COVER ->
          throw new IllegalArgumentException(driver + " is not a named gate");
    };
  }

  /** One cube for each true row of a truth table, in which bit {@code i} is input {@code i}. */
  static Cover minterms(int inputs, IntPredicate table) {
    List<String> cubes = new ArrayList<>();
    for (int row = 0; row < 1 << inputs; row++) {
      if (table.test(row)) {
        char[] cube = new char[inputs];
        for (int pin = 0; pin < inputs; pin++) {
          cube[pin] = ((row >> pin) & 1) == 1 ? '1' : '0';
        }
        cubes.add(new String(cube));
      }
    }
    return new Cover(cubes, true);
  }

  static BigInteger truthTable(Cover cover, int inputs) {
    byte[] bits = new byte[((1 << inputs) + 7) / 8];
    for (int row = 0; row < 1 << inputs; row++) {
      int values = row;
      if (cover.evaluate(pin -> ((values >> pin) & 1) == 1)) {
        bits[bits.length - 1 - row / 8] |= (byte) (1 << (row % 8));
      }
    }
    return new BigInteger(1, bits);
  }

  private static Driver byShape(Cover cover, int inputs) {
    List<String> cubes = cover.cubes();
    boolean value = cover.value();
    if (cubes.size() == 1 && count(cubes.get(0), '1') == inputs) {
      return inputs == 1
          ? pick(value, Driver.BUF, Driver.NOT)
          : pick(value, Driver.AND, Driver.NAND);
    }
    if (cubes.size() == 1 && count(cubes.get(0), '0') == inputs) {
      return inputs == 1 ? pick(value, Driver.NOT, Driver.BUF) : pick(value, Driver.NOR, Driver.OR);
    }
    if (isSumOfLiterals(cubes, inputs, '1')) {
      return pick(value, Driver.OR, Driver.NOR);
    }
    if (isSumOfLiterals(cubes, inputs, '0')) {
      return pick(value, Driver.NAND, Driver.AND);
    }
    if (inputs <= WIDEST_PARITY
        && cubes.size() == 1 << (inputs - 1)
        && new HashSet<>(cubes).size() == cubes.size()) {
      int parity = count(cubes.get(0), '1') % 2;
      if (cubes.stream()
          .allMatch(cube -> count(cube, '-') == 0 && count(cube, '1') % 2 == parity)) {
        return pick(value == (parity == 1), Driver.XOR, Driver.XNOR);
      }
    }
    return Driver.COVER;
  }

  private static boolean isSumOfLiterals(List<String> cubes, int inputs, char literal) {
    BitSet seen = new BitSet();
    for (String cube : cubes) {
      if (count(cube, '-') != inputs - 1 || cube.indexOf(literal) < 0) {
        return false;
      }
      seen.set(cube.indexOf(literal));
    }
    return inputs > 1 && seen.cardinality() == inputs;
  }

  private static int count(String cube, char symbol) {
    int count = 0;
    for (int pin = 0; pin < cube.length(); pin++) {
      count += cube.charAt(pin) == symbol ? 1 : 0;
    }
    return count;
  }

  private static Driver pick(boolean first, Driver ifFirst, Driver otherwise) {
    return first ? ifFirst : otherwise;
  }
}
