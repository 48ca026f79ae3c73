package org.skewlab.placement;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.input.InputException;
import org.skewlab.library.Libraries;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Placement;
import org.skewlab.netlist.Point;
import org.skewlab.sta.TimedCells;

/**
 * A placement while it changes. Every object has a position; once the layout is legal, every
 * movable cell also holds sites of a row, and every movable port a slot.
 */
final class Layout {
  static final int FREE = -1;
  static final int BLOCKED = -2;

  /** Left and right exchanged, which leaves a cell's supply pins on their rails. */
  private static final Map<String, String> MIRRORED =
      Map.of("N", "FN", "FN", "N", "S", "FS", "FS", "S");

  final CellNetlist netlist;
  final Floorplan plan;
  final Nets nets;
  final PortSlots slots;

  /** The objects below this number are cells, and the rest are ports. */
  final int cells;

  final int[] movableCells;
  final int[] movablePorts;

  /** Where the clock enters, in µm. */
  final Point source;

  /** Where each object's pins are, in µm. */
  final double[] x;

  final double[] y;

  /** In sites. */
  final int[] widths;

  final int[] rows;

  /** A cell's first site, or a port's slot. */
  final int[] columns;

  /** By row and then site: a cell, {@link #FREE} or {@link #BLOCKED}. */
  final int[] occupants;

  private final Placement given;
  private final Map<String, Placement.Spot> keptPorts;

  // From a cell's corner to its pins.
  private final double[] offsetX;
  private final double[] offsetY;

  Layout(TimedCells timed, Placement given, double utilization) {
    this.given = given;
    netlist = timed.netlist();
    plan = Floorplan.of(netlist, given, utilization);
    nets = new Nets(timed);
    cells = netlist.instanceCount();
    x = new double[cells + netlist.ports().size()];
    y = new double[x.length];
    rows = new int[x.length];
    columns = new int[x.length];
    offsetX = new double[cells];
    offsetY = new double[cells];
    widths = IntStream.range(0, cells).map(cell -> plan.site.across(netlist, cell)).toArray();
    occupants = new int[plan.rows * plan.sites];
    Arrays.setAll(occupants, at -> plan.isOpen(at / plan.sites, at % plan.sites) ? FREE : BLOCKED);
    movableCells =
        IntStream.range(0, cells)
            .filter(cell -> !givenSpot(cell).map(Placement.Spot::fixed).orElse(false))
            .toArray();
    Arrays.stream(movableCells).forEach(this::measure);
    keptPorts = new HashMap<>(given.ports());
    source = findSource(timed);
    movablePorts =
        IntStream.range(cells, x.length)
            .filter(port -> !keptPorts.containsKey(portName(port)))
            .toArray();
    slots = new PortSlots(plan, movablePorts.length, keptPorts.values());
    takeGivenPositions();
  }

  Optional<Placement.Spot> givenSpot(int cell) {
    return Optional.ofNullable(given.cells().get(netlist.instanceName(cell)));
  }

  /** The Manhattan distance from the clock's source, in µm. */
  double distance(double atX, double atY) {
    return Math.abs(atX - source.x()) + Math.abs(atY - source.y());
  }

  /** Sets the position that goes with a site or a slot, without taking it. */
  void position(int object, int row, int column) {
    x[object] = object < cells ? plan.x(row, column) + offsetX[object] : slots.x(column);
    y[object] = object < cells ? plan.y(row) + offsetY[object] : slots.y(column);
  }

  /** Takes sites, or a slot, that are free. */
  void put(int object, int row, int column) {
    rows[object] = row;
    columns[object] = column;
    position(object, row, column);
    mark(object, object);
  }

  /** Frees an object's sites or slot. */
  void lift(int object) {
    mark(object, FREE);
  }

  /** Gives each movable port the free slot nearest to the middle of the others on its net. */
  void settlePorts() {
    Arrays.setAll(slots.occupants, slot -> Math.min(slots.occupants[slot], FREE));
    for (int port : movablePorts) {
      double sumX = 0;
      double sumY = 0;
      int others = 0;
      int net = netlist.ports().get(port - cells).net();
      for (int pin = 0; pin < nets.objectsOfNet.size(net); pin++) {
        int other = nets.objectsOfNet.get(net, pin);
        if (other < cells) {
          sumX += x[other];
          sumY += y[other];
          others++;
        }
      }
      put(
          port,
          0,
          others == 0
              ? slots.nearestFree(source.x(), source.y())
              : slots.nearestFree(sumX / others, sumY / others));
    }
  }

  /** The present positions. Fillers that are not fixed lose their places, which cells may take. */
  Placement placement() {
    Map<String, Placement.Spot> spots = new HashMap<>(given.cells());
    spots.values().removeIf(spot -> !spot.fixed());
    for (int cell : movableCells) {
      spots.put(
          netlist.instanceName(cell),
          spot(x[cell] - offsetX[cell], y[cell] - offsetY[cell], orientation(cell)));
    }
    Map<String, Placement.Spot> ports = new HashMap<>(keptPorts);
    for (int port : movablePorts) {
      ports.put(portName(port), spot(x[port], y[port], "N"));
    }
    return new Placement(spots, ports, plan.site.units(), plan.statements);
  }

  /** That of its row, or the mirror image of that if the cell was given so. */
  private String orientation(int cell) {
    String ofRow = plan.orientation(rows[cell]);
    return givenSpot(cell)
        .map(Placement.Spot::orientation)
        .filter(own -> own.equals(MIRRORED.get(ofRow)))
        .orElse(ofRow);
  }

  private Placement.Spot spot(double atX, double atY, String orientation) {
    Site site = plan.site;
    return new Placement.Spot(
        site.microns(site.grid(atX)), site.microns(site.grid(atY)), orientation, false, "");
  }

  private void mark(int object, int occupant) {
    if (object < cells) {
      int first = rows[object] * plan.sites + columns[object];
      Arrays.fill(occupants, first, first + widths[object], occupant);
    } else {
      slots.occupants[columns[object]] = occupant;
    }
  }

  private void measure(int cell) {
    Libraries.Size size =
        netlist.libraries().size(netlist.cell(cell).name()).orElse(new Libraries.Size(0, 0));
    if (plan.site.grid(size.height()) > plan.site.height()) {
      throw new InputException(
          netlist.describe(cell)
              + " is "
              + size.height()
              + " µm high, but the rows are "
              + plan.rowHeight
              + "; make it FIXED in a DEF file");
    }
    offsetX[cell] = size.width() / 2;
    offsetY[cell] = size.height() / 2;
  }

  /** The first clock port. If it has no place yet, it gets the paper's: the middle of the top. */
  private Point findSource(TimedCells timed) {
    Box die = plan.die;
    Placement.Spot top =
        spot(plan.site.microns(die.left() + die.width() / 2), plan.site.microns(die.top()), "N");
    Placement.Spot spot =
        netlist.ports().stream()
            .filter(port -> port.input() && timed.carriesClock(port.net()))
            .findFirst()
            .map(port -> keptPorts.computeIfAbsent(port.name(), name -> top))
            .orElse(top);
    return new Point(spot.x(), spot.y());
  }

  private void takeGivenPositions() {
    Point middle = new Point(plan.x(0, plan.sites / 2), plan.y(plan.rows / 2));
    for (int object = 0; object < x.length; object++) {
      Optional<Point> known =
          object < cells
              ? given.pinOf(netlist, object)
              : Optional.ofNullable(keptPorts.get(portName(object)))
                  .map(spot -> new Point(spot.x(), spot.y()));
      x[object] = known.orElse(middle).x();
      y[object] = known.orElse(middle).y();
    }
  }

  private String portName(int object) {
    return netlist.ports().get(object - cells).name();
  }
}
