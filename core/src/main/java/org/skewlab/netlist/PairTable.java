package org.skewlab.netlist;

import java.util.List;
import java.util.Objects;
import org.skewlab.input.InputException;

/** A circuit known only by the delays between its registers, as a timing report gives them. */
public final class PairTable implements Circuit {
  /** The name that stands for all primary inputs and outputs, which share clock timing 0. */
  public static final String PORTS = "(io)";

  /**
   * The paths from one register to another. Data that {@code from} launches at its clock edge 0
   * must reach {@code to} after that register's edge {@code holdCycles}, and by its edge {@code
   * setupCycles}.
   *
   * @param from a register's number, or {@link #registerCount} for the ports
   * @param holdCycles below 0 if {@code from} keeps the data past its next edge
   * @param min the shortest delay less the hold time, in ticks
   * @param max the longest delay plus the setup time, in ticks
   */
  public record Pair(int from, int to, long min, long max, int setupCycles, int holdCycles) {
    public Pair {
      if (min > max) {
        throw new InputException("min is greater than max; are the columns swapped?");
      }
      if (setupCycles <= Math.max(0, holdCycles)) {
        throw new InputException(
            "setup_cycles "
                + setupCycles
                + " and hold_cycles "
                + holdCycles
                + " leave no window; 0 <= hold_cycles < setup_cycles, and a single-cycle path has 1"
                + " and 0");
      }
    }
  }

  private final List<String> registers;
  private final List<Pair> pairs;
  private final long ticksPerNanosecond;

  public PairTable(List<String> registers, List<Pair> pairs, long ticksPerNanosecond) {
    this.registers = List.copyOf(registers);
    this.pairs = List.copyOf(pairs);
    this.ticksPerNanosecond = ticksPerNanosecond;
    for (Pair pair : pairs) {
      Objects.checkIndex(pair.from(), registers.size() + 1);
      Objects.checkIndex(pair.to(), registers.size() + 1);
    }
  }

  @Override
  public int registerCount() {
    return registers.size();
  }

  @Override
  public String registerName(int register) {
    return registers.get(register);
  }

  public List<Pair> pairs() {
    return pairs;
  }

  public long ticksPerNanosecond() {
    return ticksPerNanosecond;
  }

  /** Whether any path starts or ends at {@link #PORTS}. */
  public boolean hasPorts() {
    return pairs.stream().anyMatch(pair -> Math.max(pair.from(), pair.to()) == registers.size());
  }
}
