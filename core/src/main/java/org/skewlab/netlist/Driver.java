package org.skewlab.netlist;

/** What drives a net. */
public enum Driver {
  INPUT,
  REGISTER,
  /** Nothing. Only logic that reaches no register and no output may read such a net. */
  UNDRIVEN,
  ZERO,
  ONE,
  /** Another name for the one fan-in, with no delay. */
  WIRE,
  BUF,
  NOT,
  AND,
  NAND,
  OR,
  NOR,
  XOR,
  XNOR,
  /** Any other function, given by a {@link Cover}. */
  COVER;

  /** Whether this is logic with a delay. Constants and wires are not. */
  public boolean isGate() {
    return switch (this) {
      case INPUT, REGISTER, UNDRIVEN, ZERO, ONE, WIRE -> false;
      case BUF, NOT, AND, NAND, OR, NOR, XOR, XNOR, COVER -> true;
    };
  }
}
