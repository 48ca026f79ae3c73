package org.skewlab.clocktree;

import org.jspecify.annotations.Nullable;
import org.skewlab.clocknet.ClockTree.Drive;
import org.skewlab.library.Cell;

/**
 * A cell that drives clock wire, with a delay that is linear in its load.
 *
 * @param load of its input pin
 * @param mostLoad beyond which its edges are too slow
 * @param size relative to the smallest buffer
 * @param cell null for the built-in buffers of sink lists
 */
record Buffer(Drive drive, double load, double mostLoad, double size, @Nullable Cell cell) {
  /** The line through a cell's delays from one pin to a rising output, at two loads. */
  static Buffer fitted(Cell cell, int pin, double slew, double load) {
    double unloaded = delay(cell, pin, slew, 0);
    double resistance = Math.max(0, (delay(cell, pin, slew, load) - unloaded) / load);
    return new Buffer(
        new Drive(cell.name(), unloaded, resistance, slew, load),
        cell.pins().get(pin).rise().max(),
        Double.POSITIVE_INFINITY,
        1,
        cell);
  }

  private static double delay(Cell cell, int pin, double slew, double load) {
    return cell.arcs().stream()
        .filter(arc -> arc.from() == pin && !arc.toFalls())
        .mapToDouble(arc -> arc.delay().at(slew, load))
        .reduce(0, Math::max);
  }

  Buffer rated(double most, double relativeSize) {
    return new Buffer(drive, load, most, relativeSize, cell);
  }

  /** The same cell, slowed so that it takes at least this long without a load. */
  Buffer noFasterThan(double delay) {
    Drive slowed =
        new Drive(
            drive.cell(),
            Math.max(delay, drive.intrinsic()),
            drive.resistance(),
            drive.slew(),
            drive.fittedLoad());
    return new Buffer(slowed, load, mostLoad, size, cell);
  }

  double resistance() {
    return drive.resistance();
  }

  double delay(double driven) {
    return drive.intrinsic() + drive.resistance() * driven;
  }
}
