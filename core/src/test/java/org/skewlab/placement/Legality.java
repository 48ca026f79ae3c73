package org.skewlab.placement;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.skewlab.design.Design;
import org.skewlab.library.Libraries;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Placement;

/** Checks a placement against its rows' text, with none of the placer's code. */
final class Legality {
  private record Row(long x, String orientation, long sites, long step) {}

  private record Span(String name, double left, double right) {}

  private Legality() {}

  /** Every cell is on the sites of a row, none overlaps another, and ports are on the edge. */
  static void assertLegal(Design design) {
    Placement placement = design.placement().orElseThrow();
    CellNetlist netlist = design.cells().orElseThrow().netlist();
    int units = placement.unitsPerMicron();
    TreeMap<Long, Row> rows = new TreeMap<>();
    for (String statement : placement.floorplan()) {
      String[] words = statement.split(" ", -1);
      if (words[0].equals("ROW")) {
        rows.put(
            Long.valueOf(words[4]),
            new Row(
                Long.parseLong(words[3]),
                words[5],
                Long.parseLong(words[7]),
                Long.parseLong(words[11])));
      }
    }
    double height =
        rows.size() < 2
            ? 8.0 * rows.firstEntry().getValue().step()
            : rows.higherKey(rows.firstKey()) - rows.firstKey();
    Map<Long, List<Span>> spans = new TreeMap<>();
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      String name = netlist.instanceName(instance);
      Placement.Spot spot = placement.cells().get(name);
      long x = Math.round(spot.x() * units);
      long y = Math.round(spot.y() * units);
      assertThat(rows).as(name).containsKey(y);
      Row row = rows.get(y);
      // An area gives a width only to a tenth of a site.
      double width =
          netlist
              .libraries()
              .size(netlist.cell(instance).name())
              .map(size -> Math.rint(size.width() * units))
              .orElse(netlist.cell(instance).area() * units * units / height - 0.1 * row.step());
      assertThat((x - row.x()) % row.step()).as(name).isZero();
      assertThat((double) x)
          .as(name)
          .isBetween((double) row.x(), row.x() + row.sites() * row.step() - width);
      assertThat(spot.fixed() || rails(spot.orientation()).equals(rails(row.orientation())))
          .as(name)
          .isTrue();
      spans.computeIfAbsent(y, key -> new ArrayList<>()).add(new Span(name, x, x + width));
    }
    for (CellNetlist.Filler filler : netlist.fillers()) {
      Placement.Spot spot = placement.cells().get(filler.name());
      if (spot != null) {
        double x = Math.rint(spot.x() * units);
        double width =
            netlist.libraries().size(filler.type()).map(Libraries.Size::width).orElse(0.001);
        spans
            .computeIfAbsent(Math.round(spot.y() * units), key -> new ArrayList<>())
            .add(new Span(filler.name(), x, x + Math.rint(width * units)));
      }
    }
    for (List<Span> row : spans.values()) {
      row.sort(Comparator.comparingDouble(Span::left));
      for (int i = 1; i < row.size(); i++) {
        assertThat(row.get(i).left())
            .as("%s after %s", row.get(i), row.get(i - 1))
            .isGreaterThanOrEqualTo(row.get(i - 1).right());
      }
    }
    assertPortsApartOnTheEdge(placement, netlist);
  }

  /** The orientation without a mirroring from left to right. */
  private static String rails(String orientation) {
    return Map.of("FN", "N", "S", "FS").getOrDefault(orientation, orientation);
  }

  private static void assertPortsApartOnTheEdge(Placement placement, CellNetlist netlist) {
    String[] die =
        placement.floorplan().stream()
            .filter(text -> text.startsWith("DIEAREA"))
            .findFirst()
            .orElseThrow()
            .split(" ", -1);
    Set<List<Long>> taken = new HashSet<>();
    for (CellNetlist.Port port : netlist.ports()) {
      Placement.Spot spot = placement.ports().get(port.name());
      long x = Math.round(spot.x() * placement.unitsPerMicron());
      long y = Math.round(spot.y() * placement.unitsPerMicron());
      assertThat(taken.add(List.of(x, y))).as(port.name()).isTrue();
      assertThat(
              spot.fixed()
                  || List.of(die[2], die[6]).contains("" + x)
                  || List.of(die[3], die[7]).contains("" + y))
          .as(port.name())
          .isTrue();
    }
  }
}
