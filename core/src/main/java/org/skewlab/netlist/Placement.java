package org.skewlab.netlist;

import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.skewlab.library.Cell;
import org.skewlab.library.Libraries;

/**
 * Where cells and ports lie. It goes by their names, so that it outlives changes to the netlist.
 *
 * @param unitsPerMicron the grid of the DEF file
 * @param floorplan that file's die area, rows, tracks and power wiring, kept only to be written
 */
public record Placement(
    Map<String, Spot> cells, Map<String, Spot> ports, int unitsPerMicron, List<String> floorplan) {
  private static final Point NOWHERE = new Point(Double.NaN, Double.NaN);

  /**
   * A port's position, or that of a cell's lower left corner, in µm.
   *
   * @param orientation as DEF names it, such as {@code N} or {@code FS}
   * @param shape a port's layer and outline in DEF's words, or the empty string
   */
  public record Spot(double x, double y, String orientation, boolean fixed, String shape) {
    /** Whether the cell lies on its side. */
    public boolean turned() {
      return orientation.endsWith("E") || orientation.endsWith("W");
    }
  }

  public Placement {
    cells = Collections.unmodifiableMap(new HashMap<>(cells));
    ports = Collections.unmodifiableMap(new HashMap<>(ports));
    floorplan = List.copyOf(floorplan);
  }

  /**
   * The placement of a changed netlist. A new cell lies at the mean of the cells on its smallest
   * net that has any, and may overlap them.
   */
  public Placement carriedOver(CellNetlist before, CellNetlist after) {
    return new Placement(NewCells.place(this, before, after), ports, unitsPerMicron, floorplan);
  }

  /**
   * Where an instance's pins are taken to be: at its centre, or at its corner where no LEF file
   * gives the size. Empty if it has no place.
   */
  public Optional<Point> pinOf(CellNetlist netlist, int instance) {
    Spot spot = cells.get(netlist.instanceName(instance));
    if (spot == null) {
      return Optional.empty();
    }
    Libraries.Size size =
        netlist.libraries().size(netlist.cell(instance).name()).orElse(new Libraries.Size(0, 0));
    return Optional.of(
        new Point(
            spot.x() + (spot.turned() ? size.height() : size.width()) / 2,
            spot.y() + (spot.turned() ? size.width() : size.height()) / 2));
  }

  /** Each net's half-perimeter length in µm, or NaN if one of its pins has no place. */
  public double[] netLengths(CellNetlist netlist) {
    double[] boxes = new double[4 * netlist.netCount()];
    Arrays.fill(boxes, Double.NEGATIVE_INFINITY);
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      Cell cell = netlist.cell(instance);
      Point position = pinOf(netlist, instance).orElse(NOWHERE);
      for (int pin = 0; pin < cell.pins().size(); pin++) {
        if (netlist.net(instance, pin) != CellNetlist.OPEN) {
          enclose(boxes, netlist.net(instance, pin), position.x(), position.y());
        }
      }
    }
    for (CellNetlist.Port port : netlist.ports()) {
      // A port that is not placed yet will go wherever its net is.
      Spot spot = ports.get(port.name());
      if (spot != null) {
        enclose(boxes, port.net(), spot.x(), spot.y());
      }
    }
    double[] lengths = new double[netlist.netCount()];
    for (int net = 0; net < lengths.length; net++) {
      lengths[net] =
          Math.max(
              0, (boxes[4 * net] + boxes[4 * net + 1]) + (boxes[4 * net + 2] + boxes[4 * net + 3]));
    }
    return lengths;
  }

  /** A box is the greatest x, -x, y and -y of its pins. */
  private static void enclose(double[] boxes, int net, double x, double y) {
    double[] sides = {x, -x, y, -y};
    for (int side = 0; side < sides.length; side++) {
      boxes[4 * net + side] = Math.max(boxes[4 * net + side], sides[side]);
    }
  }
}
