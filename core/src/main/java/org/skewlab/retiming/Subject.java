package org.skewlab.retiming;

import org.skewlab.design.Design;
import org.skewlab.design.Schedule;

/** A netlist of gates or of cells, which can be rebuilt with its registers elsewhere. */
interface Subject {
  /** The netlist under some lags. */
  interface Rebuilt {
    Design design();

    /** The name of the register at a place of a node's chain, counted from 1. */
    String registerName(int node, int place);

    /** Whether that register's data is the complement of the node's value. */
    boolean holdsComplement(int node, int place);

    /**
     * The graph's delays in the design's ticks, which are right for it at least under this
     * schedule.
     */
    Delays delays(Schedule schedule);
  }

  RetimingGraph graph();

  GateFunction function(int node);

  String netName(int net);

  /** Whether the delays are the same under all lags, so that the search's timing is exact. */
  boolean hasFixedDelays();

  Rebuilt rebuild(Retiming retiming, InitialState.Values values);
}
