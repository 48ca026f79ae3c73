package org.skewlab.sizing;

import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.Stage;

/**
 * What each net feeds, with the flows and the slacks of the paths through each sink. A sink is an
 * instance, with all its pins on the net, or all the net's output ports.
 */
final class Sinks {
  /** One sink. Flows are a cost for each ns, slacks are in ns and the load is in pF. */
  static final class Sink {
    /** None for the ports. */
    final int instance;

    double load;
    double setupFlow;
    double holdFlow;
    double setupSlack = Double.POSITIVE_INFINITY;
    double holdSlack = Double.POSITIVE_INFINITY;

    /** The part of the hold flow that has not yet been given a buffer further on. */
    double openFlow;

    Sink(int instance) {
      this.instance = instance;
    }

    /** What delaying it costs, for each ns. */
    double delayPrice() {
      return setupFlow - openFlow;
    }
  }

  private final Timer timer;
  private final List<List<Sink>> sinks = new ArrayList<>();
  private final Long2ObjectOpenHashMap<Sink> byKey = new Long2ObjectOpenHashMap<>();

  Sinks(Swapping swapping, Multipliers multipliers, double step) {
    timer = swapping.timer;
    CellNetlist netlist = timer.netlist;
    for (int net = 0; net < netlist.netCount(); net++) {
      sinks.add(new ArrayList<>(2));
      for (int pin : timer.pinsOnNet[net]) {
        int instance = pin / Timer.PINS;
        if (!netlist.cell(instance).pins().get(pin % Timer.PINS).output()) {
          sink(net, instance).load +=
              timer.model.pinLoad(instance, timer.choices[instance], pin % Timer.PINS, 0);
        }
      }
    }
    netlist.ports().stream()
        .filter(port -> !port.input())
        .forEach(port -> sink(port.net(), Stage.NONE));
    for (int net = 0; net < netlist.netCount(); net++) {
      double wire =
          timer.model.load(timer.nominal(net, false), 0) / Math.max(1, sinks.get(net).size());
      sinks.get(net).forEach(sink -> sink.load += wire);
    }
    CheckGraph graph = swapping.graph;
    double[] slacks = graph.slacks(step, multipliers.timings);
    for (int edge = 0; edge < slacks.length; edge++) {
      Sink sink = sinkOf(graph, edge);
      if (sink != null && edge < graph.setupEdges) {
        sink.setupFlow += multipliers.flows[edge];
        sink.setupSlack = Math.min(sink.setupSlack, slacks[edge]);
      } else if (sink != null) {
        sink.holdFlow += multipliers.flows[edge];
        sink.holdSlack = Math.min(sink.holdSlack, slacks[edge]);
      }
    }
  }

  List<Sink> of(int net) {
    return sinks.get(net);
  }

  private @Nullable Sink sinkOf(CheckGraph graph, int edge) {
    int instance = graph.instance(edge);
    if (instance != Stage.NONE) {
      return byKey.get(key(timer.stages[graph.stages[edge]].from() / timer.lanes, instance));
    }
    int capture = edge < graph.setupEdges ? graph.heads[edge] : graph.tails[edge];
    return capture < graph.points ? byKey.get(key(graph.nets[edge], Stage.NONE)) : null;
  }

  private Sink sink(int net, int instance) {
    return byKey.computeIfAbsent(
        key(net, instance),
        key -> {
          Sink sink = new Sink(instance);
          sinks.get(net).add(sink);
          return sink;
        });
  }

  private long key(int net, int instance) {
    return net * (timer.choices.length + 1L) + instance + 1;
  }
}
