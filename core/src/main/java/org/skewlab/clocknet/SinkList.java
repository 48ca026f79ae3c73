package org.skewlab.clocknet;

import java.util.List;
import java.util.Optional;
import org.skewlab.library.Libraries;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Point;

/**
 * A circuit known only by its clock pins, and by when each wishes to tick.
 *
 * @param source where the clock comes from; without one, it starts at the tree's root
 * @param wire the wire, if the file states it
 * @param libraries where the tree's buffers come from, if not from the built-in set
 */
public record SinkList(
    List<Sink> sinks, Optional<Point> source, Optional<Wire> wire, Optional<Libraries> libraries)
    implements Circuit {
  /** What files call the source. */
  public static final String SOURCE = "(source)";

  /**
   * A clock pin. Times are in ns.
   *
   * @param load in pF
   * @param timing the wish, which lies in the safe range from {@code earliest} to {@code latest}
   */
  public record Sink(
      String name, Point at, double load, double timing, double earliest, double latest) {
    /** A sink with no room to move. */
    public Sink(String name, Point at, double load, double timing) {
      this(name, at, load, timing, timing, timing);
    }
  }

  public SinkList {
    sinks = List.copyOf(sinks);
  }

  public SinkList withLibraries(Libraries cells) {
    return new SinkList(sinks, source, wire, Optional.of(cells));
  }

  @Override
  public int registerCount() {
    return sinks.size();
  }

  @Override
  public String registerName(int register) {
    return sinks.get(register).name();
  }
}
