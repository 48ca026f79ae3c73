package org.skewlab.placement;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.skewlab.input.InputException;
import org.skewlab.library.Libraries;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Placement;
import org.skewlab.placement.FloorplanText.Row;

/** The die as a grid of rows and sites, with those that no movable cell may take. */
final class Floorplan {
  private static final long MOST_SITES = 50_000_000;

  final Site site;
  final Box die;
  final int rows;
  final int sites;

  /** In µm. */
  final double siteWidth;

  final double rowHeight;

  /** The given DEF statements, with a die and rows if they had none. */
  final List<String> statements;

  private final long[] bottoms;
  private final long[] lefts;
  private final String[] orientations;
  private final BitSet open = new BitSet();

  private Floorplan(Site site, Box die, List<Row> given, List<String> statements) {
    this.site = site;
    this.die = die;
    this.statements = statements;
    siteWidth = site.microns(site.width());
    rowHeight = site.microns(site.height());
    Box core = around(given, site);
    bottoms = given.stream().mapToLong(Row::y).distinct().sorted().toArray();
    rows = bottoms.length;
    requireFew(rows, core.width() / site.width());
    sites = (int) (core.width() / site.width());
    lefts = new long[rows];
    orientations = new String[rows];
    for (Row part : given) {
      int row = Arrays.binarySearch(bottoms, part.y());
      int first = (int) ((part.x() - core.left()) / site.width());
      long left = part.x() - first * site.width();
      if ((part.step() != 0 && part.step() != site.width())
          || (orientations[row] != null && lefts[row] != left)) {
        throw new InputException(
            "the DEF file's row at ( "
                + part.x()
                + " "
                + part.y()
                + " ) is off the other rows' sites; give all rows one STEP and one grid");
      }
      lefts[row] = left;
      orientations[row] = part.orientation();
      open.set(row * sites + first, row * sites + first + (int) part.count());
    }
  }

  /** The given rows; or new ones that fill the given die; or a square die of this utilization. */
  static Floorplan of(CellNetlist netlist, Placement given, double utilization) {
    Site site = Site.of(netlist, given.unitsPerMicron());
    List<String> statements = new ArrayList<>(given.floorplan());
    Optional<Box> stated = FloorplanText.die(statements);
    List<Row> rows = FloorplanText.rows(statements);
    Box die;
    if (rows.isEmpty()) {
      die = stated.isPresent() ? stated.get() : newDie(netlist, given, site, utilization);
      if (FloorplanText.isNotched(statements, die)) {
        throw new InputException(
            "the DEF file's DIEAREA is not a rectangle, and place fills only those with rows; add"
                + " ROW statements");
      }
      rows = fill(die, site);
      for (int row = 0; row < rows.size(); row++) {
        statements.add(rows.get(row).statement(row));
      }
    } else {
      site = siteOf(rows, site, netlist);
      die = stated.orElse(around(rows, site));
    }
    if (stated.isEmpty()) {
      statements.removeIf(FloorplanText::isDie);
      statements.add(0, FloorplanText.dieStatement(die));
    }
    Floorplan plan = new Floorplan(site, die, rows, List.copyOf(statements));
    FloorplanText.blockages(statements).forEach(plan::block);
    plan.blockFixedCells(netlist, given);
    return plan;
  }

  boolean isOpen(int row, int column) {
    return open.get(row * sites + column);
  }

  int openSites() {
    return open.cardinality();
  }

  /** The left edge of a site, in µm. */
  double x(int row, int column) {
    return site.microns(lefts[row] + column * site.width());
  }

  /** The lower edge of a row, in µm. */
  double y(int row) {
    return site.microns(bottoms[row]);
  }

  String orientation(int row) {
    return orientations[row];
  }

  /** The row whose lower edge is nearest. */
  int rowAt(double y) {
    long grid = site.grid(y);
    int above = Math.min(rows - 1, firstRowFrom(grid));
    return above > 0 && grid - bottoms[above - 1] < bottoms[above] - grid ? above - 1 : above;
  }

  /** How many sites lie left of a place in a row, which need not be a whole number. */
  double columnAt(int row, double x) {
    return (x - x(row, 0)) / siteWidth;
  }

  /** The mean of the rows' width and height, in µm. */
  double span() {
    return (sites * siteWidth + rows * rowHeight) / 2;
  }

  private int firstRowFrom(long y) {
    int found = Arrays.binarySearch(bottoms, y);
    return found >= 0 ? found : -found - 1;
  }

  private void blockFixedCells(CellNetlist netlist, Placement given) {
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      Placement.Spot spot = given.cells().get(netlist.instanceName(instance));
      if (spot != null && spot.fixed()) {
        block(
            spot,
            netlist.libraries().size(netlist.cell(instance).name()),
            site.across(netlist, instance));
      }
    }
    for (CellNetlist.Filler filler : netlist.fillers()) {
      Placement.Spot spot = given.cells().get(filler.name());
      if (spot != null && spot.fixed()) {
        block(spot, netlist.libraries().size(filler.type()), 1);
      }
    }
  }

  private void block(Placement.Spot spot, Optional<Libraries.Size> size, int across) {
    long width = size.map(known -> site.grid(known.width())).orElse(across * site.width());
    long height = size.map(known -> site.grid(known.height())).orElse(site.height());
    long x = site.grid(spot.x());
    long y = site.grid(spot.y());
    block(
        new Box(x, y, x + (spot.turned() ? height : width), y + (spot.turned() ? width : height)));
  }

  private void block(Box box) {
    for (int row = firstRowFrom(box.bottom() - site.height() + 1);
        row < rows && bottoms[row] < box.top();
        row++) {
      long from = Math.max(0, Math.floorDiv(box.left() - lefts[row], site.width()));
      long to = Math.min(sites, -Math.floorDiv(lefts[row] - box.right(), site.width()));
      if (from < to) {
        open.clear(row * sites + (int) from, row * sites + (int) to);
      }
    }
  }

  /** Rows are as high as the cells' LEF sizes say, or else as their pitch. */
  private static Site siteOf(List<Row> rows, Site ofCells, CellNetlist netlist) {
    long[] bottoms = rows.stream().mapToLong(Row::y).distinct().sorted().toArray();
    long pitch =
        IntStream.range(1, bottoms.length)
            .mapToLong(row -> bottoms[row] - bottoms[row - 1])
            .min()
            .orElse(ofCells.height());
    boolean sized =
        IntStream.range(0, netlist.instanceCount())
            .anyMatch(
                instance -> netlist.libraries().size(netlist.cell(instance).name()).isPresent());
    return new Site(
        rows.stream()
            .mapToLong(Row::step)
            .filter(step -> step > 0)
            .findFirst()
            .orElse(ofCells.width()),
        sized ? Math.min(pitch, ofCells.height()) : pitch,
        ofCells.units());
  }

  private static Box around(List<Row> rows, Site site) {
    rows.forEach(row -> requireFew(1, row.count()));
    return rows.stream()
        .map(
            row ->
                new Box(
                    row.x(),
                    row.y(),
                    row.x() + row.count() * site.width(),
                    row.y() + site.height()))
        .reduce(Box::with)
        .orElseThrow();
  }

  /** Each row has room to spare for the widest cell, so that any order of packing them fits. */
  private static Box newDie(CellNetlist netlist, Placement given, Site site, double utilization) {
    IntSummaryStatistics widths =
        IntStream.range(0, netlist.instanceCount())
            .map(instance -> site.across(netlist, instance))
            .summaryStatistics();
    double needed = Math.max(1, widths.getSum()) / utilization;
    long rows = Math.max(1, Math.round(Math.sqrt(needed * site.width() / site.height())));
    long sites =
        Math.max(
            (long) Math.ceil(needed / rows), widths.getSum() / rows + Math.max(0, widths.getMax()));
    return Stream.concat(given.cells().values().stream(), given.ports().values().stream())
        .map(spot -> Box.at(site.grid(spot.x()), site.grid(spot.y())))
        .reduce(new Box(0, 0, sites * site.width(), rows * site.height()), Box::with);
  }

  private static List<Row> fill(Box die, Site site) {
    long rows = die.height() / site.height();
    long sites = die.width() / site.width();
    if (rows == 0 || sites == 0) {
      throw new InputException("the DEF file's DIEAREA has no room for a row of cells; enlarge it");
    }
    requireFew(rows, sites);
    return IntStream.range(0, (int) rows)
        .mapToObj(
            row ->
                new Row(
                    "core",
                    die.left(),
                    die.bottom() + row * site.height(),
                    row % 2 == 0 ? "N" : "FS",
                    sites,
                    site.width()))
        .toList();
  }

  private static void requireFew(long rows, long sites) {
    if ((double) rows * sites > MOST_SITES) {
      throw new InputException(
          "the die has "
              + rows
              + " rows of "
              + sites
              + " sites, and place takes at most "
              + MOST_SITES
              + " sites; use a smaller die, or a higher place.utilization");
    }
  }
}
