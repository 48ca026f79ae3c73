package org.skewlab.design;

import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;

/** An immutable circuit with its delays and, once a method has supplied one, a clock schedule. */
public final class Design {
  private final Circuit circuit;
  private final DelayModel delayModel;
  private final IoTiming io;
  private final ClockPoints points;
  private final @Nullable Schedule schedule;

  private Design(Circuit circuit, DelayModel delayModel, IoTiming io, @Nullable Schedule schedule) {
    this.circuit = circuit;
    this.delayModel = delayModel;
    this.io = io;
    this.points = new ClockPoints(circuit, io);
    this.schedule = schedule;
  }

  /**
   * A design with no schedule. A pair table has its own delays and ports, and ignores both
   * settings.
   */
  public static Design of(Circuit circuit, DelayModel delayModel, IoTiming io) {
    return new Design(circuit, delayModel, io, null);
  }

  public Design withSchedule(Schedule schedule) {
    return new Design(circuit, delayModel, io, schedule);
  }

  /** Another circuit under the same delay model and port timing, with no schedule. */
  public Design withCircuit(Circuit circuit) {
    return of(circuit, delayModel, io);
  }

  public Circuit circuit() {
    return circuit;
  }

  public ClockPoints clockPoints() {
    return points;
  }

  public Optional<Schedule> schedule() {
    return Optional.ofNullable(schedule);
  }

  /** {@code ns}, or {@code gate} for abstract delays. */
  public String timeUnit() {
    return circuit instanceof PairTable ? "ns" : "gate";
  }

  /** Delays are whole numbers of ticks, and this many make one {@link #timeUnit}. */
  public long ticksPerUnit() {
    return circuit instanceof PairTable table ? table.ticksPerNanosecond() : 1;
  }

  /** The ticks from any input of the gate that drives a netlist's net, to the net. */
  public long gateDelay(int net) {
    return delayModel.delayOf(((Netlist) circuit).driver(net));
  }
}
