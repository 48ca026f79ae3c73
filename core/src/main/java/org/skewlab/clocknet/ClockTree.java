package org.skewlab.clocknet;

import java.util.List;
import java.util.Optional;
import org.skewlab.netlist.Point;

/**
 * Wires and buffers from each clock's source to its sinks, with a place for every node.
 *
 * @param nodes each after its parent
 * @param overhead empty if there is no library to tell
 */
public record ClockTree(List<Node> nodes, Wire wire, Optional<Overhead> overhead) {
  /** The parent of a source. */
  public static final int NO_PARENT = -1;

  /** What a node is. */
  public enum Kind {
    /** Where a clock starts, with no resistance of its own. It is named after its net. */
    SOURCE,
    /** A point on the wire, where it may fork. */
    BRANCH,
    /** A buffer that the tree adds. */
    BUFFER,
    /** A clock gate or an inverter of the netlist, named after its instance. */
    CELL,
    /** The clock pin of a register or a latch, named after its instance. */
    SINK
  }

  /**
   * How a cell drives: its delay in ns is {@code intrinsic + resistance * load}. For a library's
   * cell, that line meets its table for a rising output at this input slew, with no load and with
   * the fitted one.
   */
  public record Drive(
      String cell, double intrinsic, double resistance, double slew, double fittedLoad) {}

  /**
   * A node and the wire above it.
   *
   * @param name empty for branches and buffers
   * @param length of the wire from the parent, which makes a detour if it exceeds their distance
   * @param load of the node's input pin, in pF
   * @param drive present for buffers and cells
   * @param timing when the clock reaches the input pin, in ns; a source's is minus its latency
   */
  public record Node(
      Kind kind,
      String name,
      int parent,
      Point at,
      double length,
      double load,
      Optional<Drive> drive,
      double timing) {}

  /**
   * What the tree adds to a netlist. Energies are in pJ a cycle.
   *
   * @param area of the buffers
   * @param leakage of the buffers, in mW
   * @param internalEnergy spent inside the buffers
   * @param switchingEnergy spent charging all of the tree's wires and pins
   * @param replacedEnergy what the netlist's own power has for the nets that clock gates and
   *     inverters drive, which the tree counts anew
   */
  public record Overhead(
      double area,
      double leakage,
      double internalEnergy,
      double switchingEnergy,
      double replacedEnergy) {}

  public ClockTree {
    nodes = List.copyOf(nodes);
  }

  /** In µm, with detours. */
  public double wirelength() {
    return nodes.stream().mapToDouble(Node::length).sum();
  }

  public long count(Kind kind) {
    return nodes.stream().filter(node -> node.kind() == kind).count();
  }
}
