package org.skewlab.format;

import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.NetlistBuilder;

/**
 * Expands a BLIF model and its subcircuits into one netlist. A net inside the second instance of
 * {@code adder} is named {@code adder_1/net}.
 */
final class BlifFlattener {
  private static final int DEEPEST_HIERARCHY = 200;
  private static final int MOST_ITEMS = 20_000_000;

  private final SourceText source;
  private final Map<String, BlifModel> models;
  private final NetlistBuilder netlist;
  private final BlifClock clock;
  private final Map<String, Long> sizes = new HashMap<>();

  private BlifFlattener(SourceText source, Map<String, BlifModel> models, BlifModel top) {
    this.source = source;
    this.models = models;
    netlist = new NetlistBuilder(top.name, source.file());
    clock = new BlifClock(source);
  }

  static NetlistBuilder flatten(
      SourceText source, Map<String, BlifModel> models, Optional<String> topName) {
    String name = topName.orElseGet(() -> firstUnused(models));
    BlifModel top = models.get(name);
    if (top == null) {
      throw source.error(0, Spelling.unknown("top model", name, models.keySet()));
    }
    BlifFlattener flattener = new BlifFlattener(source, models, top);
    flattener.measure(top, new LinkedHashSet<>());
    flattener.expand(top, "", Map.of());
    flattener.finish(top);
    TimingMarks.read(source, "#", flattener.netlist);
    return flattener.netlist;
  }

  /** The top is the first model, unless another instantiates it. */
  private static String firstUnused(Map<String, BlifModel> models) {
    Set<String> unused = new LinkedHashSet<>(models.keySet());
    for (BlifModel model : models.values()) {
      for (BlifModel.Item item : model.items) {
        if (item instanceof BlifModel.Instance instance) {
          unused.remove(instance.model());
        }
      }
    }
    return (unused.isEmpty() ? models.keySet() : unused).iterator().next();
  }

  /**
   * Checks the hierarchy and counts its items, so that a huge one is refused before it is built.
   */
  private long measure(BlifModel model, Set<String> enclosing) {
    Long known = sizes.get(model.name);
    if (known != null) {
      return known;
    }
    if (!enclosing.add(model.name) || enclosing.size() > DEEPEST_HIERARCHY) {
      throw source.error(
          model.line,
          "model "
              + InputException.quote(model.name)
              + " contains itself, or lies more than "
              + DEEPEST_HIERARCHY
              + " levels deep; check its .subckt lines");
    }
    long size = model.items.size();
    for (BlifModel.Item item : model.items) {
      if (item instanceof BlifModel.Instance instance) {
        size += measure(modelOf(instance), enclosing);
      }
      if (size > MOST_ITEMS) {
        throw source.error(
            item.line(),
            "the flattened circuit passes the limit of "
                + MOST_ITEMS
                + " gates, registers and instances");
      }
    }
    enclosing.remove(model.name);
    sizes.put(model.name, size);
    return size;
  }

  private BlifModel modelOf(BlifModel.Instance instance) {
    BlifModel model = models.get(instance.model());
    if (model == null || model.blackBox) {
      String hint =
          Spelling.closest(instance.model(), models.keySet())
              .filter(name -> !name.equals(instance.model()))
              .map(name -> "did you mean " + InputException.quote(name) + "?")
              .orElse("add its .model to this file, or flatten the design to .names and .latch");
      throw source.error(
          instance.line(),
          "model "
              + InputException.quote(instance.model())
              + " has no logic in this file; "
              + hint);
    }
    return model;
  }

  private void expand(BlifModel model, String prefix, Map<String, String> outer) {
    UnaryOperator<String> flat =
        net -> prefix.isEmpty() ? net : outer.getOrDefault(net, prefix + net);
    Map<String, Integer> instances = new HashMap<>();
    for (BlifModel.Item item : model.items) {
      netlist.atLine(item.line());
      if (item instanceof BlifModel.Logic logic) {
        addLogic(logic, flat);
      } else if (item instanceof BlifModel.Latch latch) {
        netlist.register(
            netlist.net(flat.apply(latch.output())),
            netlist.net(flat.apply(latch.data())),
            latch.initial());
        clock.use(latch.line(), latch.clock().map(flat), latch.falling());
      } else if (item instanceof BlifModel.Instance instance) {
        int index = instances.merge(instance.model(), 1, Integer::sum) - 1;
        addInstance(instance, prefix + instance.model() + "_" + index + "/", flat);
      } else if (prefix.isEmpty()) {
        addPorts((BlifModel.Ports) item);
      }
    }
  }

  private void addPorts(BlifModel.Ports ports) {
    for (String port : ports.nets()) {
      if (ports.inputs()) {
        netlist.input(netlist.net(port));
        clock.allow(port);
      } else {
        netlist.output(netlist.net(port));
      }
    }
  }

  private void addLogic(BlifModel.Logic logic, UnaryOperator<String> flat) {
    int[] fanin = new int[logic.nets().size() - 1];
    Arrays.setAll(fanin, pin -> netlist.net(flat.apply(logic.nets().get(pin))));
    String output = flat.apply(logic.nets().get(fanin.length));
    if (logic.driver() == Driver.COVER) {
      netlist.cover(netlist.net(output), logic.cover(), fanin);
    } else {
      netlist.gate(netlist.net(output), logic.driver(), fanin);
    }
    if (logic.driver() == Driver.BUF || logic.driver() == Driver.WIRE) {
      clock.alias(output, flat.apply(logic.nets().get(0)));
    }
  }

  private void addInstance(BlifModel.Instance instance, String prefix, UnaryOperator<String> flat) {
    BlifModel model = modelOf(instance);
    Map<String, String> outer = new HashMap<>();
    instance
        .connections()
        .forEach(
            (port, net) -> {
              if (!model.ports.contains(port)) {
                throw source.error(instance.line(), Spelling.unknown("port", port, model.ports));
              }
              outer.put(port, flat.apply(net));
            });
    expand(model, prefix, outer);
  }

  private void finish(BlifModel top) {
    netlist.atLine(top.line);
    for (String declared : top.clocks) {
      netlist.input(netlist.net(declared));
      clock.allow(declared);
    }
    netlist.annotate(clock.annotations(top.directives));
  }
}
