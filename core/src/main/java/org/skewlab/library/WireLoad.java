package org.skewlab.library;

import java.util.Arrays;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** A wire-load model: a guess at a wire's length from the number of pins that it feeds. */
final class WireLoad {
  private final TreeMap<Double, Double> lengths = new TreeMap<>();
  private final double[] usualLengths = new double[64];
  private final double slope;
  private final double capacitance;
  private final double resistance;
  private final String tree;

  private WireLoad(Group model, Header header) {
    resistance = model.number("resistance", 0) * header.kiloohms;
    slope = model.number("slope", 0);
    tree = header.tree;
    capacitance = model.number("capacitance", 0) * header.picofarads;
    for (Group.Attribute attribute : model.attributes) {
      if (attribute.name().equals("fanout_length")) {
        double[] pair = model.numbers(attribute);
        if (pair.length < 2) {
          throw model.error(attribute, "give a fan-out and a length");
        }
        lengths.put(pair[0], pair[1]);
      }
    }
    Arrays.setAll(usualLengths, this::interpolate);
  }

  static @Nullable WireLoad byDefault(Header header) {
    for (Group model : header.library.all("wire_load")) {
      if (model.name().equals(header.library.text("default_wire_load"))) {
        return new WireLoad(model, header);
      }
    }
    return null;
  }

  double capacitance(int fanout) {
    return capacitance * length(fanout);
  }

  /** The Elmore delay to one pin. A balanced tree gives each pin its share of the wire. */
  double delay(int fanout, double pinLoad, double netLoad) {
    double length = length(fanout);
    return switch (tree) {
      case "best_case_tree" -> 0;
      case "worst_case_tree" -> resistance * length * netLoad;
      default -> resistance * length / fanout * (capacitance * length / fanout + pinLoad);
    };
  }

  private double length(int fanout) {
    return fanout < usualLengths.length ? usualLengths[fanout] : interpolate(fanout);
  }

  private double interpolate(double fanout) {
    Map.Entry<Double, Double> below = lengths.floorEntry(fanout);
    Map.Entry<Double, Double> above = lengths.higherEntry(fanout);
    Map.Entry<Double, Double> base = below != null ? below : above;
    if (base == null) {
      return slope * fanout;
    }
    double rate =
        below == null || above == null
            ? slope
            : (above.getValue() - below.getValue()) / (above.getKey() - below.getKey());
    return Math.max(0, base.getValue() + rate * (fanout - base.getKey()));
  }
}
