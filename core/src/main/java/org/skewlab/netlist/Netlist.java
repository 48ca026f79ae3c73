package org.skewlab.netlist;

import java.util.BitSet;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.OptionalLong;
import org.skewlab.exact.Rational;

/**
 * An immutable, flat network of gates and edge-triggered registers on one clock.
 *
 * <p>Every net has one {@link Driver}, so a net's number also stands for its gate or register. Nets
 * are numbered inputs first, then register outputs, then the rest with every gate after its fan-in.
 * A loop over the numbers is therefore a topological walk.
 */
public final class Netlist implements Circuit {
  private final String name;
  private final String[] netNames;
  private final Driver[] drivers;
  private final int[] firstFanin;
  private final int[] fanins;
  private final int[] outputs;
  private final int inputCount;
  private final int gateCount;
  private final InitialValue[] initialValues;
  private final Map<Integer, Cover> covers = new HashMap<>();
  private final Map<Integer, String> instanceNames;
  private final Annotations annotations;
  private final Map<Integer, Long> statedDelays = new HashMap<>();
  private final long ticksPerUnit;
  private final BitSet trimmed = new BitSet();

  /** Copies the builder's nets, renumbered so that net {@code i} is its net {@code order[i]}. */
  Netlist(NetlistBuilder source, int[] order) {
    int nets = order.length;
    int[] renumbered = new int[nets];
    for (int net = 0; net < nets; net++) {
      renumbered[order[net]] = net;
    }
    name = source.name;
    annotations = source.annotations;
    instanceNames = Map.copyOf(source.instanceNames);
    inputCount = source.inputs.size();
    initialValues = source.initialValues.toArray(new InitialValue[0]);
    netNames = new String[nets];
    drivers = new Driver[nets];
    firstFanin = new int[nets + 1];
    fanins = new int[source.fanins.size()];
    int gates = 0;
    for (int net = 0; net < nets; net++) {
      int old = order[net];
      netNames[net] = source.names.get(old);
      drivers[net] = source.drivers.get(old);
      gates += drivers[net].isGate() ? 1 : 0;
      int count = source.faninCount(old);
      for (int pin = 0; pin < count; pin++) {
        fanins[firstFanin[net] + pin] = renumbered[source.fanin(old, pin)];
      }
      firstFanin[net + 1] = firstFanin[net] + count;
    }
    gateCount = gates;
    for (Map.Entry<Integer, Cover> cover : source.covers.entrySet()) {
      covers.put(renumbered[cover.getKey()], cover.getValue());
    }
    ticksPerUnit = Rational.commonDenominator(source.delays.values().toArray(new Rational[0]));
    for (Map.Entry<Integer, Rational> delay : source.delays.entrySet()) {
      statedDelays.put(
          renumbered[delay.getKey()],
          delay.getValue().times(Rational.of(ticksPerUnit)).numerator().longValueExact());
    }
    source.trimmed.stream().forEach(net -> trimmed.set(renumbered[net]));
    outputs = source.outputs.toIntArray();
    for (int output = 0; output < outputs.length; output++) {
      outputs[output] = renumbered[outputs[output]];
    }
  }

  public String name() {
    return name;
  }

  public int netCount() {
    return drivers.length;
  }

  public String netName(int net) {
    return netNames[net];
  }

  public Driver driver(int net) {
    return drivers[net];
  }

  public int faninCount(int net) {
    return firstFanin[net + 1] - firstFanin[net];
  }

  /** The net on an input pin of this net's driver. A register's one fan-in is its data input. */
  public int fanin(int net, int pin) {
    return fanins[firstFanin[net] + pin];
  }

  /** The function of a net whose driver is {@link Driver#COVER}. */
  public Cover cover(int net) {
    return Objects.requireNonNull(covers.get(net), "the net's driver is not a cover");
  }

  /** The ticks that the netlist itself gives this net's gate, in place of the delay model's. */
  public OptionalLong statedDelay(int net) {
    Long ticks = statedDelays.isEmpty() ? null : statedDelays.get(net);
    return ticks == null ? OptionalLong.empty() : OptionalLong.of(ticks);
  }

  /** The fewest ticks to a unit of time that make every stated delay whole. */
  public long ticksPerUnit() {
    return ticksPerUnit;
  }

  /**
   * Whether this {@link Driver#WIRE} stands where a register was trimmed. Every path through it
   * takes one more cycle, for setup and for hold, so the circuit's function is as if the register
   * were still there.
   */
  public boolean isTrimmed(int net) {
    return trimmed.get(net);
  }

  public boolean hasTrimmedRegisters() {
    return !trimmed.isEmpty();
  }

  /** The primary inputs are the nets below this number. */
  public int inputCount() {
    return inputCount;
  }

  public int outputCount() {
    return outputs.length;
  }

  public int outputNet(int output) {
    return outputs[output];
  }

  @Override
  public int registerCount() {
    return initialValues.length;
  }

  /** The net that a register drives. */
  public int registerNet(int register) {
    return inputCount + register;
  }

  /** A register without a name of its own is named after the net that it drives. */
  @Override
  public String registerName(int register) {
    return instanceNames.getOrDefault(register, netNames[registerNet(register)]);
  }

  boolean hasOwnName(int register) {
    return instanceNames.containsKey(register);
  }

  public InitialValue initialValue(int register) {
    return initialValues[register];
  }

  /** Nets from this number on are driven by neither an input nor a register. */
  public int firstLogicNet() {
    return inputCount + registerCount();
  }

  public int gateCount() {
    return gateCount;
  }

  public Annotations annotations() {
    return annotations;
  }
}
