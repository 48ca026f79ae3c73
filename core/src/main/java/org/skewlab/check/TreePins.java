package org.skewlab.check;

import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.skewlab.clocknet.ClockTree;
import org.skewlab.clocknet.ClockTree.Kind;
import org.skewlab.clocknet.ClockTree.Node;
import org.skewlab.clocknet.SinkList;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.design.Design;
import org.skewlab.library.Cell;
import org.skewlab.library.Libraries;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Placement;
import org.skewlab.netlist.Point;

/**
 * Checks a clock tree against its design: each clock pin is reached once, in its place, with its
 * load and behind its own gate, and each buffer and gate drives as its library says.
 */
final class TreePins {
  private static final double ERROR = 1e-9;

  /** In pF. A line fitted at less would meet its table whatever its slope. */
  private static final double LEAST_FITTED_LOAD = 1e-7;

  private final Design design;
  private final List<Node> nodes;
  private final Set<String> reached = new HashSet<>();

  TreePins(Design design, List<Node> nodes) {
    this.design = design;
    this.nodes = nodes;
  }

  Optional<String> fault() {
    for (Node node : nodes) {
      if (isPin(node) && !reached.add(node.name())) {
        return Optional.of(node.name() + " is reached twice");
      }
    }
    if (design.circuit() instanceof SinkList list) {
      return listFault(list).or(() -> list.libraries().flatMap(this::bufferFault));
    } else if (design.circuit() instanceof CellNetlist cells && design.placement().isPresent()) {
      return netlistFault(cells, design.placement().get())
          .or(() -> coverageFault(cells))
          .or(() -> bufferFault(cells.libraries()));
    }
    return nodes.isEmpty() && design.circuit().registerCount() == 0
        ? Optional.empty()
        : Optional.of("the design has no places for it");
  }

  private static boolean isPin(Node node) {
    return node.kind() == Kind.SINK || node.kind() == Kind.CELL;
  }

  private Optional<String> listFault(SinkList list) {
    Map<String, SinkList.Sink> sinks = new HashMap<>();
    for (SinkList.Sink sink : list.sinks()) {
      sinks.put(sink.name(), sink);
      if (!reached.contains(sink.name())) {
        return Optional.of(sink.name() + " is not reached");
      }
    }
    for (int number = 0; number < nodes.size(); number++) {
      Node node = nodes.get(number);
      SinkList.Sink sink = sinks.get(node.name());
      if (node.kind() == Kind.SOURCE
          && (number > 0 || node.at().distance(list.source().orElse(node.at())) > ERROR)) {
        return Optional.of("the source is not the list's");
      } else if (node.kind() == Kind.CELL) {
        return Optional.of(node.name() + " drives wire, but a list has no gates");
      } else if (isPin(node)
          && (sink == null
              || sink.at().distance(node.at()) > ERROR
              || sink.load() != node.load())) {
        return Optional.of(node.name() + " has another place or load in the list");
      }
    }
    return Optional.empty();
  }

  private Optional<String> netlistFault(CellNetlist netlist, Placement placement) {
    int[] nets = new int[nodes.size()];
    BitSet started = new BitSet();
    for (int number = 0; number < nets.length; number++) {
      Node node = nodes.get(number);
      if (node.kind() == Kind.SOURCE) {
        nets[number] = netlist.findNet(node.name()).orElse(-1);
        if (nets[number] < 0 || started.get(nets[number])) {
          return Optional.of("the source " + node.name() + " has no net of its own");
        }
        started.set(nets[number]);
        Optional<String> fault = sourceFault(netlist, placement, node, nets[number]);
        if (fault.isPresent()) {
          return fault;
        }
        continue;
      }
      nets[number] = nets[node.parent()];
      if (!isPin(node)) {
        continue;
      }
      int instance = netlist.findInstance(node.name()).orElse(-1);
      int input = instance < 0 ? -1 : inputOn(netlist, instance, nets[number]);
      if (input < 0) {
        return Optional.of(node.name() + " is not on the clock net that reaches it");
      }
      Cell cell = netlist.cell(instance);
      Optional<Point> place = placement.pinOf(netlist, instance);
      if (place.filter(pin -> pin.distance(node.at()) <= ERROR).isEmpty()
          || node.load() != cell.pins().get(input).rise().max()) {
        return Optional.of(node.name() + " has another place or load in the design");
      }
      if (node.kind() == Kind.CELL) {
        Optional<Cell.Arc> arc = cell.arcs().stream().filter(a -> a.from() == input).findFirst();
        // A gate may be slower than the first corner says, since its lead covers every corner.
        if (arc.isEmpty() || !(excess(cell, input, node.drive().orElseThrow())[0] >= -ERROR)) {
          return Optional.of(node.name() + " is faster than its library says");
        }
        nets[number] = netlist.net(instance, arc.get().to());
      }
    }
    return Optional.empty();
  }

  /** A tree starts at its clock's port or pin, and not behind a cell that passes the clock on. */
  private Optional<String> sourceFault(
      CellNetlist netlist, Placement placement, Node source, int net) {
    Optional<Point> place =
        netlist.ports().stream()
            .filter(port -> port.input() && port.net() == net)
            .findFirst()
            .map(port -> placement.ports().get(port.name()))
            .map(spot -> new Point(spot.x(), spot.y()));
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      List<Cell.Pin> pins = netlist.cell(instance).pins();
      for (int pin = 0; pin < pins.size(); pin++) {
        if (pins.get(pin).output() && netlist.net(instance, pin) == net) {
          if (design.passesClock(instance, pin)) {
            return Optional.of(
                "the source " + source.name() + " lies behind " + netlist.instanceName(instance));
          }
          place = placement.pinOf(netlist, instance);
        }
      }
    }
    return place
        .filter(at -> !(at.distance(source.at()) <= ERROR))
        .map(at -> "the source " + source.name() + " has another place in the design");
  }

  /** The pin by which a net clocks an instance, or -1. */
  private static int inputOn(CellNetlist netlist, int instance, int net) {
    Cell cell = netlist.cell(instance);
    for (int pin = 0; pin < cell.pins().size(); pin++) {
      boolean clocks = cell.kind() == Cell.Kind.LOGIC || cell.storage().clock() == pin;
      if (clocks && !cell.pins().get(pin).output() && netlist.net(instance, pin) == net) {
        return pin;
      }
    }
    return -1;
  }

  /** Every cell whose timing matters to some check needs a clock. */
  private Optional<String> coverageFault(CellNetlist netlist) {
    DelayGraph graph = design.delayGraph().orElseThrow();
    BitSet timed = new BitSet();
    for (Paths paths : List.of(graph.setup(), graph.hold())) {
      for (int edge = 0; edge < paths.edgeCount(); edge++) {
        timed.set(paths.tail(edge));
        timed.set(paths.head(edge));
      }
    }
    return timed.get(0, graph.pointNames().size()).stream()
        .mapToObj(graph.pointNames()::get)
        .filter(name -> netlist.findInstance(name).isPresent() && !reached.contains(name))
        .findFirst()
        .map(name -> name + " is not reached");
  }

  private Optional<String> bufferFault(Libraries libraries) {
    for (Node node : nodes) {
      if (node.kind() == Kind.BUFFER) {
        ClockTree.Drive drive = node.drive().orElseThrow();
        Cell cell = libraries.corners().get(0).cell(drive.cell()).orElse(null);
        if (cell == null || cell.pins().size() != 2 || cell.arcs().isEmpty()) {
          return Optional.of("the libraries have no buffer " + drive.cell());
        }
        int input = cell.arcs().get(0).from();
        double[] excess = excess(cell, input, drive);
        if (cell.arcs().stream().anyMatch(arc -> arc.fromFalls() != arc.toFalls())
            || node.load() != cell.pins().get(input).rise().max()
            || !(excess[0] >= -ERROR && excess[1] <= ERROR)) {
          return Optional.of("the buffer " + drive.cell() + " is not as its library says");
        }
      }
    }
    return Optional.empty();
  }

  /** The least and the most by which a drive's line lies above the cell's table, at its ends. */
  private static double[] excess(Cell cell, int input, ClockTree.Drive drive) {
    double[] ends = {0, Math.max(LEAST_FITTED_LOAD, drive.fittedLoad())};
    for (int end = 0; end < ends.length; end++) {
      double table = 0;
      for (Cell.Arc arc : cell.arcs()) {
        if (arc.from() == input && !arc.toFalls()) {
          table = Math.max(table, arc.delay().at(drive.slew(), ends[end]));
        }
      }
      ends[end] = drive.intrinsic() + drive.resistance() * ends[end] - table;
    }
    return new double[] {Math.min(ends[0], ends[1]), Math.max(ends[0], ends[1])};
  }
}
