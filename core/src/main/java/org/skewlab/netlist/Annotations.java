package org.skewlab.netlist;

import java.util.List;
import java.util.Optional;

/**
 * What a netlist file states that timing does not use, kept so that writing it loses nothing.
 *
 * @param clock the net that clocks the registers, if the file names one
 * @param fallingEdge whether all registers take that clock's falling edge
 * @param directives BLIF's delay and clock directives, a line each
 */
public record Annotations(Optional<String> clock, boolean fallingEdge, List<String> directives) {
  static final Annotations NONE = new Annotations(Optional.empty(), false, List.of());

  public Annotations {
    directives = List.copyOf(directives);
  }
}
