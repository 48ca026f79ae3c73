package org.skewlab.method;

import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.skewlab.design.Design;

/**
 * One step of a flow: takes a design and returns a new one.
 *
 * <p>Methods are found by {@link java.util.ServiceLoader}. One instance serves many threads, and
 * must give the same result for the same design, parameters and seed.
 *
 * @param <P> a record whose components each have a {@link Parameter} annotation
 */
public interface Method<P extends Record> {
  /** A kind of circuit. It stays the same through a flow. */
  enum Kind {
    /** Gates or library cells. */
    NETLIST,
    PAIR_TABLE,
    SINK_LIST,
    DATA_FLOW_GRAPH
  }

  /**
   * A part of a design that a method may need, or supply for later ones. Later releases may add
   * parts.
   */
  enum Part {
    /** Cells with their libraries' delays. A sink list does without. */
    LIBRARIES,

    /** Leakage figures in a data path's unit library. */
    UNIT_LEAKAGE,

    /** A place for every register. A DEF file can bring it, and a sink list has it. */
    PLACEMENT,

    SCHEDULE,

    /**
     * A clock tree, which fits only the netlist, placement and schedule that it was built for. So
     * only a method that needs or supplies one may follow it.
     */
    TREE,

    /**
     * A data path's timed control signals, which hold only at their own period and skews. So only a
     * method that needs or supplies them may follow them.
     */
    CONTROL_SIGNALS
  }

  /** The name in flows, and the prefix of parameters and metrics: lower case, with hyphens. */
  String name();

  /** One sentence on what it does. */
  String summary();

  Class<P> parameters();

  /** The meaning of each metric that it can report, by name without the method's prefix. */
  default SortedMap<String, String> metrics() {
    return new TreeMap<>();
  }

  /** The circuits that it works on. By default, all that have paths between registers. */
  default Set<Kind> takes() {
    return Set.of(Kind.NETLIST, Kind.PAIR_TABLE, Kind.DATA_FLOW_GRAPH);
  }

  /** What the input must bring, or an earlier method of the flow supply. */
  default Set<Part> needs() {
    return Set.of();
  }

  default Set<Part> supplies() {
    return Set.of();
  }

  /**
   * Runs the method. It should call {@link Budget#checkDeadline} often, and throw {@link
   * org.skewlab.input.InputException} for a design that it cannot take.
   */
  Result run(Design design, P parameters, Budget budget);

  /**
   * Likewise, with parameters as a user would write them, but without the method's prefix, such as
   * {@code period_range} and {@code 0.5}. The rest keep their defaults.
   */
  default Result run(Design design, Map<String, String> settings, Budget budget) {
    return run(design, ParameterRecord.bind(this, settings), budget);
  }
}
