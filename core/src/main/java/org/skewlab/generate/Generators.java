package org.skewlab.generate;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.Netlist;

/** Circuits of our own. The same arguments always give the same netlist. */
public final class Generators {
  private Generators() {}

  /** A ripple-carry adder, {@code s = a + b}, whose sum appears {@code stages + 1} cycles later. */
  public static Netlist adder(String name, int width, int stages) {
    Logic logic = new Logic();
    List<Integer> sum = logic.add(logic.inputs("a", width), logic.inputs("b", width));
    return Pipeline.of(name, logic, "s", sum, stages);
  }

  /**
   * An array multiplier, {@code p = a * b}, whose product appears {@code stages + 1} cycles later.
   */
  public static Netlist multiplier(String name, int width, int stages) {
    Logic logic = new Logic();
    List<Integer> a = logic.inputs("a", width);
    List<Integer> b = logic.inputs("b", width);
    List<Integer> product = List.of();
    for (int row = 0; row < width; row++) {
      int bit = b.get(row);
      product =
          logic.addShifted(
              product, a.stream().map(other -> logic.gate(Driver.AND, other, bit)).toList(), row);
    }
    return Pipeline.of(name, logic, "p", product, stages);
  }

  /**
   * A transposed-form FIR filter on unsigned samples {@code x}, with seeded coefficients from 1 to
   * 255 built from shifts and adders. A sample first shows in {@code y} two cycles later.
   */
  public static Netlist fir(String name, int width, int taps, long seed) {
    Random random = new Random(seed);
    Logic logic = new Logic();
    List<Integer> sample = logic.registers(logic.inputs("x", width));
    List<Integer> partial = List.of();
    BigInteger largestSample = BigInteger.ONE.shiftLeft(width).subtract(BigInteger.ONE);
    long gain = 0;
    for (int tap = 0; tap < taps; tap++) {
      int coefficient = 1 + 2 * random.nextInt(128);
      gain += coefficient;
      int bits = largestSample.multiply(BigInteger.valueOf(gain)).bitLength();
      for (int shift = 0; coefficient >> shift > 0; shift++) {
        if (((coefficient >> shift) & 1) == 1) {
          partial = logic.addShifted(partial, sample, shift);
          partial = partial.subList(0, Math.min(bits, partial.size()));
        }
      }
      partial = logic.registers(partial);
    }
    return logic.toNetlist(name, "y", partial);
  }

  /**
   * A CRC-32 (polynomial 0x04C11DB7, not reflected, starting from 0) that takes {@code width} bits
   * {@code d} a cycle, the highest first. They show in {@code c} two cycles later.
   */
  public static Netlist crc(String name, int width) {
    int polynomial = 0x04C11DB7;
    Logic logic = new Logic();
    List<Integer> data = logic.registers(logic.inputs("d", width));
    List<Integer> state = Stream.generate(logic::openRegister).limit(32).toList();
    List<Integer> next = new ArrayList<>(state);
    for (int bit = width - 1; bit >= 0; bit--) {
      int feedback = logic.gate(Driver.XOR, next.remove(31), data.get(bit));
      next.add(0, feedback);
      for (int power = 1; power < 32; power++) {
        if (((polynomial >> power) & 1) == 1) {
          next.set(power, logic.gate(Driver.XOR, next.get(power), feedback));
        }
      }
    }
    for (int bit = 0; bit < 32; bit++) {
      logic.closeRegister(state.get(bit), next.get(bit));
    }
    return logic.toNetlist(name, "c", state);
  }

  /** Random sequential logic with exactly this many gates, at most {@code depth} levels deep. */
  public static Netlist random(String name, int gates, int depth, long seed) {
    return new RandomLogic(gates, depth, seed).generate(name);
  }
}
