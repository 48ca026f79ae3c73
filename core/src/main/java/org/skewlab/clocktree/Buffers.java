package org.skewlab.clocktree;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.skewlab.clocknet.ClockTree.Drive;
import org.skewlab.library.Cell;
import org.skewlab.library.Libraries;

/** Chooses the buffers that a tree may use. Each list runs from the strongest to the weakest. */
final class Buffers {
  /** As many as Inoue et al. have. */
  private static final int SIZES = 13;

  private static final double STRONGEST = 0.15;
  private static final double INTRINSIC = 0.1;
  private static final double INPUT_LOAD = 0.05;

  /** The longest that a built-in buffer may take to charge its load, in ns. */
  private static final double LONGEST_CHARGE = 2;

  /** The same for a library's, as a multiple of the fastest buffer's delay without a load. */
  private static final double LONGEST_EFFORT = 4;

  private Buffers() {}

  /** Sizes a factor of √2 apart, for sinks of tens of femtofarads on wires of millimetres. */
  static List<Buffer> builtIn() {
    return IntStream.range(0, SIZES)
        .mapToObj(
            rank -> {
              double weakness = StrictMath.pow(2, rank / 2.0);
              double resistance = STRONGEST * weakness;
              return new Buffer(
                  new Drive("B" + (SIZES - rank), INTRINSIC, resistance, 0, 0),
                  INPUT_LOAD,
                  rank == 0 ? Double.POSITIVE_INFINITY : LONGEST_CHARGE / resistance,
                  StrictMath.pow(2, (SIZES - 1 - rank) / 4.0),
                  null);
            })
        .toList();
  }

  /** The input slew at which cells are fitted: the delay of the fastest buffer, or else 0. */
  static double slew(Libraries libraries, double loadLimit) {
    return candidates(libraries, 0, loadLimit).stream()
        .mapToDouble(buffer -> buffer.delay(0))
        .min()
        .orElse(0);
  }

  /** A library's buffers, thinned out evenly if there are many. */
  static List<Buffer> of(Libraries libraries, double slew, double loadLimit) {
    List<Buffer> all = candidates(libraries, slew, loadLimit);
    double charge = LONGEST_EFFORT * all.stream().mapToDouble(b -> b.delay(0)).min().orElse(0);
    double smallest = all.stream().mapToDouble(Buffers::area).min().orElse(1);
    int kept = Math.min(SIZES, all.size());
    return IntStream.range(0, kept)
        .mapToObj(
            rank -> {
              Buffer buffer = all.get(rank * (all.size() - 1) / Math.max(1, kept - 1));
              double most = rank == 0 ? Double.POSITIVE_INFINITY : charge / buffer.resistance();
              return buffer.rated(most, smallest > 0 ? area(buffer) / smallest : 1);
            })
        .toList();
  }

  static double area(Buffer buffer) {
    return Optional.ofNullable(buffer.cell()).map(Cell::area).orElse(0.0);
  }

  private static List<Buffer> candidates(Libraries libraries, double slew, double loadLimit) {
    return libraries.buffers().stream()
        .map(cell -> Buffer.fitted(cell, cell.soleInput(), slew, loadLimit))
        .filter(buffer -> buffer.delay(0) > 0 && buffer.resistance() > 0)
        .sorted(Comparator.comparingDouble(buffer -> buffer.delay(2 * loadLimit)))
        .toList();
  }
}
