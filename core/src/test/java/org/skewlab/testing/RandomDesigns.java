package org.skewlab.testing;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.NetlistBuilder;
import org.skewlab.netlist.PairTable;

/** Small random designs, for comparison with exhaustive oracles. */
public final class RandomDesigns {
  private RandomDesigns() {}

  /** A pair table or a netlist, with equal chance. */
  public static Design any(Random random) {
    return random.nextBoolean() ? table(random, 5) : netlist(random, 4, 12);
  }

  /** Pairs with negative hold weights and multi-cycle paths, so that many have no period. */
  public static Design table(Random random, int mostRegisters) {
    int registers = 1 + random.nextInt(mostRegisters);
    int ends = registers + random.nextInt(2);
    List<PairTable.Pair> pairs = new ArrayList<>();
    for (int count = 1 + random.nextInt(2 * ends); count > 0; count--) {
      int setup = random.nextInt(4) == 0 ? 2 + random.nextInt(2) : 1;
      int hold = random.nextInt(setup);
      long min = random.nextInt(14) - 2 + 12L * hold;
      pairs.add(
          new PairTable.Pair(
              random.nextInt(ends),
              random.nextInt(ends),
              min,
              min + random.nextInt(12),
              setup,
              hold));
    }
    List<String> names = IntStream.range(0, registers).mapToObj(i -> "r" + i).toList();
    return Circuits.design(new PairTable(names, pairs, random.nextBoolean() ? 1 : 10));
  }

  /** Gates wired at random, with constants, dead logic and direct connections. */
  public static Design netlist(Random random, int mostRegisters, int mostGates) {
    NetlistBuilder builder = new NetlistBuilder("random", "random");
    int inputs = random.nextInt(3);
    int sources = inputs + 1 + random.nextInt(mostRegisters);
    int nets = sources + random.nextInt(mostGates + 1);
    List<Driver> kinds =
        List.of(
            Driver.NOT,
            Driver.NOT,
            Driver.BUF,
            Driver.NAND,
            Driver.NOR,
            Driver.AND,
            Driver.XOR,
            Driver.WIRE,
            Driver.ONE);
    IntStream.range(0, nets).forEach(net -> builder.net("n" + net));
    for (int net = 0; net < nets; net++) {
      if (net < inputs) {
        builder.input(net);
      } else if (net < sources) {
        builder.register(
            net, Math.max(random.nextInt(nets), random.nextInt(nets)), InitialValue.ZERO);
      } else {
        Driver kind = kinds.get(random.nextInt(kinds.size()));
        int pins =
            switch (kind) {
              case ONE -> 0;
              case NOT, BUF, WIRE -> 1;
              default -> 2 + random.nextInt(2);
            };
        builder.gate(net, kind, random.ints(pins, 0, net).toArray());
      }
    }
    random.ints(random.nextInt(3), 0, nets).forEach(builder::output);
    return Design.of(
        builder.build(warning -> {}),
        random.nextBoolean() ? DelayModel.UNIT : DelayModel.GATE_TYPE,
        random.nextInt(3) > 0 ? IoTiming.TIED : IoTiming.FREE);
  }

  public static Tolerance tolerance(Random random) {
    return new Tolerance(
        random.nextBoolean() ? Rational.ZERO : Rational.of(random.nextInt(8), 40),
        random.nextBoolean() ? Rational.ZERO : Rational.of(random.nextInt(6), 4));
  }
}
