package org.skewlab.retiming;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Tolerance;
import org.skewlab.exact.Rational;
import org.skewlab.method.Budget;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.NetlistBuilder;
import org.skewlab.testing.Cells;
import org.skewlab.timing.MinimumPeriod;
import org.skewlab.timing.TimingConstraints;

/**
 * A small random circuit whose every relocation can be built and timed. It shares no code with the
 * method: each netlist is written out from its lags and given to the clock scheduler.
 */
final class BruteForce {
  /** One relocation. */
  record Option(int registers, Rational minimumPeriod, Rational zeroSkewPeriod) {}

  private record Pin(int source, int registers) {}

  private static final int FURTHEST_LAG = 3;

  /** Node 0 is the input, and the last is the output. */
  private final List<List<Pin>> pins = new ArrayList<>();

  private final int[] delays;
  private final IoTiming io;

  /** Delays differ widely and paths reconverge, so that hold constraints matter. */
  BruteForce(Random random, int gates, IoTiming io) {
    this.io = io;
    delays = random.ints(gates + 1, 0, 4).map(size -> 1 + size * size).toArray();
    pins.add(List.of());
    for (int node = 1; node <= gates; node++) {
      List<Pin> inputs = new ArrayList<>(List.of(new Pin(node - 1, random.nextInt(5) / 3)));
      if (random.nextInt(4) > 0) {
        int source = random.nextInt(gates + 1);
        inputs.add(new Pin(source, source >= node ? 1 + random.nextInt(2) : random.nextInt(4) / 2));
      }
      pins.add(inputs);
    }
    pins.add(List.of(new Pin(gates, random.nextInt(3))));
  }

  Design original() {
    return build(new int[pins.size()]).orElseThrow();
  }

  List<Option> options(Tolerance tolerance) {
    int gates = pins.size() - 2;
    int choices = 2 * FURTHEST_LAG + 1;
    List<Option> options = new ArrayList<>();
    for (int code = 0; code < Math.pow(choices, gates); code++) {
      int[] lags = new int[pins.size()];
      int digits = code;
      for (int node = 1; node <= gates; node++) {
        lags[node] = digits % choices - FURTHEST_LAG;
        digits /= choices;
      }
      build(lags).map(design -> time(design, tolerance)).ifPresent(options::add);
    }
    return options;
  }

  private static Option time(Design design, Tolerance tolerance) {
    MinimumPeriod.Outcome minimum =
        MinimumPeriod.of(TimingConstraints.of(design, tolerance), Budget.unlimited(0));
    return new Option(
        design.circuit().registerCount(),
        ((MinimumPeriod.Found) minimum).period(),
        Cells.bounds(design).zeroSkew());
  }

  private Optional<Design> build(int[] lags) {
    for (int node = 1; node < pins.size(); node++) {
      for (Pin pin : pins.get(node)) {
        if (pin.registers + lags[node] < lags[pin.source]) {
          return Optional.empty();
        }
      }
    }
    NetlistBuilder netlist = new NetlistBuilder("random", "random");
    netlist.input(netlist.net("n0_0"));
    int[] chains = new int[pins.size()];
    for (int node = 1; node < pins.size(); node++) {
      IntArrayList inputs = new IntArrayList();
      for (Pin pin : pins.get(node)) {
        int depth = pin.registers + lags[node] - lags[pin.source];
        String root = "n" + pin.source + "_";
        while (chains[pin.source] < depth) {
          int place = ++chains[pin.source];
          netlist.register(
              netlist.net(root + place), netlist.net(root + (place - 1)), InitialValue.UNKNOWN);
        }
        inputs.add(netlist.net(root + depth));
      }
      if (node == pins.size() - 1) {
        netlist.output(inputs.getInt(0));
      } else {
        netlist.gate(netlist.net("n" + node + "_0"), Driver.NAND, inputs.toIntArray());
        netlist.delay(netlist.net("n" + node + "_0"), Rational.of(delays[node]));
      }
    }
    return Optional.of(Design.of(netlist.build(warning -> {}), DelayModel.UNIT, io));
  }
}
