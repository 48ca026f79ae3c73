package org.skewlab.peakpower;

import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.skewlab.delay.DelayGraph;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.method.Budget;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.power.Switching;
import org.skewlab.sdc.Clock;
import org.skewlab.sdc.Setting;
import org.skewlab.sta.TimedCells;

/**
 * The expected power that each clock point originates, in mW over one period from its timing.
 *
 * <p>The paper follows every register's switching forwards through its cone. In a {@link
 * SwitchingNetwork} the power that follows a net's change is the same whichever register caused it,
 * so one sweep backwards serves them all, in O(pins * samples).
 */
final class WaveEstimate {
  private static final long MOST_VALUES = 100_000_000;
  private static final int MOST_PERIODS_IN_A_PULSE = 100;
  private static final float[] NONE = new float[0];

  /** By clock point. */
  final float[][] waves;

  /** What no schedule moves: leakage, and the clock's cells above all gates. */
  final float[] fixed;

  private final SwitchingNetwork network;
  private final TimedCells timed;
  private final CellNetlist netlist;
  private final int samples;
  private final double resolution;

  /** By net, the power after one change. It is no longer than it need be, or than the period. */
  private final float[][] responses;

  /** Estimates the waves at a period in ns. */
  WaveEstimate(Design design, double period, int samples, Budget budget) {
    this.samples = samples;
    resolution = period / samples;
    timed = design.cells().orElseThrow();
    netlist = timed.netlist();
    int points = design.clockPoints().count();
    if ((long) points * samples > MOST_VALUES) {
      throw new InputException(
          "the waves of %d registers and ports, at %d samples each, exceed %d values; lower"
                  .formatted(points, samples, MOST_VALUES)
              + " cut-peak-power.steps or cut-peak-power.samples");
    }
    network =
        new SwitchingNetwork(timed, new Switching(timed, design.conditions().stimulus()), budget);
    waves = new float[points][samples];
    fixed = new float[samples];
    Arrays.fill(fixed, (float) network.switching.leakage());
    responses = new float[netlist.netCount()][];
    Arrays.fill(responses, NONE);
    sweepBackwards(budget);
    launchInputs();
    followClocks();
  }

  /** The sample of the period at which a schedule has a point tick. */
  int offset(Schedule schedule, int point) {
    double timing = (double) schedule.latency(point) / schedule.scale();
    return Math.floorMod(Math.round(timing / resolution), samples);
  }

  private void sweepBackwards(Budget budget) {
    List<SwitchingNetwork.Passage> passages = network.passages;
    int[] lengths = new int[responses.length];
    for (int i = passages.size() - 1; i >= 0; i--) {
      SwitchingNetwork.Passage passage = passages.get(i);
      int length = checked(passage.pulse()).length(resolution);
      if (passage.to() != SwitchingNetwork.NOWHERE) {
        length = Math.max(length, samplesIn(passage.pulse().rise()) + 1 + lengths[passage.to()]);
      }
      lengths[passage.from()] = Math.min(samples, Math.max(lengths[passage.from()], length));
    }
    for (int i = passages.size() - 1; i >= 0; i--) {
      budget.checkDeadline();
      SwitchingNetwork.Passage passage = passages.get(i);
      if (responses[passage.from()].length == 0) {
        responses[passage.from()] = new float[lengths[passage.from()]];
      }
      float[] response = responses[passage.from()];
      passage.pulse().addTo(response, 0, passage.chance(), resolution);
      if (passage.to() != SwitchingNetwork.NOWHERE) {
        addResponse(response, passage.to(), passage.pulse().rise(), passage.chance());
        if (i == 0 || passages.get(i - 1).to() != passage.to()) {
          responses[passage.to()] = NONE;
        }
      }
    }
  }

  /** A delay that falls between two samples is shared between them. */
  private void addResponse(float[] wave, int net, double delay, double times) {
    int whole = samplesIn(delay);
    double part = delay / resolution - whole;
    addShifted(wave, responses[net], Math.floorMod(whole, samples), (float) (times * (1 - part)));
    addShifted(wave, responses[net], Math.floorMod(whole + 1, samples), (float) (times * part));
  }

  private void addShifted(float[] wave, float[] added, int shift, float times) {
    int straight = Math.min(added.length, samples - shift);
    for (int i = 0; i < straight; i++) {
      wave[shift + i] += times * added[i];
    }
    for (int i = straight; i < added.length; i++) {
      wave[i - straight] += times * added[i];
    }
  }

  private void launchInputs() {
    Map<String, Double> delays = new HashMap<>();
    for (Setting delay : timed.constraints().all(Setting.Kind.INPUT_DELAY)) {
      double late = Double.isNaN(delay.lateRise()) ? delay.earlyRise() : delay.lateRise();
      int phase = timed.constraints().clock(delay.reference()).edge(delay.clockFalls());
      delays.put(delay.target().name(), timeOf(phase) + (Double.isNaN(late) ? 0 : late));
    }
    for (CellNetlist.Port port : netlist.ports()) {
      if (port.input() && network.carriesData(port.net())) {
        addResponse(
            waves[timed.pointOfPort(port.name())],
            port.net(),
            delays.getOrDefault(port.name(), 0.0),
            network.switching.toggles(port.net()));
      }
    }
  }

  /** A clock buffer switches with the gate above it, or else at timing 0. */
  private void followClocks() {
    int[] pointOf = new int[netlist.instanceCount()];
    Arrays.fill(pointOf, -1);
    for (int point = 0; point < waves.length; point++) {
      if (timed.clockPin(point).isPresent()) {
        pointOf[netlist.findInstance(timed.graph().pointNames().get(point)).orElseThrow()] = point;
      }
    }
    int[] pointAbove = new int[netlist.netCount()];
    Arrays.fill(pointAbove, -1);
    for (int instance = 0; instance < pointOf.length; instance++) {
      Cell cell = netlist.cell(instance);
      int clock = cell.kind() == Cell.Kind.LOGIC ? clockInput(instance) : cell.storage().clock();
      if (clock < 0 || !carriesClock(instance, clock)) {
        continue;
      }
      int point =
          pointOf[instance] >= 0 ? pointOf[instance] : pointAbove[netlist.net(instance, clock)];
      for (int pin = 0; pin < cell.pins().size(); pin++) {
        if (pin == clock || (cell.pins().get(pin).output() && carriesClock(instance, pin))) {
          addEdges(point, instance, pin, clock);
          if (pin != clock) {
            pointAbove[netlist.net(instance, pin)] = point;
          }
        }
      }
      if (cell.kind() != Cell.Kind.LOGIC) {
        launchOutputs(point, instance);
      }
    }
  }

  private void addEdges(int point, int instance, int pin, int clock) {
    int net = netlist.net(instance, pin);
    double pulses = network.switching.toggles(net) / 2;
    for (boolean falls : new boolean[] {false, true}) {
      double energy = network.switching.energy(instance, pin, clock, falls);
      checked(Pulse.inside(energy, network.ownDelay(instance)))
          .addTo(waveOf(point), start(edgeTime(point, net, falls)), pulses, resolution);
    }
  }

  /** A flip-flop's outputs change as it captures, and a latch's as it opens. */
  private void launchOutputs(int point, int instance) {
    Cell cell = netlist.cell(instance);
    int clock = cell.storage().clock();
    boolean falls = cell.storage().falling() == (cell.kind() == Cell.Kind.FLIP_FLOP);
    double edge = edgeTime(point, netlist.net(instance, clock), falls);
    for (int output : network.dataPins(instance, true)) {
      int net = netlist.net(instance, output);
      double toggles = network.switching.toggles(net);
      Pulse pulse = checked(network.pulse(instance, clock, output));
      pulse.addTo(waveOf(point), start(edge), toggles, resolution);
      addResponse(waveOf(point), net, edge + pulse.rise(), toggles);
    }
  }

  private int clockInput(int instance) {
    List<Cell.Pin> pins = netlist.cell(instance).pins();
    int pin = pins.size() - 1;
    while (pin >= 0 && (pins.get(pin).output() || !carriesClock(instance, pin))) {
      pin--;
    }
    return pin;
  }

  private boolean carriesClock(int instance, int pin) {
    int net = netlist.net(instance, pin);
    return net != CellNetlist.OPEN && timed.carriesClock(net);
  }

  private float[] waveOf(int point) {
    return point < 0 ? fixed : waves[point];
  }

  private double edgeTime(int point, int net, boolean falls) {
    double lead = point < 0 ? 0 : (double) timed.lead(point) / DelayGraph.TICKS_PER_UNIT;
    return timeOf(timed.clockEdge(net, falls)) - lead;
  }

  private double timeOf(int phase) {
    return resolution * samples * phase / Clock.PHASES;
  }

  private int start(double time) {
    return Math.floorMod(Math.round(time / resolution), samples);
  }

  private int samplesIn(double time) {
    return (int) Math.floor(time / resolution);
  }

  private Pulse checked(Pulse pulse) {
    if (pulse.rise() + pulse.fall() > MOST_PERIODS_IN_A_PULSE * resolution * samples) {
      throw new InputException(
          "a cell takes more than "
              + MOST_PERIODS_IN_A_PULSE
              + " periods to switch; set a longer cut-peak-power.period");
    }
    return pulse;
  }
}
