package org.skewlab.format;

import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.skewlab.library.Cell;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Cover;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.Netlist;

/** Writes a netlist as one flat module of structural Verilog. */
final class VerilogWriter {
  private static final Pattern PLAIN = Pattern.compile("[A-Za-z_][\\w$]*");
  private static final Set<String> KEYWORDS =
      Set.of(
          ("always and assign automatic begin buf bufif0 bufif1 case casex casez cell cmos config"
               + " deassign default defparam design disable edge else end endcase endconfig"
               + " endfunction endgenerate endmodule endprimitive endspecify endtable endtask event"
               + " for force forever fork function generate genvar highz0 highz1 if ifnone incdir"
               + " include initial inout input instance integer join large liblist library"
               + " localparam logic macromodule medium module nand negedge nmos nor noshowcancelled"
               + " not notif0 notif1 or output parameter pmos posedge primitive pull0 pull1"
               + " pulldown pullup rcmos real realtime reg release repeat rnmos rpmos rtran"
               + " rtranif0 rtranif1 scalared showcancelled signed small specify specparam strong0"
               + " strong1 supply0 supply1 table task time tran tranif0 tranif1 tri tri0 tri1"
               + " triand trior trireg unsigned use uwire vectored wait wand weak0 weak1 while wire"
               + " wor xnor xor")
              .split(" "));

  private final Writer out;

  /** Nets and instances share one name space. */
  private final Set<String> taken = new HashSet<>();

  VerilogWriter(Writer out) {
    this.out = out;
  }

  void write(CellNetlist netlist) throws IOException {
    String[] nets = new String[netlist.netCount()];
    netlist.constants().forEach((net, value) -> nets[net] = value ? "1'b1" : "1'b0");
    String aliases = ports(netlist.name(), netlist.ports(), nets);
    String[] instances = new String[netlist.instanceCount()];
    Arrays.setAll(instances, instance -> fresh(netlist.instanceName(instance)));
    List<String> fillers =
        netlist.fillers().stream()
            .map(filler -> "  " + escaped(filler.type()) + " " + fresh(filler.name()) + " ();\n")
            .toList();
    wires(nets, netlist::netName);
    out.write(aliases);
    for (int instance = 0; instance < instances.length; instance++) {
      Cell cell = netlist.cell(instance);
      StringJoiner pins = new StringJoiner(", ", " (", ");\n");
      for (int pin = 0; pin < cell.pins().size(); pin++) {
        if (netlist.net(instance, pin) != CellNetlist.OPEN) {
          pins.add(
              "."
                  + escaped(cell.pins().get(pin).name())
                  + "("
                  + nets[netlist.net(instance, pin)]
                  + ")");
        }
      }
      out.write("  " + escaped(cell.name()) + " " + instances[instance] + pins);
    }
    out.write(String.join("", fillers) + "endmodule\n");
  }

  /** Gates become primitives, and registers instances of a {@code dff} as in the ISCAS files. */
  void write(Netlist netlist) throws IOException {
    String[] nets = new String[netlist.netCount() + 1];
    List<CellNetlist.Port> ports = new ArrayList<>();
    Set<String> portNames = new HashSet<>();
    int clock = netlist.netCount();
    for (int net = 0; net < netlist.inputCount(); net++) {
      addPort(ports, portNames, netlist.netName(net), true, net);
      clock = netlist.annotations().clock().equals(Optional.of(netlist.netName(net))) ? net : clock;
    }
    for (int output = 0; output < netlist.outputCount(); output++) {
      addPort(
          ports,
          portNames,
          netlist.netName(netlist.outputNet(output)),
          false,
          netlist.outputNet(output));
    }
    if (clock == netlist.netCount() && netlist.registerCount() > 0) {
      addPort(ports, portNames, netlist.annotations().clock().orElse("clk"), true, clock);
    } else {
      nets[netlist.netCount()] = "";
    }
    String aliases =
        ports(netlist.name().equalsIgnoreCase("dff") ? "dff_top" : netlist.name(), ports, nets);
    String[] registers = new String[netlist.registerCount()];
    Arrays.setAll(registers, register -> fresh(netlist.registerName(register)));
    wires(nets, netlist::netName);
    out.write(aliases);
    for (int net = netlist.inputCount(); net < netlist.netCount(); net++) {
      List<String> fanin = new ArrayList<>();
      for (int pin = 0; pin < netlist.faninCount(net); pin++) {
        fanin.add(nets[netlist.fanin(net, pin)]);
      }
      Driver driver = netlist.isTrimmed(net) ? Driver.BUF : netlist.driver(net);
      switch (driver) {
        case INPUT, UNDRIVEN -> {}
        case REGISTER ->
            out.write(
                "  dff "
                    + registers[net - netlist.inputCount()]
                    + " (.CK("
                    + nets[clock]
                    + "), .Q("
                    + nets[net]
                    + "), .D("
                    + fanin.get(0)
                    + "));\n");
        case ZERO, ONE -> out.write(assignment(nets[net], driver == Driver.ONE ? "1'b1" : "1'b0"));
        case WIRE -> out.write(assignment(nets[net], fanin.get(0)));
        case COVER -> cover(nets[net], netlist.cover(net), fanin);
        default -> gate(driver.name().toLowerCase(Locale.ROOT), nets[net], fanin);
      }
    }
    TimingMarks.write(netlist, "//", net -> nets[net].replaceFirst("^\\\\", "").strip(), out);
    out.write("endmodule\n");
    if (registers.length > 0) {
      out.write(
          "\nmodule dff (input CK, output reg Q, input D);\n  always @("
              + (netlist.annotations().fallingEdge() ? "negedge" : "posedge")
              + " CK) Q <= D;\nendmodule\n");
    }
  }

  private static void addPort(
      List<CellNetlist.Port> ports, Set<String> names, String wish, boolean input, int net) {
    String name = wish;
    while (!names.add(name)) {
      name += input ? "_in" : "_out";
    }
    ports.add(new CellNetlist.Port(name, OptionalInt.empty(), input, net));
  }

  private void cover(String net, Cover cover, List<String> fanin) throws IOException {
    List<String> products = new ArrayList<>();
    for (String cube : cover.cubes()) {
      List<String> literals = new ArrayList<>();
      for (int pin = 0; pin < cube.length(); pin++) {
        if (cube.charAt(pin) != '-') {
          literals.add(
              cube.charAt(pin) == '1' ? fanin.get(pin) : inner("not", List.of(fanin.get(pin))));
        }
      }
      products.add(
          literals.isEmpty()
              ? "1'b1"
              : literals.size() == 1 ? literals.get(0) : inner("and", literals));
    }
    gate(cover.value() ? "or" : "nor", net, products.isEmpty() ? List.of("1'b0") : products);
  }

  private String inner(String gate, List<String> fanin) throws IOException {
    String net = fresh("term" + taken.size());
    out.write("  wire " + net + ";\n");
    gate(gate, net, fanin);
    return net;
  }

  private void gate(String gate, String net, List<String> fanin) throws IOException {
    out.write("  " + gate + " (" + net + ", " + String.join(", ", fanin) + ");\n");
  }

  /** Declares the ports and names their nets; returns assignments for those that share a net. */
  private String ports(String module, List<CellNetlist.Port> ports, String[] nets)
      throws IOException {
    Map<String, List<CellNetlist.Port>> buses = new LinkedHashMap<>();
    ports.forEach(port -> buses.computeIfAbsent(port.bus(), bus -> new ArrayList<>()).add(port));
    out.write(
        "module "
            + escaped(module)
            + buses.keySet().stream()
                .map(this::fresh)
                .collect(Collectors.joining(",\n  ", " (\n  ", "\n);\n")));
    for (List<CellNetlist.Port> bits : buses.values()) {
      CellNetlist.Port first = bits.get(0);
      boolean mixed = bits.stream().anyMatch(bit -> bit.input() != first.input());
      String range =
          first.bit().isEmpty()
              ? ""
              : "["
                  + first.bit().getAsInt()
                  + ":"
                  + bits.get(bits.size() - 1).bit().orElseThrow()
                  + "] ";
      out.write(
          (mixed ? "  inout " : first.input() ? "  input " : "  output ")
              + range
              + escaped(first.bus())
              + ";\n");
    }
    StringBuilder aliases = new StringBuilder();
    for (CellNetlist.Port port :
        ports.stream().sorted(Comparator.comparing(each -> !each.input())).toList()) {
      String name =
          escaped(port.bus()) + (port.bit().isPresent() ? "[" + port.bit().getAsInt() + "]" : "");
      if (nets[port.net()] == null) {
        nets[port.net()] = name;
      } else {
        aliases.append(assignment(name, nets[port.net()]));
      }
    }
    return aliases.toString();
  }

  private void wires(String[] nets, IntFunction<String> names) throws IOException {
    for (int net = 0; net < nets.length; net++) {
      if (nets[net] == null) {
        nets[net] = fresh(names.apply(net));
        out.write("  wire " + nets[net] + ";\n");
      }
    }
  }

  private static String assignment(String net, String value) {
    return "  assign " + net + " = " + value + ";\n";
  }

  private String fresh(String wish) {
    String name = wish;
    while (!taken.add(name)) {
      name += "_" + taken.size();
    }
    return escaped(name);
  }

  private static String escaped(String name) {
    return PLAIN.matcher(name).matches() && !KEYWORDS.contains(name)
        ? name
        : "\\" + name.replaceAll("[\\x00-\\x20]", "_") + " ";
  }
}
