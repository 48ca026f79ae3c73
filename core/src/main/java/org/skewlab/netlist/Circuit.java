package org.skewlab.netlist;

/**
 * What a circuit file holds. Only Skewlab implements this, and later releases may add kinds of
 * circuit.
 */
public interface Circuit {
  int registerCount();

  String registerName(int register);
}
