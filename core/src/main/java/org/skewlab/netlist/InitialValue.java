package org.skewlab.netlist;

/** What a register holds at power-up. */
public enum InitialValue {
  ZERO,
  ONE,
  DONT_CARE,
  UNKNOWN
}
