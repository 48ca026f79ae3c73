package org.skewlab.sdc;

/**
 * Something that a constraint applies to. It goes by name, so that a constraint outlives changes to
 * the netlist.
 */
public record Target(Kind kind, String name) {
  /** The kinds of object in SDC. */
  public enum Kind {
    CLOCK,
    PORT,
    CELL,
    PIN,
    NET
  }
}
