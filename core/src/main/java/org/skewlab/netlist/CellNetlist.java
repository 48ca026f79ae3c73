package org.skewlab.netlist;

import it.unimi.dsi.fastutil.objects.Object2IntOpenHashMap;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.library.Cell;
import org.skewlab.library.Libraries;

/**
 * An immutable, flat netlist of library cells. Instances are numbered registers first, then the
 * rest with each after those that drive it, so a loop over the numbers is a topological walk.
 */
public final class CellNetlist implements Circuit {
  /** The net of a pin that is not connected. */
  public static final int OPEN = -1;

  /**
   * One bit of a port.
   *
   * @param bus the port's declared name
   * @param bit its index, if the port is a bus
   */
  public record Port(String bus, OptionalInt bit, boolean input, int net) {
    public String name() {
      return bit.isPresent() ? bus + "[" + bit.getAsInt() + "]" : bus;
    }
  }

  /** A tap, fill or other cell without signals, which is kept only to be written again. */
  public record Filler(String name, String type) {}

  private final String name;
  private final String file;
  private final Libraries libraries;
  private final List<String> netNames;
  private final List<Port> ports;
  private final List<Filler> fillers;
  private final Map<Integer, Boolean> constants;
  private final CellNetlistBuilder.Instance[] instances;
  private final Set<String> moduleInstances;
  private final Object2IntOpenHashMap<String> netsByName;
  private final Object2IntOpenHashMap<String> instancesByName;
  private final Map<String, Port> portsByName = new HashMap<>();
  private final int[] renumbered;
  private final @Nullable Netlist boundFrom;
  private final int registers;

  CellNetlist(CellNetlistBuilder source, int[] order) {
    name = source.name;
    file = source.file;
    libraries = source.libraries;
    netNames = List.copyOf(source.netNames);
    ports = List.copyOf(source.ports);
    fillers = List.copyOf(source.fillers);
    constants = Collections.unmodifiableMap(new TreeMap<>(source.constants));
    instances = new CellNetlistBuilder.Instance[order.length];
    moduleInstances = Set.copyOf(source.moduleInstances);
    netsByName = source.netsByName.clone();
    instancesByName = source.instancesByName.clone();
    ports.forEach(port -> portsByName.put(port.name(), port));
    boundFrom = source.boundFrom;
    renumbered = new int[order.length];
    int flipFlops = 0;
    for (int i = 0; i < order.length; i++) {
      instances[i] = source.instances.get(order[i]);
      renumbered[order[i]] = i;
      flipFlops += instances[i].cell.kind() == Cell.Kind.FLIP_FLOP ? 1 : 0;
    }
    registers = flipFlops;
  }

  private CellNetlist(CellNetlist same, Netlist boundFrom) {
    name = same.name;
    file = same.file;
    libraries = same.libraries;
    netNames = same.netNames;
    ports = same.ports;
    fillers = same.fillers;
    constants = same.constants;
    instances = same.instances;
    moduleInstances = same.moduleInstances;
    netsByName = same.netsByName;
    instancesByName = same.instancesByName;
    portsByName.putAll(same.portsByName);
    renumbered = same.renumbered;
    registers = same.registers;
    this.boundFrom = boundFrom;
  }

  /** The netlist with every gate and register replaced by cells of the same function. */
  public static CellNetlist bind(Netlist netlist, Libraries libraries) {
    return Binding.of(netlist, libraries);
  }

  public String name() {
    return name;
  }

  /** What messages call the netlist's file. */
  public String file() {
    return file;
  }

  public Libraries libraries() {
    return libraries;
  }

  public int netCount() {
    return netNames.size();
  }

  public String netName(int net) {
    return netNames.get(net);
  }

  /** The nets that are tied to a value without a cell. */
  public Map<Integer, Boolean> constants() {
    return constants;
  }

  /** The ports' bits, in the order of their declaration. */
  public List<Port> ports() {
    return ports;
  }

  public List<Filler> fillers() {
    return fillers;
  }

  public int instanceCount() {
    return instances.length;
  }

  /** An instance's name, with {@code /} between levels of hierarchy. */
  public String instanceName(int instance) {
    return instances[instance].name;
  }

  /** An instance's cell in the first corner. */
  public Cell cell(int instance) {
    return instances[instance].cell;
  }

  /** The net on one of an instance's pins, or {@link #OPEN}. */
  public int net(int instance, int pin) {
    return instances[instance].nets[pin];
  }

  /** The nets on an instance's connected outputs, or on its connected inputs. */
  public IntStream nets(int instance, boolean outputs) {
    List<Cell.Pin> pins = cell(instance).pins();
    return IntStream.range(0, pins.size())
        .filter(pin -> pins.get(pin).output() == outputs)
        .map(pin -> net(instance, pin))
        .filter(net -> net != OPEN);
  }

  public OptionalInt findInstance(String instanceName) {
    int added = instancesByName.getOrDefault(instanceName, -1);
    return added < 0 ? OptionalInt.empty() : OptionalInt.of(renumbered[added]);
  }

  public OptionalInt findNet(String netName) {
    int net = netsByName.getOrDefault(netName, -1);
    return net < 0 ? OptionalInt.empty() : OptionalInt.of(net);
  }

  public Optional<Port> findPort(String portName) {
    return Optional.ofNullable(portsByName.get(portName));
  }

  /** Whether this path names a level of hierarchy that has been flattened away. */
  public boolean isModuleInstance(String path) {
    return moduleInstances.contains(path);
  }

  Set<String> moduleInstances() {
    return moduleInstances;
  }

  List<CellNetlistBuilder.Instance> instances() {
    return List.of(instances);
  }

  /**
   * These cells, which are an edit of others, {@linkplain #boundFrom bound} to gates again if those
   * were. The cells can then still be written as {@code .bench} or BLIF, with their initial values.
   *
   * @param initialValues by instance name; any other register starts like its namesake
   */
  public CellNetlist rebound(CellNetlist original, Map<String, InitialValue> initialValues) {
    Netlist source = original.boundFrom;
    // The gates would lack the marks of trimmed registers, and so be another circuit.
    if (source == null || source.hasTrimmedRegisters()) {
      return this;
    }
    IntFunction<InitialValue> initial =
        register ->
            Optional.ofNullable(initialValues.get(registerName(register)))
                .orElseGet(
                    () ->
                        source.initialValue(
                            original.findInstance(registerName(register)).orElseThrow()));
    return new CellNetlist(this, Unbinding.of(this, source, initial));
  }

  /**
   * The gates and registers that {@link #bind} made this netlist from, or that {@link #rebound}
   * made from it.
   */
  public Optional<Netlist> boundFrom() {
    return Optional.ofNullable(boundFrom);
  }

  /** The cells' total area, without the fillers. */
  public double area() {
    double area = 0;
    for (CellNetlistBuilder.Instance instance : instances) {
      area += instance.cell.area();
    }
    return area;
  }

  /** A pin's name, as in {@code u1/CK}. */
  public String pinName(int instance, int pin) {
    return instanceName(instance) + "/" + cell(instance).pins().get(pin).name();
  }

  /** The start of a message about an instance: its file, line, name and cell. */
  public String describe(int instance) {
    return InputException.place(file, instances[instance].line)
        + "instance "
        + InputException.quote(instanceName(instance))
        + " ("
        + cell(instance).name()
        + ")";
  }

  /** The flip-flops are the instances below this number. */
  @Override
  public int registerCount() {
    return registers;
  }

  @Override
  public String registerName(int register) {
    return instanceName(register);
  }
}
