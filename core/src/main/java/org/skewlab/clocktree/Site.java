package org.skewlab.clocktree;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntToLongFunction;
import java.util.stream.IntStream;
import org.skewlab.clocknet.SinkList;
import org.skewlab.clocknet.Wire;
import org.skewlab.clocktree.TreeMethod.Algorithm;
import org.skewlab.clocktree.TreeMethod.Parameters;
import org.skewlab.design.ClockPoints;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.input.InputException;
import org.skewlab.library.Libraries;

/**
 * What a tree is to be built on, and from.
 *
 * @param given the design as it came
 * @param design the same without the clock buffers that it had
 */
record Site(Design given, Design design, Technology technology, List<ClockNet> nets) {
  /** The process of Inoue et al. */
  private static final Wire LONG_WIRE = new Wire(0.1e-3, 0.06e-3);

  private static final double BUILT_IN_LOAD_LIMIT = 1;

  /** About that of a middle layer at 45 nm. */
  private static final double RESISTANCE = 2e-3;

  /** The paper's, which is about as much wire as has the capacitance of a buffer at 45 nm. */
  private static final double BETA = 10;

  /** Gives about as many buffers as the paper's trees have. */
  private static final double BUILT_IN_BETA = 200;

  private static final int PINS_A_BUFFER = 50;

  /** Stands in for clock pins that have no load. */
  private static final double LEAST_PIN_LOAD = 1e-4;

  static Site of(Design given, Parameters parameters) {
    double capacitance = given.conditions().wireCapacitance();
    if (given.circuit() instanceof SinkList list) {
      Wire usual = list.libraries().isEmpty() ? LONG_WIRE : new Wire(RESISTANCE, capacitance);
      double pin = list.sinks().stream().mapToDouble(SinkList.Sink::load).average().orElse(0);
      boolean buffered = parameters.algorithm() != Algorithm.ZERO_SKEW;
      return new Site(
          given,
          given,
          technology(parameters, list.wire().orElse(usual), list.libraries(), pin, buffered),
          list.sinks().isEmpty() ? List.of() : List.of(ClockNet.of(list)));
    }
    Libraries libraries = given.requireLibraryCells("tree").netlist().libraries();
    Design design = new ClockWiring(given).withoutBuffers();
    ClockWiring wiring = new ClockWiring(design);
    Wire wire = new Wire(RESISTANCE, capacitance);
    Technology technology =
        technology(parameters, wire, Optional.of(libraries), wiring.meanLoad(), true);
    double slew = Buffers.slew(libraries, technology.loadLimit());
    return new Site(given, design, technology, wiring.nets(slew, technology.loadLimit()));
  }

  private static Technology technology(
      Parameters parameters,
      Wire usual,
      Optional<Libraries> libraries,
      double pinLoad,
      boolean usuallyBuffered) {
    Wire wire =
        new Wire(
            parameters.wireResistance().map(ohms -> ohms / 1000).orElse(usual.resistance()),
            parameters.wireCapacitance().map(load -> load / 1000).orElse(usual.capacitance()));
    if (wire.capacitance() <= 0) {
      throw new InputException(
          "a clock wire without capacitance cannot be tuned; set tree.wire_capacitance above 0");
    }

    double limit =
        parameters
            .loadLimit()
            .map(load -> load / 1000)
            .orElse(
                libraries.isEmpty()
                    ? BUILT_IN_LOAD_LIMIT
                    : PINS_A_BUFFER * Math.max(pinLoad, LEAST_PIN_LOAD));
    boolean buffered = parameters.buffered().orElse(usuallyBuffered);
    List<Buffer> buffers =
        !buffered
            ? List.of()
            : libraries
                .map(cells -> Buffers.of(cells, Buffers.slew(cells, limit), limit))
                .orElseGet(Buffers::builtIn);
    if (buffered && buffers.isEmpty()) {
      throw new InputException(
          "the libraries have no buffer whose delay grows with its load; add one, or set"
              + " tree.buffered=false");
    }
    return new Technology(
        wire, buffers, limit, parameters.beta().orElse(libraries.isEmpty() ? BUILT_IN_BETA : BETA));
  }

  /** The timings and safe ranges of the given design's schedule, on whole ticks. */
  Plan planOf(Schedule schedule) {
    Map<String, Integer> before = new HashMap<>();
    ClockPoints points = given.clockPoints();
    IntStream.range(0, points.count()).forEach(point -> before.put(points.name(point), point));
    // Removing buffers may have changed the order of the clock gates.
    int[] order =
        IntStream.range(0, points.count())
            .map(point -> before.getOrDefault(design.clockPoints().name(point), point))
            .toArray();
    return new Plan(
        roundedDown(order, schedule::latency, schedule.scale()),
        roundedDown(order, schedule::earliest, schedule.scale()),
        roundedDown(order, schedule::latest, schedule.scale()));
  }

  private static double[] roundedDown(int[] order, IntToLongFunction times, long scale) {
    return IntStream.of(order)
        .mapToDouble(point -> Planner.ticksBelow(times.applyAsLong(point), scale) / Plan.TICKS)
        .toArray();
  }
}
