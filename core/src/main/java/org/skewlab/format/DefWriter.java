package org.skewlab.format;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Placement;

/** Writes a netlist of cells as DEF, with its placement if it has one. */
final class DefWriter {
  private static final Placement UNPLACED = new Placement(Map.of(), Map.of(), 1000, List.of());

  private final CellNetlist netlist;
  private final Placement placement;
  private final Writer out;

  DefWriter(CellNetlist netlist, Optional<Placement> placement, Writer out) {
    this.netlist = netlist;
    this.placement = placement.orElse(UNPLACED);
    this.out = out;
  }

  void write() throws IOException {
    out.write(
        "VERSION 5.8 ;\nDIVIDERCHAR \"/\" ;\nBUSBITCHARS \"[]\" ;\nDESIGN "
            + escaped(netlist.name())
            + " ;\nUNITS DISTANCE MICRONS "
            + placement.unitsPerMicron()
            + " ;\n");
    floorplan(false);
    List<List<String>> connections = new ArrayList<>();
    IntStream.range(0, netlist.netCount()).forEach(net -> connections.add(new ArrayList<>()));
    List<String> pins = new ArrayList<>();
    for (CellNetlist.Port port : netlist.ports()) {
      String name = escaped(port.bus()) + port.name().substring(port.bus().length());
      pins.add(
          name
              + " + NET "
              + netName(port.net())
              + " + DIRECTION "
              + (port.input() ? "INPUT" : "OUTPUT")
              + position(placement.ports().get(port.name())));
      connections.get(port.net()).add("( PIN " + name + " )");
    }
    List<String> components = new ArrayList<>();
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      Cell cell = netlist.cell(instance);
      components.add(component(netlist.instanceName(instance), cell.name()));
      for (int pin = 0; pin < cell.pins().size(); pin++) {
        if (netlist.net(instance, pin) != CellNetlist.OPEN) {
          connections
              .get(netlist.net(instance, pin))
              .add(
                  "( "
                      + escaped(netlist.instanceName(instance))
                      + " "
                      + cell.pins().get(pin).name()
                      + " )");
        }
      }
    }
    netlist.fillers().forEach(filler -> components.add(component(filler.name(), filler.type())));
    List<String> nets = new ArrayList<>();
    for (int net = 0; net < netlist.netCount(); net++) {
      Boolean tie = netlist.constants().get(net);
      nets.add(
          netName(net)
              + " "
              + String.join("\n    ", connections.get(net))
              + (tie == null ? "" : tie ? " + USE POWER" : " + USE GROUND"));
    }
    section("COMPONENTS", components);
    section("PINS", pins);
    floorplan(true);
    section("NETS", nets);
    out.write("END DESIGN\n");
  }

  private void floorplan(boolean afterComponents) throws IOException {
    for (String statement : placement.floorplan()) {
      if (DefReader.LATE_SECTIONS.stream().anyMatch(statement::startsWith) == afterComponents) {
        out.write(statement + "\n");
      }
    }
  }

  private void section(String keyword, List<String> entries) throws IOException {
    out.write(keyword + " " + entries.size() + " ;\n");
    for (String entry : entries) {
      out.write("  - " + entry + " ;\n");
    }
    out.write("END " + keyword + "\n");
  }

  private String component(String name, String type) {
    return escaped(name) + " " + escaped(type) + position(placement.cells().get(name));
  }

  private String position(Placement.@Nullable Spot spot) {
    if (spot == null) {
      return "";
    }
    return (spot.shape().isEmpty() ? "" : " " + spot.shape())
        + (spot.fixed() ? " + FIXED ( " : " + PLACED ( ")
        + Math.round(spot.x() * placement.unitsPerMicron())
        + " "
        + Math.round(spot.y() * placement.unitsPerMicron())
        + " ) "
        + spot.orientation();
  }

  private String netName(int net) {
    String name = netlist.netName(net);
    return netlist.findPort(name).filter(port -> port.bit().isPresent()).isPresent()
        ? name
        : escaped(name);
  }

  private static String escaped(String name) {
    return name.replaceAll("[\\\\\\[\\]#;\"*]", "\\\\$0");
  }
}
