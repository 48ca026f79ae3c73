package org.skewlab.placement;

import java.math.BigInteger;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.library.Cell;
import org.skewlab.library.Libraries;
import org.skewlab.netlist.CellNetlist;

/**
 * The unit of a row, of which a cell takes a whole number.
 *
 * @param width in grid units, as is the height
 * @param units how many of those make a µm
 */
record Site(long width, long height, int units) {
  /** As in most libraries, the smallest cell is about a quarter as wide as it is high. */
  private static final int SITES_A_HEIGHT = 8;

  private static final int FINEST_SITES_A_HEIGHT = 32;

  /** Areas are printed with few digits, so a width may exceed its sites by this share of one. */
  private static final double ROUNDING = 0.1;

  /** The site that suits a netlist's cells: by their LEF sizes, or else by the least area. */
  static Site of(CellNetlist netlist, int units) {
    List<Cell> cells =
        IntStream.range(0, netlist.instanceCount()).mapToObj(netlist::cell).distinct().toList();
    List<Libraries.Size> sizes =
        cells.stream().flatMap(cell -> netlist.libraries().size(cell.name()).stream()).toList();
    if (sizes.isEmpty()) {
      double least =
          cells.stream().mapToDouble(Cell::area).filter(area -> area > 0).min().orElse(1);
      long width = Math.max(1, Math.round(2 * Math.sqrt(least) * units / SITES_A_HEIGHT));
      return new Site(width, width * SITES_A_HEIGHT, units);
    }
    long height =
        Math.max(
            1,
            Math.round(
                units * sizes.stream().mapToDouble(Libraries.Size::height).min().orElseThrow()));
    long common =
        sizes.stream()
            .map(size -> BigInteger.valueOf(Math.round(size.width() * units)))
            .reduce(BigInteger.ZERO, BigInteger::gcd)
            .longValue();
    return new Site(
        common * FINEST_SITES_A_HEIGHT >= height ? common : Math.max(1, height / SITES_A_HEIGHT),
        height,
        units);
  }

  /** How many sites an instance takes. Without a LEF size it is one row high, and has its area. */
  int across(CellNetlist netlist, int instance) {
    Cell cell = netlist.cell(instance);
    Optional<Libraries.Size> size = netlist.libraries().size(cell.name());
    double sites =
        size.isPresent()
            ? (double) grid(size.get().width()) / width
            : cell.area() * units * units / height / width - ROUNDING;
    return (int) Math.max(1, Math.ceil(sites));
  }

  long grid(double microns) {
    return Math.round(microns * units);
  }

  double microns(long grid) {
    return (double) grid / units;
  }
}
