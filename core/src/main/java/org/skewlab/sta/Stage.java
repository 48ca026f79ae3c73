package org.skewlab.sta;

import java.util.function.IntToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.skewlab.delay.DelayGraph;
import org.skewlab.library.Corner;
import org.skewlab.library.Table;

/**
 * One delay of a design, in one corner, for late or for early paths, as a function of the cell that
 * its instance takes, the slew before it and the load after it.
 *
 * <p>Its <em>weight</em> is what it adds to a path's violation: its delay on a setup path, minus
 * its delay on a hold path, and a setup or hold time as it stands.
 */
public final class Stage {
  /** Stands for no instance, signal or stage. */
  public static final int NONE = -1;

  /** Where a stage lies. */
  enum Kind {
    /** The cell that drives an input port. */
    INPUT,
    /** Through a cell. */
    ARC,
    /** A setup or hold time. */
    CHECK,
    /** The wire to an output port. */
    OUTPUT
  }

  /**
   * One of the tables of which the worst counts.
   *
   * @param fixedSlew the slew at a check's clock, or at the input of a port's driver
   * @param included the part of the delay that a port's own delay includes
   */
  record Lookup(Table delay, Table slew, double fixedSlew, double included) {}

  /** A resistive wire, and the load at its end for each choice. */
  record Wire(Corner corner, int fanout, IntToDoubleFunction pinLoad) {}

  final Kind kind;

  /** A time from the constraints, which is rounded together with the tables' value. */
  double stated;

  private final int instance;
  private final int from;
  private final int to;
  private final boolean late;
  private final Lookup[][] lookups;
  private final @Nullable Wire wire;

  Stage(
      Kind kind,
      int instance,
      int from,
      int to,
      boolean late,
      Lookup[][] lookups,
      @Nullable Wire wire) {
    this.kind = kind;
    this.instance = instance;
    this.from = from;
    this.to = to;
    this.late = late;
    this.lookups = lookups;
    this.wire = wire;
  }

  /** The instance whose choice counts; a port has none, and only the choice 0. */
  public int instance() {
    return instance;
  }

  /** The signal whose slew it reads, if any. */
  public int from() {
    return from;
  }

  /** The signal that it drives; a check has none. */
  public int to() {
    return to;
  }

  /** 1 on late paths, and -1 on early ones. */
  public int sign() {
    return late ? 1 : -1;
  }

  /** Whether it starts with a wire, whose delay depends on the load of {@link #from}. */
  public boolean hasWire() {
    return wire != null;
  }

  /** The weight of the cell's tables, in ns. */
  public double weight(int choice, double slew, double load) {
    double worst = lookups[choice].length == 0 ? 0 : Double.NEGATIVE_INFINITY;
    for (Lookup each : lookups[choice]) {
      double value =
          kind == Kind.CHECK
              ? each.delay.at(each.fixedSlew, slew)
              : sign()
                  * (each.delay.at(from == NONE ? each.fixedSlew : slew, load) - each.included);
      worst = value > worst ? value : worst;
    }
    return worst;
  }

  /** The weight of the wire, in ns, where {@link #from} has this load. */
  public double wireWeight(int choice, double load) {
    return wire == null
        ? 0
        : sign() * wire.corner.wireDelay(wire.fanout, wire.pinLoad.applyAsDouble(choice), load);
  }

  /** The two weights in ticks, rounded as static timing rounds them, but for a constant. */
  public long ticks(double weight, double wireWeight) {
    if (to == NONE) {
      return sign() * round(sign() * wireWeight) + round(weight + stated);
    }
    return sign() * round(stated + sign() * (wireWeight + weight));
  }

  /** The slew that it gives to {@link #to}, which keeps the worst of its stages'. */
  public double slew(int choice, double slew, double load) {
    double worst = Double.NEGATIVE_INFINITY;
    for (Lookup each : lookups[choice]) {
      double value = sign() * each.slew.at(from == NONE ? each.fixedSlew : slew, load);
      worst = value > worst ? value : worst;
    }
    return Math.max(0, sign() * worst);
  }

  /** At most {@code weight - perSlew * slew - perLoad * load}, anywhere in the box. */
  public double leastWeight(int choice, Table.Box box, double perSlew, double perLoad) {
    if (lookups[choice].length == 0) {
      return Math.min(-perSlew * box.leastSlew(), -perSlew * box.mostSlew());
    }
    double worst = Double.NEGATIVE_INFINITY;
    for (Lookup each : lookups[choice]) {
      worst =
          Math.max(
              worst,
              kind == Kind.CHECK
                  ? each.delay.least(
                      new Table.Box(
                          each.fixedSlew, each.fixedSlew, box.leastSlew(), box.mostSlew()),
                      1,
                      0,
                      perSlew)
                  : each.delay.least(within(each, box), sign(), perSlew, perLoad)
                      - sign() * each.included);
    }
    return worst;
  }

  /** A bound on {@link #slew} in the box: from below for the side -1, and from above for 1. */
  public double slewBound(int choice, Table.Box box, int side) {
    double worst = Double.NEGATIVE_INFINITY;
    for (Lookup each : lookups[choice]) {
      worst = Math.max(worst, -side * sign() * each.slew.least(within(each, box), -side, 0, 0));
    }
    return Math.max(0, sign() * worst);
  }

  private Table.Box within(Lookup lookup, Table.Box box) {
    return from != NONE
        ? box
        : new Table.Box(lookup.fixedSlew, lookup.fixedSlew, box.leastLoad(), box.mostLoad());
  }

  private static long round(double nanoseconds) {
    return Math.round(nanoseconds * DelayGraph.TICKS_PER_UNIT);
  }
}
