package org.skewlab.format;

import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;

/** Flattens a hierarchy of Verilog modules. Names get {@code /} between the levels. */
final class VerilogFlattener {
  private static final int DEEPEST_HIERARCHY = 256;
  private static final long MOST_CHARACTERS = 400_000_000;

  private final SourceText source;
  private final Map<String, VerilogModule> modules;
  private final Predicate<String> isCell;
  private final Map<String, Long> sizes = new HashMap<>();
  private final Set<String> entered = new HashSet<>();
  private final VerilogModule top;
  private final FlatNetlist flat;
  private long characters;

  /** A module that is also a library cell is taken to be that cell's model, and is not entered. */
  VerilogFlattener(SourceText source, Optional<String> topName, Predicate<String> isCell) {
    this.source = source;
    this.isCell = isCell;
    modules = VerilogParser.parse(source);
    top = topName.map(this::named).orElseGet(this::unused);
    flat = new FlatNetlist(source, top.name);
  }

  FlatNetlist flatten() {
    size(top, 0);
    int[] nets = unbound(top);
    // Inputs first, so that a net with several names goes by an input's, or else an output's.
    for (FlatNetlist.Direction direction : FlatNetlist.Direction.values()) {
      for (String name : top.ports) {
        VerilogModule.Signal port = top.port(name);
        for (int offset = 0; port.direction == direction && offset < port.width(); offset++) {
          nets[port.first + offset] = flat.addNet(top.bitNames.get(port.first + offset));
        }
      }
    }
    for (String name : top.ports) {
      VerilogModule.Signal port = top.port(name);
      for (int offset = 0; offset < port.width(); offset++) {
        flat.ports.add(
            new FlatNetlist.Port(
                name,
                port.bus ? OptionalInt.of(port.index(offset)) : OptionalInt.empty(),
                Objects.requireNonNull(port.direction),
                nets[port.first + offset],
                top.line));
      }
    }
    expand(top, "", nets);
    return flat;
  }

  private VerilogModule named(String name) {
    VerilogModule module = modules.get(name);
    if (module == null) {
      throw source.error(0, Spelling.unknown("module", name, modules.keySet()));
    }
    return module;
  }

  /** The one module that no other uses or, among several, the one named like the file. */
  private VerilogModule unused() {
    Set<String> names = new LinkedHashSet<>(modules.keySet());
    for (VerilogModule module : modules.values()) {
      module.instances.forEach(instance -> names.remove(instance.type()));
      module.unread.forEach(names::remove);
    }
    if (names.size() > 1) {
      names.removeIf(
          name -> isCell.test(name) || VerilogLeaves.isRegister(name, modules.get(name)));
    }
    String likeFile = CircuitFormat.circuitName(source.file());
    if (names.size() == 1 || names.contains(likeFile)) {
      return named(names.size() == 1 ? names.iterator().next() : likeFile);
    }
    for (VerilogModule module : modules.values()) {
      if (module.fault != null && names.contains(module.name)) {
        throw module.fault;
      }
    }
    throw source.error(
        0,
        "the top module is not clear; choose it with --top, or top in a sweep file, from "
            + (names.isEmpty() ? modules.keySet() : names)
                .stream().limit(10).collect(Collectors.joining(", ")));
  }

  private @Nullable VerilogModule inner(VerilogModule.Instance instance) {
    VerilogModule module = instance.primitive() ? null : modules.get(instance.type());
    if (module == null
        || isCell.test(module.name)
        || VerilogLeaves.isRegister(module.name, module)
        || VerilogLeaves.isBlackBox(module)) {
      return null;
    }
    return module;
  }

  /** Measures before anything is expanded, so that a small file cannot fill the heap. */
  private long size(VerilogModule module, int depth) {
    Long known = sizes.get(module.name);
    if (known != null) {
      return known;
    } else if (module.fault != null) {
      throw module.fault;
    } else if (!entered.add(module.name)) {
      throw source.error(
          module.line, "module " + InputException.quote(module.name) + " contains itself");
    }
    requireDepth(module, depth);
    long size =
        (long) module.bitNames.size() + module.instances.size() + module.assignments.size() / 3;
    for (VerilogModule.Instance instance : module.instances) {
      VerilogModule inner = inner(instance);
      size += inner == null ? instance.bits().size() / 8 : size(inner, depth + 1);
      if (size > FlatNetlist.MOST_PARTS) {
        throw source.error(
            instance.line(),
            "the design flattens to more than "
                + FlatNetlist.MOST_PARTS
                + " nets and instances; time its blocks one by one");
      }
    }
    sizes.put(module.name, size);
    return size;
  }

  private void requireDepth(VerilogModule module, int depth) {
    if (depth > DEEPEST_HIERARCHY) {
      throw source.error(
          module.line,
          "modules are nested more than " + DEEPEST_HIERARCHY + " deep; flatten the design first");
    }
  }

  private static int[] unbound(VerilogModule module) {
    int[] nets = new int[module.bitNames.size()];
    Arrays.fill(nets, FlatNetlist.OPEN);
    nets[FlatNetlist.ZERO] = FlatNetlist.ZERO;
    nets[FlatNetlist.ONE] = FlatNetlist.ONE;
    return nets;
  }

  private void expand(VerilogModule module, String path, int[] nets) {
    requireDepth(module, (int) path.chars().filter(c -> c == '/').count());
    characters += (long) path.length() * (nets.length + module.instances.size());
    if (characters > MOST_CHARACTERS) {
      throw source.error(
          module.line,
          "the flattened names take more than "
              + MOST_CHARACTERS
              + " characters; time the blocks one by one");
    }
    for (int bit = 0; bit < nets.length; bit++) {
      nets[bit] =
          nets[bit] != FlatNetlist.OPEN
              ? nets[bit]
              : flat.addNet(path.concat(module.bitNames.get(bit)));
    }
    IntUnaryOperator netOf = bit -> bit == FlatNetlist.OPEN ? bit : nets[bit];
    IntList joins = module.assignments;
    for (int i = 0; i < joins.size(); i += 3) {
      flat.join(nets[joins.getInt(i)], netOf.applyAsInt(joins.getInt(i + 1)), joins.getInt(i + 2));
    }
    for (VerilogModule.Instance instance : module.instances) {
      VerilogModule inner = inner(instance);
      String name = path.concat(instance.name());
      if (inner == null) {
        new VerilogLeaves(flat, name, instance, netOf)
            .add(modules.get(instance.type()), isCell.test(instance.type()));
      } else {
        flat.moduleInstances.add(name);
        expand(inner, name + "/", connect(instance, inner, netOf));
      }
    }
  }

  private int[] connect(
      VerilogModule.Instance instance, VerilogModule inner, IntUnaryOperator netOf) {
    int[] nets = unbound(inner);
    List<String> pins = instance.pins().isEmpty() ? inner.ports : instance.pins();
    if (instance.bits().size() > pins.size() || new HashSet<>(pins).size() < pins.size()) {
      throw source.error(
          instance.line(),
          "instance "
              + InputException.quote(instance.name())
              + " has more connections than "
              + InputException.quote(inner.name)
              + " has ports, or connects one twice");
    }
    for (int i = 0; i < instance.bits().size(); i++) {
      VerilogModule.Signal port = inner.signals.get(pins.get(i));
      if (port == null || port.direction == null) {
        throw source.error(
            instance.line(), Spelling.unknown("port of " + inner.name, pins.get(i), inner.ports));
      }
      IntList bits = instance.bits().get(i);
      int surplus = bits.size() - port.width();
      if (surplus != 0 && bits.intStream().anyMatch(bit -> bit > FlatNetlist.ONE)) {
        source.warn(
            instance.line(),
            "port "
                + InputException.quote(pins.get(i))
                + " has "
                + port.width()
                + " bits and is given "
                + bits.size()
                + "; the low bits are connected");
      }
      int fill =
          port.direction == FlatNetlist.Direction.INPUT && !bits.isEmpty()
              ? FlatNetlist.ZERO
              : FlatNetlist.OPEN;
      for (int offset = 0; offset < port.width(); offset++) {
        nets[port.first + offset] =
            offset + surplus < 0 ? fill : netOf.applyAsInt(bits.getInt(offset + surplus));
      }
    }
    return nets;
  }
}
