package org.skewlab.clocktree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.delay.DelayGraph;
import org.skewlab.design.Design;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.library.Logic;
import org.skewlab.netlist.CellEdit;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Point;
import org.skewlab.sta.TimedCells;

/** Finds a placed netlist's clock nets. Its gates and inverters stay, and its buffers give way. */
final class ClockWiring {
  private static final int NONE = -1;

  private final Design design;
  private final TimedCells cells;
  private final CellNetlist netlist;
  private final int[] drivers;
  private final Set<String> sources = new HashSet<>();

  /** By instance: its clock point, and the pin that takes the clock. */
  private final int[] points;

  private final int[] clockPins;

  ClockWiring(Design design) {
    this.design = design;
    cells = design.cells().orElseThrow();
    netlist = cells.netlist();
    drivers = new int[netlist.netCount()];
    points = new int[netlist.instanceCount()];
    Arrays.fill(drivers, NONE);
    Arrays.fill(points, Vertex.NO_POINT);
    clockPins = points.clone();
    for (int instance = 0; instance < points.length; instance++) {
      List<Cell.Pin> pins = netlist.cell(instance).pins();
      for (int pin = 0; pin < pins.size(); pin++) {
        if (pins.get(pin).output() && netlist.net(instance, pin) != CellNetlist.OPEN) {
          drivers[netlist.net(instance, pin)] = instance;
        }
      }
    }
    cells.clocks().forEach(clock -> clock.sources().forEach(target -> sources.add(target.name())));
    for (int point = 0; point < design.clockPoints().count(); point++) {
      Optional<String> pin = cells.clockPin(point);
      if (pin.isPresent()) {
        String name = design.clockPoints().name(point);
        int instance = netlist.findInstance(name).orElseThrow();
        points[instance] = point;
        clockPins[instance] = netlist.cell(instance).pin(pin.get().substring(name.length() + 1));
      }
    }
  }

  /** The mean load of a clock pin, in pF. */
  double meanLoad() {
    return IntStream.range(0, points.length)
        .filter(instance -> points[instance] != Vertex.NO_POINT)
        .mapToDouble(instance -> load(instance, clockPins[instance]))
        .average()
        .orElse(0);
  }

  /** The design with every clock pin wired past the buffers before it, and those removed. */
  Design withoutBuffers() {
    Set<Integer> atPorts = new HashSet<>();
    netlist.ports().forEach(port -> atPorts.add(port.net()));
    int[] upstream = IntStream.range(0, drivers.length).toArray();
    CellEdit edit = new CellEdit(netlist);
    boolean changed = false;
    for (int instance = netlist.registerCount(); instance < points.length; instance++) {
      Cell cell = netlist.cell(instance);
      int output = cell.isBuffer() ? netlist.net(instance, 1 - cell.soleInput()) : CellNetlist.OPEN;
      int input = output == CellNetlist.OPEN ? NONE : passingPin(output);
      if (input != NONE) {
        upstream[output] = upstream[netlist.net(instance, input)];
        changed = true;
        if (!atPorts.contains(output)) {
          edit.remove(instance);
        }
      }
    }
    for (int instance = 0; changed && instance < points.length; instance++) {
      List<Cell.Pin> pins = netlist.cell(instance).pins();
      for (int pin = 0; pin < pins.size(); pin++) {
        int net = netlist.net(instance, pin);
        if (net != CellNetlist.OPEN && upstream[net] != net && !pins.get(pin).output()) {
          edit.connect(instance, pin, upstream[net]);
        }
      }
    }
    return changed ? design.withCircuit(edit.build()) : design;
  }

  /** The nets, with gates and inverters fitted at this slew and load. */
  List<ClockNet> nets(double slew, double load) {
    SortedMap<Integer, List<Integer>> clocked = new TreeMap<>();
    Map<Integer, Vertex> vertices = new HashMap<>();
    double[] leastDelays = leastDelays();
    boolean[] drives = new boolean[points.length];
    // Each cell comes after its driver, so this order meets a cell after all that it clocks.
    int registers = netlist.registerCount();
    for (int step = 0; step < points.length; step++) {
      int instance = step < registers ? step : points.length - 1 - (step - registers);
      int pin = clockPins[instance];
      if (pin == NONE) {
        continue;
      }
      int point = points[instance];
      Buffer driver =
          drives[instance]
              ? Buffer.fitted(netlist.cell(instance), pin, slew, load)
                  .noFasterThan(point == Vertex.NO_POINT ? 0 : leastDelays[point])
              : null;
      String name = netlist.instanceName(instance);
      Kind kind = driver == null ? Kind.SINK : Kind.CELL;
      vertices.put(
          instance, new Vertex(kind, name, point, place(instance), load(instance, pin), driver));
      int net = netlist.net(instance, pin);
      clocked.computeIfAbsent(net, key -> new ArrayList<>()).add(instance);
      if (passingPin(net) != NONE) {
        drives[drivers[net]] = true;
        clockPins[drivers[net]] = passingPin(net);
      }
    }
    List<ClockNet> nets = new ArrayList<>();
    clocked.forEach(
        (net, instances) -> {
          List<Vertex> pins = instances.stream().map(vertices::get).toList();
          Vertex cell = passingPin(net) == NONE ? null : vertices.get(drivers[net]);
          nets.add(
              cell == null
                  ? ClockNet.fromSource(net, netlist.netName(net), sourceOf(net), pins)
                  : new ClockNet(net, cell, true, depth(net), pins));
        });
    return nets;
  }

  /** By point: the delay that the schedule's constraints take a gate to have at least. */
  private double[] leastDelays() {
    double[] delays = new double[design.clockPoints().count()];
    for (DelayGraph.Feed feed : cells.graph().feeds()) {
      long ticks = design.lead(feed.gate()) - design.lead(feed.sink()) - feed.room();
      // One tick more keeps the two apart when their timings are rounded.
      delays[feed.gate()] = Math.max(delays[feed.gate()], (ticks + 1) / Plan.TICKS);
    }
    return delays;
  }

  private int depth(int net) {
    int depth = 0;
    for (int at = net; passingPin(at) != NONE; at = netlist.net(drivers[at], passingPin(at))) {
      depth++;
    }
    return depth;
  }

  /** The pin by which a net's driver takes the clock that it passes on; none at a source. */
  private int passingPin(int net) {
    int instance = drivers[net];
    if (instance < netlist.registerCount()
        || !cells.carriesClock(net)
        || sources.contains(netlist.netName(net))) {
      return NONE;
    }
    Cell cell = netlist.cell(instance);
    int[] values = new int[cell.pins().size() + 1];
    Arrays.fill(values, Logic.VARIES);
    for (int pin = 0; pin < cell.pins().size(); pin++) {
      int on = netlist.net(instance, pin);
      values[pin] = on == CellNetlist.OPEN ? Logic.VARIES : cells.constant(on);
    }
    for (Cell.Arc arc : cell.arcs()) {
      int from = netlist.net(instance, arc.from());
      boolean live =
          cell.kind() != Cell.Kind.LOGIC
              || cell.pins().get(arc.to()).function().stream()
                  .allMatch(function -> function.sense(arc.from(), values) != 0);
      if (netlist.net(instance, arc.to()) == net
          && from != CellNetlist.OPEN
          && cells.carriesClock(from)
          && live
          && !sources.contains(netlist.pinName(instance, arc.to()))) {
        return arc.from();
      }
    }
    return NONE;
  }

  private Optional<Point> sourceOf(int net) {
    if (drivers[net] != NONE) {
      return placeOf(drivers[net]);
    }
    return netlist.ports().stream()
        .filter(port -> port.net() == net && port.input())
        .findFirst()
        .flatMap(port -> design.placement().map(placed -> placed.ports().get(port.name())))
        .map(spot -> new Point(spot.x(), spot.y()));
  }

  private double load(int instance, int pin) {
    return netlist.cell(instance).pins().get(pin).rise().max();
  }

  private Optional<Point> placeOf(int instance) {
    return design.placement().flatMap(placement -> placement.pinOf(netlist, instance));
  }

  private Point place(int instance) {
    return placeOf(instance)
        .orElseThrow(
            () ->
                new InputException(
                    "tree needs a placement, but "
                        + InputException.quote(netlist.instanceName(instance))
                        + " has no place; put place before tree in the flow, or give a placed DEF"
                        + " file"));
  }
}
