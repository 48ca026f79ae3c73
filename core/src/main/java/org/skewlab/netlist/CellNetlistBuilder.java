package org.skewlab.netlist;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.library.Libraries;

/**
 * Collects a netlist of cells in any order, and refuses one that is not well formed.
 *
 * <p>Faults are reported as {@link InputException}s at the line last given to {@link #atLine}.
 */
public final class CellNetlistBuilder {
  static final class Instance {
    final String name;
    final Cell cell;
    final int[] nets;
    final int line;

    Instance(String name, Cell cell, int[] nets, int line) {
      this.name = name;
      this.cell = cell;
      this.nets = nets;
      this.line = line;
    }
  }

  private static final int UNDRIVEN = -1;
  private static final int OUTSIDE = -2;
  private static final int NAMES_SHOWN = 5;

  final String name;
  final String file;
  final Libraries libraries;
  final List<String> netNames = new ArrayList<>();
  final List<CellNetlist.Port> ports = new ArrayList<>();
  final List<CellNetlist.Filler> fillers = new ArrayList<>();
  final Map<Integer, Boolean> constants = new HashMap<>();
  final List<Instance> instances = new ArrayList<>();

  final Set<String> moduleInstances = new HashSet<>();
  final Object2IntOpenHashMap<String> netsByName = new Object2IntOpenHashMap<>();
  final Object2IntOpenHashMap<String> instancesByName = new Object2IntOpenHashMap<>();
  @Nullable Netlist boundFrom;

  private final IntArrayList drivers = new IntArrayList();
  private @Nullable Binding binding;
  private int line;

  /** Starts a netlist with this name, whose faults are blamed on {@code file}. */
  public CellNetlistBuilder(String name, String file, Libraries libraries) {
    this.name = name;
    this.file = file;
    this.libraries = libraries;
  }

  public void atLine(int line) {
    this.line = line;
  }

  /** A new net. A name that is taken gets a suffix. */
  public int net(String netName) {
    String unique = netName;
    while (netsByName.containsKey(unique)) {
      unique += "_" + netNames.size();
    }
    netsByName.put(unique, netNames.size());
    netNames.add(unique);
    drivers.add(UNDRIVEN);
    return netNames.size() - 1;
  }

  public void constant(int net, boolean value) {
    drive(net, OUTSIDE);
    constants.put(net, value);
  }

  public void port(CellNetlist.Port port) {
    if (port.input()) {
      drive(port.net(), OUTSIDE);
    }
    ports.add(port);
  }

  /** Adds an instance, with a net or {@link CellNetlist#OPEN} for each of the cell's pins. */
  public void instance(String instanceName, Cell cell, int... nets) {
    if (instancesByName.containsKey(instanceName)) {
      throw error("two instances are named " + InputException.quote(instanceName) + "; rename one");
    }
    instancesByName.put(instanceName, instances.size());
    instances.add(new Instance(instanceName, cell, nets.clone(), line));
    for (int pin = 0; pin < nets.length; pin++) {
      if (cell.pins().get(pin).output() && nets[pin] != CellNetlist.OPEN) {
        drive(nets[pin], instances.size() - 1);
      }
    }
  }

  /** Notes a level of hierarchy, which the names of what is in it start with. */
  public void moduleInstance(String path) {
    moduleInstances.add(path);
  }

  public void filler(CellNetlist.Filler filler) {
    fillers.add(filler);
  }

  /** Drives a net with cells that compute a named gate. The last of them takes the name. */
  public void gate(String instanceName, int net, Driver gate, int... fanin) {
    binding().gate(instanceName, net, gate, fanin);
  }

  /** Drives a net with cells that compute any function. */
  void cover(String instanceName, int net, Cover cover, int... fanin) {
    binding().cover(instanceName, net, cover, fanin);
  }

  /** Drives a net with the library's plainest flip-flop. */
  public void register(String instanceName, int net, int data, int clock, boolean falling) {
    binding().register(instanceName, net, data, clock, falling);
  }

  /** Checks for combinational loops, warns of undriven nets, and numbers the instances. */
  public CellNetlist build(Consumer<String> warnings) {
    if (instances.isEmpty() && ports.stream().allMatch(CellNetlist.Port::input)) {
      throw new InputException(
          file, 0, "the circuit has no cells and no outputs; is the file empty or truncated?");
    }
    BitSet read = new BitSet();
    ports.forEach(port -> read.set(port.net()));
    for (Instance instance : instances) {
      for (int net : instance.nets) {
        if (net != CellNetlist.OPEN) {
          read.set(net);
        }
      }
    }
    int[] undriven = read.stream().filter(net -> drivers.getInt(net) == UNDRIVEN).toArray();
    if (undriven.length > 0) {
      warnings.accept(
          InputException.place(file, 0)
              + "no path is timed from nets that nothing drives ("
              + undriven.length
              + "): "
              + Arrays.stream(undriven)
                  .limit(NAMES_SHOWN)
                  .mapToObj(netNames::get)
                  .collect(Collectors.joining(", ")));
    }
    return new CellNetlist(this, order());
  }

  String freshInstance(String wish) {
    String unique = wish;
    while (instancesByName.containsKey(unique)) {
      unique += "_" + instances.size();
    }
    return unique;
  }

  InputException error(String message) {
    return new InputException(file, line, message);
  }

  private Binding binding() {
    if (binding == null) {
      binding = new Binding(this);
    }
    return binding;
  }

  private int[] order() {
    IntArrayList order = new IntArrayList(instances.size());
    boolean[] placed = new boolean[instances.size()];
    for (int i = 0; i < placed.length; i++) {
      if (instances.get(i).cell.kind() == Cell.Kind.FLIP_FLOP) {
        placed[i] = true;
        order.add(i);
      }
    }
    int[] pinsSeen = new int[placed.length];
    IntArrayList path = new IntArrayList();
    for (int start = 0; start < placed.length; start++) {
      if (!placed[start]) {
        path.push(start);
      }
      while (!path.isEmpty()) {
        Instance top = instances.get(path.topInt());
        int pin = pinsSeen[path.topInt()]++;
        if (pin == top.nets.length) {
          placed[path.topInt()] = true;
          order.add(path.popInt());
        } else if (top.nets[pin] != CellNetlist.OPEN && !top.cell.pins().get(pin).output()) {
          int source = drivers.getInt(top.nets[pin]);
          if (source >= 0 && !placed[source]) {
            requireNoLoop(path, source, pinsSeen[source] > 0);
            path.push(source);
          }
        }
      }
    }
    return order.toIntArray();
  }

  private void requireNoLoop(IntArrayList path, int source, boolean onPath) {
    if (onPath) {
      List<Instance> loop =
          path.subList(path.indexOf(source), path.size())
              .intStream()
              .mapToObj(instances::get)
              .toList();
      boolean latched = loop.stream().anyMatch(each -> each.cell.kind() == Cell.Kind.LATCH);
      throw new InputException(
          file,
          loop.get(0).line,
          (latched ? "a loop through latches cannot be timed: " : "combinational loop: ")
              + loop.stream()
                  .limit(NAMES_SHOWN)
                  .map(each -> each.name)
                  .collect(Collectors.joining(" <- "))
              + " ("
              + loop.size()
              + " cells); break it with a flip-flop");
    }
  }

  private void drive(int net, int driver) {
    int earlier = drivers.set(net, driver);
    if (earlier != UNDRIVEN) {
      throw error(
          "net "
              + InputException.quote(netNames.get(net))
              + " is driven twice, here and by "
              + (earlier == OUTSIDE ? "an input or a constant" : instances.get(earlier).name)
              + "; remove one driver, or turn a tri-state bus into a multiplexer");
    }
  }
}
