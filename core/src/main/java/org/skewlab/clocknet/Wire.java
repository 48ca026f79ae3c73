package org.skewlab.clocknet;

/**
 * What a micrometre of clock wire is like. The product of the two units is a nanosecond.
 *
 * @param resistance in kΩ
 * @param capacitance in pF
 */
public record Wire(double resistance, double capacitance) {}
