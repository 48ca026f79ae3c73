package org.skewlab.format;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntList;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;

/** Reads the modules of a structural Verilog file. */
final class VerilogParser {
  private static final int UNREAD_KEPT = 64;
  private static final Set<String> NET_TYPES =
      Set.of("wire", "tri", "reg", "logic", "uwire", "trireg", "supply0", "supply1");
  private static final Set<String> PRIMITIVES =
      Set.of("and", "nand", "or", "nor", "xor", "xnor", "buf", "not");
  private static final Set<String> BEHAVIOURAL =
      Set.of(
          "always",
          "always_ff",
          "always_comb",
          "always_latch",
          "initial",
          "function",
          "task",
          "generate",
          "genvar",
          "for",
          "if",
          "case",
          "begin",
          "integer",
          "real",
          "parameter",
          "localparam");
  private static final Set<String> SWITCHES =
      Set.of(
          "nmos",
          "pmos",
          "cmos",
          "rnmos",
          "rpmos",
          "rcmos",
          "tran",
          "tranif0",
          "tranif1",
          "bufif0",
          "bufif1",
          "notif0",
          "notif1",
          "pullup",
          "pulldown",
          "wand",
          "wor",
          "tri0",
          "tri1");

  private final VerilogTokens tokens;
  private final VerilogExpressions expressions;
  private final Map<String, String> words = new HashMap<>();

  private VerilogParser(SourceText source) {
    tokens = new VerilogTokens(source);
    expressions = new VerilogExpressions(tokens);
  }

  /** The file's modules by name, in its order. */
  static Map<String, VerilogModule> parse(SourceText source) {
    Map<String, VerilogModule> modules = new LinkedHashMap<>();
    VerilogParser parser = new VerilogParser(source);
    while (parser.tokens.kind != VerilogTokens.Kind.END) {
      if (parser.tokens.take(";")) {
        continue;
      }
      VerilogModule module = parser.module();
      VerilogModule earlier = modules.put(module.name, module);
      if (earlier != null) {
        throw source.error(
            module.line,
            "module "
                + InputException.quote(module.name)
                + " is also defined on line "
                + earlier.line
                + "; remove one");
      }
    }
    if (modules.isEmpty()) {
      throw source.error(0, "there is no module; is the file empty or truncated?");
    }
    return modules;
  }

  private VerilogModule module() {
    int line = tokens.line;
    String end = tokens.is("primitive") ? "endprimitive" : "endmodule";
    if (!tokens.take("module") && !tokens.take("macromodule") && !tokens.take("primitive")) {
      throw tokens.unexpected("module");
    }
    VerilogModule module = new VerilogModule(tokens.name(), line);
    try {
      header(module);
      while (!tokens.is(end)) {
        item(module);
      }
      requireDirections(module);
    } catch (InputException e) {
      module.fault = e;
      while (!tokens.is(end)) {
        if (tokens.kind == VerilogTokens.Kind.END) {
          throw e;
        }
        String token = tokens.next();
        if (module.unread.size() < UNREAD_KEPT) {
          module.unread.add(token);
        }
      }
    }
    tokens.expect(end);
    if (tokens.take(":")) {
      tokens.name();
    }
    return module;
  }

  private void header(VerilogModule module) {
    if (tokens.is("#")) {
      throw tokens.behavioural("a module with parameters");
    }
    if (tokens.take("(") && !tokens.take(")")) {
      if (direction() != null) {
        declaration(module, true);
      } else {
        do {
          module.ports.add(tokens.name());
        } while (tokens.take(","));
      }
      tokens.expect(")");
    }
    tokens.expect(";");
  }

  private void requireDirections(VerilogModule module) {
    Set<String> listed = new HashSet<>();
    for (String port : module.ports) {
      VerilogModule.Signal signal = module.signals.get(port);
      if (signal == null || signal.direction == null || !listed.add(port)) {
        throw tokens.error(
            "port "
                + InputException.quote(port)
                + " of module "
                + InputException.quote(module.name)
                + " must be listed once, and declared as an input or an output");
      }
    }
    module.signals.forEach(
        (name, signal) -> {
          if (signal.direction != null && !listed.contains(name)) {
            throw tokens.error(
                InputException.quote(name)
                    + " has a direction, but is not among the ports of module "
                    + InputException.quote(module.name)
                    + "; list it there");
          }
        });
  }

  private void item(VerilogModule module) {
    String keyword = tokens.kind == VerilogTokens.Kind.WORD ? tokens.token : "";
    if (BEHAVIOURAL.contains(keyword)) {
      throw tokens.behavioural(InputException.quote(keyword));
    } else if (SWITCHES.contains(keyword)) {
      throw tokens.error(
          InputException.quote(keyword)
              + " belongs to switch-level or tri-state logic, which cannot be timed; synthesise the"
              + " design to library cells first");
    } else if (keyword.equals("module")) {
      throw tokens.error(
          "a module starts inside " + InputException.quote(module.name) + "; add the endmodule");
    } else if (keyword.equals("specify") || keyword.equals("defparam")) {
      String last = keyword.equals("specify") ? "endspecify" : ";";
      while (!tokens.take(last)) {
        tokens.next();
      }
      return;
    } else if (direction() != null || NET_TYPES.contains(keyword)) {
      declaration(module, false);
    } else if (tokens.take("assign")) {
      skipDelay();
      do {
        IntList left = expressions.bits(module);
        tokens.expect("=");
        assign(module, left);
      } while (tokens.take(","));
    } else if (!tokens.is(";")) {
      instances(module, PRIMITIVES.contains(keyword));
    }
    tokens.expect(";");
  }

  private FlatNetlist.@Nullable Direction direction() {
    if (tokens.is("input") || tokens.is("output")) {
      return tokens.is("input") ? FlatNetlist.Direction.INPUT : FlatNetlist.Direction.OUTPUT;
    }
    return tokens.is("inout") ? FlatNetlist.Direction.INOUT : null;
  }

  /** In a module's header, a new direction may follow any comma. */
  private void declaration(VerilogModule module, boolean header) {
    do {
      FlatNetlist.Direction direction = direction();
      if (direction != null) {
        tokens.next();
      }
      String type =
          tokens.kind == VerilogTokens.Kind.WORD && NET_TYPES.contains(tokens.token)
              ? tokens.next()
              : "";
      tokens.take("signed");
      boolean bus = tokens.take("[");
      int left = bus ? expressions.index() : 0;
      int right = left;
      if (bus) {
        tokens.expect(":");
        right = expressions.index();
        tokens.expect("]");
      }
      do {
        String name = tokens.name();
        VerilogModule.Signal signal = declare(module, name, bus, left, right);
        signal.direction = direction != null ? direction : signal.direction;
        if (header) {
          module.ports.add(name);
        }
        initialise(module, signal, type);
      } while (tokens.take(",") && direction() == null);
    } while (header && direction() != null);
  }

  private VerilogModule.Signal declare(
      VerilogModule module, String name, boolean bus, int left, int right) {
    VerilogModule.Signal signal = module.signals.get(name);
    if (tokens.is("[")) {
      throw tokens.behavioural("the memory " + InputException.quote(name));
    } else if (signal == null) {
      expressions.spend(Math.abs(left - right) + 1L);
      return module.declare(name, bus, left, right);
    } else if (bus && (!signal.bus || signal.left != left || signal.right != right)) {
      throw tokens.error(
          InputException.quote(name)
              + " is declared or used above with another range; make them agree");
    }
    return signal;
  }

  private void initialise(VerilogModule module, VerilogModule.Signal signal, String type) {
    for (int offset = 0; type.startsWith("supply") && offset < signal.width(); offset++) {
      int value = type.equals("supply1") ? FlatNetlist.ONE : FlatNetlist.ZERO;
      module.assignments.addAll(IntList.of(signal.first + offset, value, tokens.line));
    }
    if (tokens.is("=") && type.equals("reg")) {
      throw tokens.behavioural("a reg with a value");
    } else if (tokens.take("=")) {
      assign(
          module,
          IntArrayList.wrap(
              IntStream.range(signal.first, signal.first + signal.width()).toArray()));
    }
  }

  /** As in Verilog, the right side is cut or filled with zeros to fit. */
  private void assign(VerilogModule module, IntList left) {
    int line = tokens.line;
    IntList right = expressions.bits(module);
    for (int i = 0; i < left.size(); i++) {
      int from = i + right.size() - left.size();
      if (left.getInt(i) <= FlatNetlist.ONE) {
        throw tokens.error("a constant cannot be assigned to");
      }
      module.assignments.addAll(
          IntList.of(left.getInt(i), from < 0 ? FlatNetlist.ZERO : right.getInt(from), line));
    }
  }

  private void instances(VerilogModule module, boolean primitive) {
    String type = shared(tokens.name());
    skipDelay();
    do {
      int line = tokens.line;
      String name = tokens.is("(") ? type + "$" + module.instances.size() : tokens.name();
      if (tokens.is("[")) {
        throw tokens.behavioural("an array of instances");
      }
      List<String> pins = new ArrayList<>(4);
      List<IntList> bits = new ArrayList<>(4);
      tokens.expect("(");
      boolean named = tokens.is(".") && !primitive;
      for (boolean more = !tokens.is(")"); more; more = tokens.take(",")) {
        if (named) {
          tokens.expect(".");
          pins.add(shared(tokens.name()));
          tokens.expect("(");
        }
        bits.add(tokens.is(")") || tokens.is(",") ? IntList.of() : expressions.bits(module));
        if (named) {
          tokens.expect(")");
        }
      }
      tokens.expect(")");
      module.instances.add(new VerilogModule.Instance(name, type, primitive, line, pins, bits));
    } while (tokens.take(","));
  }

  /** Passes over {@code #1.5} or {@code #(...)}: delays come from the delay model alone. */
  private void skipDelay() {
    if (!tokens.take("#")) {
      return;
    }
    int open = 0;
    do {
      open += tokens.is("(") ? 1 : tokens.is(")") ? -1 : 0;
      tokens.next();
    } while (open > 0 || tokens.take("."));
  }

  /** One copy of each cell and pin name. */
  private String shared(String word) {
    String known = words.putIfAbsent(word, word);
    return known != null ? known : word;
  }
}
