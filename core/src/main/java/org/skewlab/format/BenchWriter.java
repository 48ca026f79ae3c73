package org.skewlab.format;

import java.io.IOException;
import java.io.Writer;
import java.util.StringJoiner;
import org.skewlab.input.InputException;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.Netlist;

/** Writes the {@code .bench} format, which has no place for initial values or annotations. */
final class BenchWriter {
  private BenchWriter() {}

  static void write(Netlist netlist, Writer out) throws IOException {
    out.write(
        "# "
            + netlist.name().replaceAll("\\p{Cntrl}", " ")
            + ": "
            + netlist.gateCount()
            + " gates, "
            + netlist.registerCount()
            + " registers\n");
    for (int net = 0; net < netlist.inputCount(); net++) {
      out.write("INPUT(" + name(netlist, net) + ")\n");
    }
    for (int output = 0; output < netlist.outputCount(); output++) {
      out.write("OUTPUT(" + name(netlist, netlist.outputNet(output)) + ")\n");
    }
    for (int net = netlist.inputCount(); net < netlist.netCount(); net++) {
      if (netlist.driver(net) != Driver.UNDRIVEN) {
        StringJoiner pins = new StringJoiner(", ", "(", ")").setEmptyValue("");
        for (int pin = 0; pin < netlist.faninCount(net); pin++) {
          pins.add(name(netlist, netlist.fanin(net, pin)));
        }
        out.write(name(netlist, net) + " = " + kind(netlist, net) + pins + "\n");
      }
    }
    TimingMarks.write(netlist, "#", netlist::netName, out);
  }

  private static String kind(Netlist netlist, int net) {
    return switch (netlist.driver(net)) {
      case REGISTER -> "DFF";
      case ZERO -> "gnd";
      case ONE -> "vdd";
      case BUF, WIRE -> "BUFF";
      case COVER -> "LUT 0x" + truthTable(netlist, net) + " ";
      default -> netlist.driver(net).name();
    };
  }

  private static String truthTable(Netlist netlist, int net) {
    int inputs = netlist.faninCount(net);
    if (inputs > Functions.WIDEST_TABLE) {
      throw new InputException(
          "gate "
              + InputException.quote(netlist.netName(net))
              + " has "
              + inputs
              + " inputs, too many for a .bench LUT; write BLIF");
    }
    String digits = Functions.truthTable(netlist.cover(net), inputs).toString(16);
    return "0".repeat(Math.max(0, (1 << inputs) / 4 - digits.length())) + digits;
  }

  private static String name(Netlist netlist, int net) {
    String name = netlist.netName(net);
    for (int i = 0; i < name.length(); i++) {
      if (!BenchReader.inName(name.charAt(i))) {
        throw new InputException(
            "the name " + InputException.quote(name) + " cannot be written in .bench; write BLIF");
      }
    }
    return name;
  }
}
