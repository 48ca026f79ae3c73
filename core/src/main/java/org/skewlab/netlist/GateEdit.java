package org.skewlab.netlist;

import java.util.Arrays;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.skewlab.exact.Rational;

/**
 * Gathers pads and trimmed registers for a {@link Netlist}, and builds the changed copy. The copy
 * keeps the order of the inputs, the outputs and the remaining registers.
 */
public final class GateEdit {
  /** The reader that stands for the primary output on a net. */
  public static final int OUTPUT = -1;

  private record Pin(int net, int reader) {}

  private final Netlist original;
  private final Map<Pin, Rational> pads = new LinkedHashMap<>();
  private final BitSet trimmed = new BitSet();

  public GateEdit(Netlist original) {
    this.original = original;
  }

  /**
   * Puts a buffer with this delay between a net and all the pins of one reader that are on it.
   *
   * @param reader the net that the reading gate or register drives, or {@link #OUTPUT}
   */
  public void pad(int net, int reader, Rational delay) {
    pads.merge(new Pin(net, reader), delay, Rational::plus);
  }

  /** Turns a register into a {@linkplain Netlist#isTrimmed wire}. Each loop must keep one. */
  public void trim(int register) {
    trimmed.set(original.registerNet(register));
  }

  public Netlist build() {
    NetlistBuilder copy = new NetlistBuilder(original.name(), original.name());
    copy.annotate(original.annotations());
    Set<String> taken = new HashSet<>();
    IntStream.range(0, original.netCount()).mapToObj(original::netName).forEach(taken::add);
    IntStream.range(0, original.registerCount())
        .mapToObj(original::registerName)
        .forEach(taken::add);
    for (int net = 0; net < original.netCount(); net++) {
      String name = original.netName(net);
      copy.net(takesName(new Pin(net, OUTPUT)) ? fresh(name + "_inner", taken) : name);
    }
    Map<Pin, Integer> padded = new LinkedHashMap<>();
    pads.forEach(
        (pin, delay) -> {
          String name = original.netName(pin.net());
          int net = copy.net(takesName(pin) ? name : fresh(name + "_pad", taken));
          copy.gate(net, Driver.BUF, pin.net());
          copy.delay(net, delay);
          padded.put(pin, net);
        });
    for (int net = 0; net < original.netCount(); net++) {
      int reader = net;
      int[] fanin = new int[original.faninCount(net)];
      Arrays.setAll(fanin, pin -> original.fanin(reader, pin));
      Arrays.setAll(fanin, pin -> padded.getOrDefault(new Pin(fanin[pin], reader), fanin[pin]));
      drive(copy, net, fanin);
    }
    for (int output = 0; output < original.outputCount(); output++) {
      int net = original.outputNet(output);
      copy.output(padded.getOrDefault(new Pin(net, OUTPUT), net));
    }
    // The original has warned of its undriven nets already.
    return copy.build(warning -> {});
  }

  /** An output is known by its net's name, so its pad takes that over, unless an input has it. */
  private boolean takesName(Pin pin) {
    return pin.reader() == OUTPUT && pin.net() >= original.inputCount() && pads.containsKey(pin);
  }

  private void drive(NetlistBuilder copy, int net, int[] fanin) {
    Driver driver = trimmed.get(net) ? Driver.WIRE : original.driver(net);
    switch (driver) {
      case INPUT -> copy.input(net);
      case UNDRIVEN -> {}
      case COVER -> copy.cover(net, original.cover(net), fanin);
      case REGISTER -> {
        int register = net - original.inputCount();
        if (original.hasOwnName(register)) {
          copy.instanceNames.put(copy.registers.size(), original.registerName(register));
        }
        copy.register(net, fanin[0], original.initialValue(register));
      }
      default -> copy.gate(net, driver, fanin);
    }
    if (trimmed.get(net) || original.isTrimmed(net)) {
      copy.trim(net);
    }
    original
        .statedDelay(net)
        .ifPresent(ticks -> copy.delay(net, Rational.of(ticks, original.ticksPerUnit())));
  }

  private static String fresh(String wish, Set<String> taken) {
    String name = wish;
    while (!taken.add(name)) {
      name = name.equals(wish) ? wish + taken.size() : name + "_";
    }
    return name;
  }
}
