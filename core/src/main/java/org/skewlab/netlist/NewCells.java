package org.skewlab.netlist;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** Finds places for the cells that a method has added to a placed netlist. */
final class NewCells {
  private final CellNetlist netlist;
  private final int unitsPerMicron;
  private final Map<String, Placement.Spot> spots;
  private final double[] sumX;
  private final double[] sumY;
  private final int[] placedPins;

  private NewCells(Placement placement, CellNetlist netlist) {
    this.netlist = netlist;
    unitsPerMicron = placement.unitsPerMicron();
    spots = new HashMap<>(placement.cells());
    sumX = new double[netlist.netCount()];
    sumY = new double[netlist.netCount()];
    placedPins = new int[netlist.netCount()];
    for (CellNetlist.Port port : netlist.ports()) {
      Placement.Spot spot = placement.ports().get(port.name());
      if (spot != null) {
        count(port.net(), spot);
      }
    }
  }

  static Map<String, Placement.Spot> place(
      Placement placement, CellNetlist before, CellNetlist after) {
    NewCells cells = new NewCells(placement, after);
    List<Integer> waiting = new ArrayList<>();
    for (int instance = 0; instance < after.instanceCount(); instance++) {
      Placement.Spot spot = cells.spots.get(after.instanceName(instance));
      if (spot != null) {
        cells.put(instance, spot);
      } else if (before.findInstance(after.instanceName(instance)).isEmpty()) {
        waiting.add(instance);
      }
    }
    if (IntStream.range(0, before.instanceCount())
        .noneMatch(old -> cells.spots.containsKey(before.instanceName(old)))) {
      // A floorplan alone leaves the new cells as unplaced as the old.
      return cells.spots;
    }
    for (int left = -1; left != waiting.size(); ) {
      left = waiting.size();
      waiting.removeIf(cells::putAmongNeighbours);
    }
    return cells.spots;
  }

  private boolean putAmongNeighbours(int instance) {
    int smallest = CellNetlist.OPEN;
    for (int net : nets(instance)) {
      if (placedPins[net] > 0
          && (smallest == CellNetlist.OPEN || placedPins[net] < placedPins[smallest])) {
        smallest = net;
      }
    }
    if (smallest != CellNetlist.OPEN) {
      double x = onGrid(sumX[smallest] / placedPins[smallest]);
      double y = onGrid(sumY[smallest] / placedPins[smallest]);
      put(instance, new Placement.Spot(x, y, "N", false, ""));
    }
    return smallest != CellNetlist.OPEN;
  }

  private double onGrid(double microns) {
    return Math.rint(microns * unitsPerMicron) / unitsPerMicron;
  }

  private void put(int instance, Placement.Spot spot) {
    spots.put(netlist.instanceName(instance), spot);
    for (int net : nets(instance)) {
      count(net, spot);
    }
  }

  private void count(int net, Placement.Spot spot) {
    sumX[net] += spot.x();
    sumY[net] += spot.y();
    placedPins[net]++;
  }

  private int[] nets(int instance) {
    return IntStream.range(0, netlist.cell(instance).pins().size())
        .map(pin -> netlist.net(instance, pin))
        .filter(net -> net != CellNetlist.OPEN)
        .toArray();
  }
}
