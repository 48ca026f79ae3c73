package org.skewlab.format;

import java.io.IOException;
import java.io.Writer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.skewlab.design.ClockPoints;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;
import org.skewlab.sdc.PathException;
import org.skewlab.sdc.Target;
import org.skewlab.sdc.TrimmedGates;

/** Writes a schedule as SDC constraints. */
final class ScheduleSdc {
  private static final Pattern SAFE_IN_BRACES = Pattern.compile("[^{}\\\\\\s\\p{Cntrl}]+");

  private final Design design;
  private final Schedule schedule;
  private final Writer out;

  ScheduleSdc(Design design, Schedule schedule, Writer out) {
    this.design = design;
    this.schedule = schedule;
    this.out = out;
  }

  void write() throws IOException {
    Circuit circuit = design.circuit();
    String clock =
        circuit instanceof Netlist netlist ? netlist.annotations().clock().orElse("clk") : "clk";
    out.write(
        "# Clock schedule for period " + schedule.period() + " (" + design.timeUnit() + ").\n");
    out.write("# The circuit names no pins, so each register's clock pin is taken to be CK.\n");
    out.write(
        "create_clock -name clk -period "
            + schedule.period().toDecimalString()
            + " "
            + object(Target.Kind.PORT, clock)
            + "\n");
    for (int register = 0; register < circuit.registerCount(); register++) {
      out.write(
          "set_clock_latency "
              + latency(register, 1)
              + " "
              + object(Target.Kind.PIN, circuit.registerName(register) + "/CK")
              + "\n");
    }
    if (circuit instanceof Netlist netlist) {
      ports(netlist, clock);
      for (PathException exception : new TrimmedGates(netlist).exceptions()) {
        CellSdc.exception(exception, out);
      }
    } else if (circuit instanceof PairTable table) {
      multicyclePaths(table);
    }
  }

  private void ports(Netlist netlist, String clock) throws IOException {
    ClockPoints points = design.clockPoints();
    for (int net = 0; net < netlist.inputCount(); net++) {
      if (!netlist.netName(net).equals(clock)) {
        out.write(
            "set_input_delay -clock clk "
                + latency(points.launching(net), 1)
                + " "
                + object(Target.Kind.PORT, netlist.netName(net))
                + "\n");
      }
    }
    for (int output = 0; output < netlist.outputCount(); output++) {
      out.write(
          "set_output_delay -clock clk "
              + latency(points.ofOutput(output), -1)
              + " "
              + object(Target.Kind.PORT, netlist.netName(netlist.outputNet(output)))
              + "\n");
    }
  }

  /** SDC counts the hold edge backwards, from the edge before the setup edge. */
  private void multicyclePaths(PairTable table) throws IOException {
    for (PairTable.Pair pair : table.pairs()) {
      if (pair.setupCycles() > 1) {
        String path =
            " -from "
                + end(table, pair.from(), "all_inputs")
                + " -to "
                + end(table, pair.to(), "all_outputs")
                + "\n";
        out.write("set_multicycle_path -setup " + pair.setupCycles() + path);
        out.write(
            "set_multicycle_path -hold " + (pair.setupCycles() - 1 - pair.holdCycles()) + path);
      }
    }
  }

  private static String end(PairTable table, int register, String ports) {
    return register < table.registerCount()
        ? object(Target.Kind.CELL, table.registerName(register))
        : "[" + ports + "]";
  }

  private static String object(Target.Kind kind, String name) {
    return CellSdc.object(new Target(kind, name));
  }

  private String latency(int point, int sign) {
    return Rational.of(sign * schedule.latency(point), schedule.scale()).toDecimalString();
  }

  /** One Tcl word that stands for exactly this text, with nothing in it substituted. */
  static String word(String text) {
    if (SAFE_IN_BRACES.matcher(text).matches()) {
      return "{" + text + "}";
    }
    StringBuilder word = new StringBuilder();
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (Character.isISOControl(c)) {
        word.append(String.format(Locale.ROOT, "\\u%04x", (int) c));
      } else {
        word.append(c < 128 && !Character.isLetterOrDigit(c) && c != '_' && c != '/' ? "\\" : "")
            .append(c);
      }
    }
    return word.toString();
  }
}
