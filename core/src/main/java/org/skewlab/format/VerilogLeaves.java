package org.skewlab.format;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.IntUnaryOperator;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.netlist.Driver;

/** Tells what an instance with nothing inside is: a gate, a register or a library cell. */
final class VerilogLeaves {
  private static final Pattern YOSYS_GATE =
      Pattern.compile("\\$_(BUF|NOT|N?AND|N?OR|XN?OR|ANDNOT|ORNOT|MUX|DFF_[PN])_");
  private static final Pattern CLOCK = Pattern.compile("(?i)c|cp|ck|clk|clock");
  private static final Pattern PLAIN_REGISTER =
      Pattern.compile(
          "always(_ff)? @ \\( (pos|neg)edge \\S+ \\) (begin )?\\S+ (< )?= (# \\d+ )?\\w+ ;("
              + " end)?|nmos .*");

  private final FlatNetlist flat;
  private final String name;
  private final VerilogModule.Instance instance;
  private final IntArrayList nets;
  private String misfit = "";

  VerilogLeaves(
      FlatNetlist flat, String name, VerilogModule.Instance instance, IntUnaryOperator netOf) {
    this.flat = flat;
    this.name = name;
    this.instance = instance;
    nets = new IntArrayList(instance.bits().size());
    for (IntList bits : instance.bits()) {
      nets.add(bits.isEmpty() ? FlatNetlist.OPEN : netOf.applyAsInt(bits.getInt(bits.size() - 1)));
      if (bits.size() > 1 && bits.intStream().anyMatch(bit -> bit > FlatNetlist.ONE)) {
        misfit = "connects a bus to a pin of one bit; select one bit";
      }
    }
  }

  /** Whether this is the {@code dff} of the ISCAS files: absent, or a plain flip-flop's model. */
  static boolean isRegister(String type, @Nullable VerilogModule model) {
    return type.equalsIgnoreCase("dff")
        && (model == null
            || (model.ports.size() == 3
                && model.signals.values().stream().noneMatch(signal -> signal.bus)
                && (isBlackBox(model)
                    || PLAIN_REGISTER.matcher(String.join(" ", model.unread)).matches())));
  }

  /** Whether a module only declares its ports, though it has outputs to drive. */
  static boolean isBlackBox(VerilogModule module) {
    return module.fault == null
        && module.instances.isEmpty()
        && module.assignments.isEmpty()
        && module.ports.stream()
            .anyMatch(port -> module.port(port).direction != FlatNetlist.Direction.INPUT);
  }

  /** Adds the instance. {@code model} is the file's module of its type, if it has one. */
  void add(@Nullable VerilogModule model, boolean isCell) {
    String type = instance.type();
    List<String> pins = instance.pins().isEmpty() && model != null ? model.ports : instance.pins();
    if (instance.primitive()) {
      primitive(Driver.valueOf(type.toUpperCase(Locale.ROOT)));
    } else if (!isCell && isRegister(type, model)) {
      register(model, pins.isEmpty() ? List.of("CK", "Q", "D") : pins);
    } else if (!isCell && YOSYS_GATE.matcher(type).matches()) {
      yosys(type.substring(2, type.length() - 1));
    } else if (!isCell && model == null && type.startsWith("$_")) {
      throw error(
          "is one of Yosys's own cells, and not a plain gate or flip-flop; map the design to a"
              + " library with dfflibmap and abc or, if it has no latches and no asynchronous"
              + " resets, run dffunmap");
    } else {
      misfit =
          pins.size() < nets.size()
              ? "connects pins by position, whose order a library does not give; name them, as in"
                  + " .A(net)"
              : misfit;
      flat.leaves.add(
          new FlatNetlist.Leaf(
              name, FlatNetlist.Kind.CELL, type, instance.line(), pins, nets, misfit));
    }
  }

  /** A {@code buf} or a {@code not} has one input and any number of outputs. */
  private void primitive(Driver gate) {
    if (nets.size() < 2) {
      throw error("needs an output and an input");
    }
    if (gate != Driver.BUF && gate != Driver.NOT) {
      gate(name, gate, nets.toIntArray());
      return;
    }
    for (int output = 0; output < nets.size() - 1; output++) {
      gate(output == 0 ? name : name + "$" + output, gate, nets.getInt(output), nets.topInt());
    }
  }

  private void register(@Nullable VerilogModule model, List<String> pins) {
    int[] roles = {-1, -1, -1};
    for (int i = 0; i < pins.size(); i++) {
      VerilogModule.Signal port = model == null ? null : model.signals.get(pins.get(i));
      boolean output =
          port != null
              ? port.direction == FlatNetlist.Direction.OUTPUT
              : pins.get(i).equalsIgnoreCase("Q");
      roles[output ? 0 : CLOCK.matcher(pins.get(i)).matches() ? 2 : 1] = i;
    }
    if (nets.size() != 3 || pins.size() != 3 || Arrays.stream(roles).anyMatch(pin -> pin < 0)) {
      throw error("must connect a clock, an output and data, as in dff r (CK, Q, D)");
    }
    boolean falling = model != null && model.unread.contains("negedge");
    add(
        name,
        falling ? FlatNetlist.Kind.FALLING_REGISTER : FlatNetlist.Kind.RISING_REGISTER,
        "",
        Arrays.stream(roles).map(nets::getInt).toArray());
  }

  private void yosys(String gate) {
    switch (gate) {
      case "DFF_P" -> add(name, FlatNetlist.Kind.RISING_REGISTER, "", pin("Q"), pin("D"), pin("C"));
      case "DFF_N" ->
          add(name, FlatNetlist.Kind.FALLING_REGISTER, "", pin("Q"), pin("D"), pin("C"));
      case "BUF", "NOT" -> gate(name, Driver.valueOf(gate), pin("Y"), pin("A"));
      case "ANDNOT" ->
          gate(name, Driver.AND, pin("Y"), pin("A"), inner("$not", Driver.NOT, pin("B")));
      case "ORNOT" ->
          gate(name, Driver.OR, pin("Y"), pin("A"), inner("$not", Driver.NOT, pin("B")));
      case "MUX" ->
          gate(
              name,
              Driver.NAND,
              pin("Y"),
              inner("$a", Driver.NAND, pin("A"), inner("$not", Driver.NOT, pin("S"))),
              inner("$b", Driver.NAND, pin("B"), pin("S")));
      default -> gate(name, Driver.valueOf(gate), pin("Y"), pin("A"), pin("B"));
    }
  }

  private int inner(String suffix, Driver gate, int... fanin) {
    IntArrayList pins = new IntArrayList(fanin);
    pins.add(0, flat.addNet(name + suffix + "$y"));
    gate(name + suffix, gate, pins.toIntArray());
    return pins.getInt(0);
  }

  private int pin(String pin) {
    int at = instance.pins().indexOf(pin);
    if (at < 0) {
      throw error("does not connect its pin " + pin + " by name");
    }
    return nets.getInt(at);
  }

  private void gate(String gateName, Driver gate, int... pins) {
    add(gateName, FlatNetlist.Kind.GATE, gate.name(), pins);
  }

  private void add(String leafName, FlatNetlist.Kind kind, String type, int... pins) {
    if (!misfit.isEmpty()) {
      throw error(misfit);
    }
    for (int i = 0; i < pins.length; i++) {
      pins[i] = pins[i] != FlatNetlist.OPEN ? pins[i] : flat.addNet(leafName + "$open" + i);
    }
    flat.leaves.add(
        new FlatNetlist.Leaf(
            leafName, kind, type, instance.line(), List.of(), IntList.of(pins), ""));
  }

  private InputException error(String fault) {
    return flat.source.error(
        instance.line(),
        "instance " + InputException.quote(name) + " (" + instance.type() + ") " + fault);
  }
}
