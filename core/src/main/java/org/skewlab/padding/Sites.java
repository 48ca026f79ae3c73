package org.skewlab.padding;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
import org.skewlab.delay.DelayGraph;
import org.skewlab.delay.Paths;
import org.skewlab.design.Cycle;
import org.skewlab.design.Design;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.GateEdit;
import org.skewlab.netlist.Netlist;
import org.skewlab.timing.ConstraintEdges;

/**
 * The places where a pad can go, and the constraint edges that pass each. A site is a net and one
 * of its readers: a gate, a register, a clock gate's enable, or the outputs. In a pair table it is
 * a pair.
 */
final class Sites {
  static final int NONE = -1;

  /** The reader that stands for the output ports on a net. */
  static final int OUTPUT = GateEdit.OUTPUT;

  private final IntArrayList nets = new IntArrayList();
  private final IntArrayList readers = new IntArrayList();
  private final Long2IntOpenHashMap numbers;
  private final int[] ofEdge;

  // Each site's edges, as linked lists.
  private final IntArrayList firstEdge = new IntArrayList();
  private final int[] nextEdge;

  Sites(Design design, ConstraintEdges edges) {
    ofEdge = new int[edges.edgeCount()];
    nextEdge = new int[ofEdge.length];
    numbers = new Long2IntOpenHashMap(ofEdge.length / 2);
    Arrays.fill(ofEdge, NONE);
    if (design.circuit() instanceof Netlist netlist) {
      amongGates(netlist, edges);
    } else if (design.circuit() instanceof CellNetlist cells) {
      amongCells(cells, design.delayGraph().orElseThrow(), edges);
    } else {
      for (int edge = 0; edge < ofEdge.length; edge++) {
        add(edge, edges.subject(edge), OUTPUT);
      }
    }
  }

  int count() {
    return nets.size();
  }

  /** The site that an edge passes, or {@link #NONE}. */
  int of(int edge) {
    return ofEdge[edge];
  }

  /** The site's net, or its pair's number. */
  int net(int site) {
    return nets.getInt(site);
  }

  /** The net that the reading gate or register drives, the reading instance, or {@link #OUTPUT}. */
  int reader(int site) {
    return readers.getInt(site);
  }

  /** The site's edges: one for setup and one for hold in each corner and direction of change. */
  int[] edges(int site) {
    IntArrayList edges = new IntArrayList(2);
    for (int edge = firstEdge.getInt(site); edge != NONE; edge = nextEdge[edge]) {
      edges.add(edge);
    }
    return edges.toIntArray();
  }

  private void amongGates(Netlist netlist, ConstraintEdges edges) {
    int[] readerAt = new int[edges.nodeCount()];
    for (int point = 0; point < edges.pointCount(); point++) {
      readerAt[point] = point < netlist.registerCount() ? netlist.registerNet(point) : OUTPUT;
    }
    for (int edge = 0; edge < ofEdge.length; edge++) {
      int from = edges.check(edge) == Cycle.Check.HOLD ? edges.tail(edge) : edges.head(edge);
      if (from >= edges.pointCount()) {
        readerAt[from] = edges.subject(edge);
      }
    }
    for (int edge = 0; edge < ofEdge.length; edge++) {
      int to = edges.check(edge) == Cycle.Check.HOLD ? edges.head(edge) : edges.tail(edge);
      add(edge, edges.subject(edge), readerAt[to]);
    }
  }

  private void amongCells(CellNetlist netlist, DelayGraph graph, ConstraintEdges edges) {
    int[] drivers = new int[netlist.netCount()];
    for (int instance = 0; instance < netlist.instanceCount(); instance++) {
      for (int pin = 0; pin < netlist.cell(instance).pins().size(); pin++) {
        int net = netlist.net(instance, pin);
        if (net != CellNetlist.OPEN && netlist.cell(instance).pins().get(pin).output()) {
          drivers[net] = instance;
        }
      }
    }
    int[] setupNets = netsOfNodes(graph.setup());
    int[] holdNets = netsOfNodes(graph.hold());
    for (int edge = 0; edge < ofEdge.length; edge++) {
      boolean hold = edges.check(edge) == Cycle.Check.HOLD;
      Paths paths = hold ? graph.hold() : graph.setup();
      int arc = edges.subject(edge);
      if (edges.check(edge) != Cycle.Check.GATE && paths.tail(arc) >= edges.pointCount()) {
        int reader =
            paths.head(arc) < edges.pointCount()
                ? netlist.findInstance(graph.pointNames().get(paths.head(arc))).orElse(OUTPUT)
                : drivers[paths.net(arc)];
        add(edge, (hold ? holdNets : setupNets)[paths.tail(arc)], reader);
      }
    }
  }

  private static int[] netsOfNodes(Paths paths) {
    int[] nets = new int[paths.nodeCount()];
    for (int arc = 0; arc < paths.edgeCount(); arc++) {
      nets[paths.head(arc)] = paths.net(arc);
    }
    return nets;
  }

  private void add(int edge, int net, int reader) {
    long key = ((long) reader << Integer.SIZE) + net;
    int site = numbers.getOrDefault(key, count());
    if (site == count()) {
      numbers.put(key, site);
      nets.add(net);
      readers.add(reader);
      firstEdge.add(NONE);
    }
    ofEdge[edge] = site;
    nextEdge[edge] = firstEdge.set(site, edge);
  }
}
