package org.skewlab.format;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Placement;

/**
 * What a DEF file says of places, to be matched with a netlist that may come from another file.
 *
 * @param floorplan the statements that are kept only to be written again
 */
record DefPlaces(
    SourceText source,
    Map<String, FlatNetlist.Leaf> components,
    Map<String, Placement.Spot> cellSpots,
    Map<String, Placement.Spot> portSpots,
    double unitsPerMicron,
    List<String> floorplan) {
  /** Gives another file's netlist the taps and other fixed cells without signals that it lacks. */
  void addFixedFillers(FlatNetlist flat) {
    Set<String> known =
        flat.leaves.stream().map(FlatNetlist.Leaf::name).collect(Collectors.toSet());
    for (FlatNetlist.Leaf leaf : components.values()) {
      if (isFixed(leaf) && !CellLinker.carriesSignals(leaf) && !known.contains(leaf.name())) {
        flat.leaves.add(
            new FlatNetlist.Leaf(
                leaf.name(), leaf.kind(), leaf.type(), 0, List.of(), new IntArrayList(), ""));
      }
    }
  }

  /** Where the file puts the netlist's cells; empty if it has no die or rows and places nothing. */
  Optional<Placement> placement(CellNetlist netlist) {
    List<String> unplaced = new ArrayList<>();
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      String name = netlist.instanceName(instance);
      FlatNetlist.Leaf component = components.get(name);
      if (component != null && !component.type().equals(netlist.cell(instance).name())) {
        throw source.error(
            component.line(),
            "component "
                + InputException.quote(name)
                + " is a "
                + component.type()
                + " here, but a "
                + netlist.cell(instance).name()
                + " in "
                + netlist.file()
                + "; use the DEF of this netlist, or give the DEF alone as the circuit");
      } else if (!cellSpots.containsKey(name)) {
        unplaced.add(name);
      }
    }
    if (unplaced.size() == netlist.instanceCount()) {
      source.warn(
          0, "none of the netlist's cells is placed here, so wire loads come from the library");
      boolean hasDie = unitsPerMicron >= 1 && states("DIEAREA");
      if (cellSpots.isEmpty() && portSpots.isEmpty() && !hasDie && !states("ROW")) {
        return Optional.empty();
      }
    } else if (!unplaced.isEmpty()) {
      source.warn(
          0,
          unplaced.size()
              + " cells, such as "
              + InputException.quote(unplaced.get(0))
              + ", are not placed, so their nets' wire loads come from the library");
    }
    warnOfExtraComponents(netlist);
    warnOfMissingSizes(netlist);
    if (unitsPerMicron < 1) {
      throw source.error(0, "rows need UNITS DISTANCE MICRONS above them; add it");
    }
    return Optional.of(new Placement(cellSpots, portSpots, (int) unitsPerMicron, floorplan));
  }

  private boolean states(String keyword) {
    return floorplan.stream().anyMatch(statement -> statement.startsWith(keyword + " "));
  }

  private boolean isFixed(FlatNetlist.Leaf component) {
    Placement.Spot spot = cellSpots.get(component.name());
    return spot != null && spot.fixed();
  }

  private void warnOfExtraComponents(CellNetlist netlist) {
    Set<String> fillers =
        netlist.fillers().stream().map(CellNetlist.Filler::name).collect(Collectors.toSet());
    Set<String> types = netlist.libraries().corners().get(0).cellNames();
    components.values().stream()
        .filter(
            leaf -> netlist.findInstance(leaf.name()).isEmpty() && !fillers.contains(leaf.name()))
        .filter(leaf -> isFixed(leaf) || (!leaf.pins().isEmpty() && types.contains(leaf.type())))
        .findFirst()
        .ifPresent(
            extra ->
                source.warn(
                    extra.line(),
                    "components that the netlist lacks, such as "
                        + InputException.quote(extra.name())
                        + ", are left out"));
  }

  private void warnOfMissingSizes(CellNetlist netlist) {
    Map<Boolean, List<String>> bySized =
        IntStream.range(0, netlist.instanceCount())
            .mapToObj(instance -> netlist.cell(instance).name())
            .distinct()
            .collect(Collectors.groupingBy(cell -> netlist.libraries().size(cell).isPresent()));
    if (bySized.size() == 2) {
      source.warn(
          0,
          "the LEF files give no size for "
              + String.join(", ", bySized.getOrDefault(false, List.of()))
              + ", so their pins are taken to be at their corners");
    }
  }
}
