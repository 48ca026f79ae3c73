package org.skewlab.sta;

import it.unimi.dsi.fastutil.ints.Int2ObjectMap;
import it.unimi.dsi.fastutil.ints.Int2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Clock;
import org.skewlab.sdc.Target;

/**
 * Follows the clocks to the registers, through buffers, inverters and gates, and refuses any
 * register whose clock is more than that.
 */
final class ClockNetwork {
  /**
   * A clock as it appears on a net.
   *
   * @param gate the last gate that it passed, or -1
   */
  record Wave(Clock clock, boolean inverted, int gate) {
    /** When the net rises or falls, in {@link Clock#PHASES}. */
    int edge(boolean falling) {
      return clock.edge(falling != inverted);
    }
  }

  /**
   * Logic that gates a clock.
   *
   * @param falling whether the pulses that it lets through start with the clock pin's fall
   */
  record Gating(int clockPin, boolean falling) {}

  /** The clock gates and latches that are timed, each after the gate that clocks it. */
  final IntArrayList gates = new IntArrayList();

  private final CellNetlist netlist;
  private final Constants constants;
  private final @Nullable Wave[] waves;
  private final BitSet sources = new BitSet();
  private final Int2ObjectMap<Gating> gatings = new Int2ObjectOpenHashMap<>();

  /** For a net that logic makes from a clock, why it is no clock itself. */
  private final @Nullable String[] spoilt;

  /** The nets on the way to a clock pin. */
  private final BitSet network = new BitSet();

  ClockNetwork(CellNetlist netlist, List<Clock> clocks, Constants constants) {
    this.netlist = netlist;
    this.constants = constants;
    waves = new Wave[netlist.netCount()];
    spoilt = new String[netlist.netCount()];
    for (Clock clock : clocks) {
      for (Target source : clock.sources()) {
        int net = Targets.net(netlist, source).orElse(CellNetlist.OPEN);
        if (net != CellNetlist.OPEN && constants.ofNet(net) == Logic.VARIES) {
          requireOneClock(net, clock);
          waves[net] = new Wave(clock, false, -1);
          sources.set(net);
        }
      }
    }
    for (int instance = netlist.registerCount(); instance < netlist.instanceCount(); instance++) {
      if (touchesClock(instance) && netlist.cell(instance).kind() != Cell.Kind.LATCH) {
        pass(instance);
      }
    }
    markNetwork();
  }

  @Nullable Wave waveOn(int net) {
    return net == CellNetlist.OPEN ? null : waves[net];
  }

  boolean dependsOnClock(int net) {
    return net != CellNetlist.OPEN && (waves[net] != null || spoilt[net] != null);
  }

  /** Whether a net leads a clock to clock pins, and so carries no data. */
  boolean contains(int net) {
    return network.get(net) || sources.get(net);
  }

  /** The clock pin of a register or of one of the {@link #gates}. */
  int clockPin(int instance) {
    Gating gating = gatings.get(instance);
    return gating != null ? gating.clockPin() : netlist.cell(instance).storage().clock();
  }

  /** The clock at that pin; null if it stands still. */
  @Nullable Wave waveAt(int instance) {
    int pin = clockPin(instance);
    return constants.ofPin(instance, pin) != Logic.VARIES
        ? null
        : waveOn(netlist.net(instance, pin));
  }

  /** How one of the {@link #gates} works, if it is plain logic. */
  @Nullable Gating gating(int instance) {
    return gatings.get(instance);
  }

  private void requireOneClock(int net, Clock clock) {
    Wave other = waves[net];
    if (other != null && !other.clock().equals(clock)) {
      throw new InputException(
          netlist.file(),
          0,
          "the clocks "
              + InputException.quote(other.clock().name())
              + " and "
              + InputException.quote(clock.name())
              + " are both defined on the net "
              + InputException.quote(netlist.netName(net))
              + "; keep one of the two");
    }
  }

  private boolean touchesClock(int instance) {
    for (int pin = netlist.cell(instance).pins().size() - 1; pin >= 0; pin--) {
      if (dependsOnClock(netlist.net(instance, pin))) {
        return true;
      }
    }
    return false;
  }

  private void pass(int instance) {
    Cell cell = netlist.cell(instance);
    List<Cell.Arc> arcs = constants.liveArcs(instance, cell);
    for (int pin = 0; pin < cell.pins().size(); pin++) {
      int net = netlist.net(instance, pin);
      if (net != CellNetlist.OPEN && cell.pins().get(pin).output() && !sources.get(net)) {
        int output = pin;
        pass(instance, net, arcs.stream().filter(arc -> arc.to() == output).toList());
      }
    }
  }

  private void pass(int instance, int net, List<Cell.Arc> arcs) {
    Cell cell = netlist.cell(instance);
    Cell.Arc clockArc = null;
    for (Cell.Arc arc : arcs) {
      int from = netlist.net(instance, arc.from());
      if (from != CellNetlist.OPEN && spoilt[from] != null) {
        spoilt[net] = spoilt[from];
      } else if (waveOn(from) != null) {
        if (clockArc != null && clockArc.from() != arc.from()) {
          spoil(net, instance, "which mixes two clock signals; choose one with set_case_analysis");
        } else if (clockArc != null && inverts(clockArc) != inverts(arc)) {
          spoil(
              net,
              instance,
              "which may or may not invert it; fix its other inputs with set_case_analysis");
        }
        clockArc = arc;
      }
    }
    if (clockArc == null || spoilt[net] != null) {
      return;
    }
    int clockPin = clockArc.from();
    boolean gated = cell.kind() == Cell.Kind.CLOCK_GATE;
    if (!gated && arcs.stream().anyMatch(arc -> arc.from() != clockPin)) {
      gated = true;
      boolean blockedLow = isFixedBy(instance, clockArc, 0);
      if (!blockedLow && !isFixedBy(instance, clockArc, 1)) {
        spoil(
            net,
            instance,
            "which mixes it with data other than as an AND or an OR does; fix its select input with"
                + " set_case_analysis");
        return;
      }
      gatings.put(instance, new Gating(clockPin, !blockedLow));
    }
    Wave before = Objects.requireNonNull(waves[netlist.net(instance, clockPin)]);
    waves[net] =
        new Wave(
            before.clock(),
            before.inverted() != inverts(clockArc),
            gated ? instance : before.gate());
  }

  private static boolean inverts(Cell.Arc arc) {
    return arc.fromFalls() != arc.toFalls();
  }

  private boolean isFixedBy(int instance, Cell.Arc arc, int level) {
    int[] signals = constants.ofSignals(instance);
    signals[arc.from()] = level;
    return netlist
        .cell(instance)
        .pins()
        .get(arc.to())
        .function()
        .filter(function -> function.value(signals) != Logic.VARIES)
        .isPresent();
  }

  private void spoil(int net, int instance, String reason) {
    spoilt[net] =
        "its clock passes " + InputException.quote(netlist.instanceName(instance)) + ", " + reason;
  }

  private void markNetwork() {
    for (int register = 0; register < netlist.registerCount(); register++) {
      requireClock(register);
    }
    for (int instance = netlist.instanceCount() - 1;
        instance >= netlist.registerCount();
        instance--) {
      Cell cell = netlist.cell(instance);
      if (cell.kind() == Cell.Kind.LATCH && waveAt(instance) == null) {
        throw Latches.refusal(netlist, instance);
      } else if (cell.kind() == Cell.Kind.LOGIC ? leadsOn(instance) : waveAt(instance) != null) {
        for (int pin = 0; pin < cell.pins().size(); pin++) {
          if (!cell.pins().get(pin).output() && waveOn(netlist.net(instance, pin)) != null) {
            network.set(netlist.net(instance, pin));
          }
        }
        if (cell.kind() != Cell.Kind.LOGIC || gatings.containsKey(instance)) {
          gates.add(instance);
        }
      }
    }
    Collections.reverse(gates);
  }

  private boolean leadsOn(int instance) {
    List<Cell.Pin> pins = netlist.cell(instance).pins();
    for (int pin = 0; pin < pins.size(); pin++) {
      int net = netlist.net(instance, pin);
      if (net != CellNetlist.OPEN
          && network.get(net)
          && !sources.get(net)
          && pins.get(pin).output()) {
        return true;
      }
    }
    return false;
  }

  private void requireClock(int register) {
    int net = netlist.net(register, clockPin(register));
    if (waveAt(register) != null) {
      network.set(net);
    } else if (constants.ofPin(register, clockPin(register)) == Logic.VARIES) {
      throw new InputException(
          netlist.describe(register) + " cannot be timed: " + whyUnclocked(net));
    }
  }

  private String whyUnclocked(int net) {
    if (net == CellNetlist.OPEN) {
      return "its clock pin is not connected; connect it, or tie it to 0";
    } else if (spoilt[net] != null) {
      return spoilt[net];
    }
    int driver = Targets.drivers(netlist)[net];
    String start = "no clock reaches its clock net " + InputException.quote(netlist.netName(net));
    return driver >= 0 && driver < netlist.registerCount()
        ? start
            + ", which the register "
            + InputException.quote(netlist.instanceName(driver))
            + " drives; divided clocks are not supported, so use a clock gate, or leave their"
            + " registers out with set_case_analysis"
        : start
            + "; define the clock with create_clock, or leave its registers out with"
            + " set_case_analysis";
  }
}
