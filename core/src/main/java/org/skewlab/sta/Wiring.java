package org.skewlab.sta;

import org.skewlab.netlist.Placement;

/**
 * A placement, and what its wires load their drivers with.
 *
 * @param capacitance in pF for each µm of a net's half-perimeter length
 */
public record Wiring(Placement placement, double capacitance) {}
