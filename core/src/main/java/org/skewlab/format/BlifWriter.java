package org.skewlab.format;

import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.stream.IntStream;
import org.skewlab.input.InputException;
import org.skewlab.netlist.Annotations;
import org.skewlab.netlist.Cover;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.Netlist;

/** Writes a netlist as one flat BLIF model. */
final class BlifWriter {
  private static final int NAMES_A_LINE = 16;

  private BlifWriter() {}

  static void write(Netlist netlist, Writer out) throws IOException {
    out.write(".model " + netlist.name().replaceAll("[\\s#\\\\]", "_") + "\n");
    command(out, ".inputs", netlist, IntStream.range(0, netlist.inputCount()));
    command(
        out,
        ".outputs",
        netlist,
        IntStream.range(0, netlist.outputCount()).map(netlist::outputNet));
    Annotations annotations = netlist.annotations();
    for (String directive : annotations.directives()) {
      out.write(directive + "\n");
    }
    String edge = annotations.fallingEdge() ? " fe " : " re ";
    String control =
        annotations.clock().isEmpty() && !annotations.fallingEdge()
            ? ""
            : edge + annotations.clock().orElse("NIL");
    for (int register = 0; register < netlist.registerCount(); register++) {
      int net = netlist.registerNet(register);
      out.write(
          ".latch "
              + name(netlist, netlist.fanin(net, 0))
              + " "
              + name(netlist, net)
              + control
              + " "
              + BlifParser.INITIAL_VALUES.indexOf(netlist.initialValue(register))
              + "\n");
    }
    for (int net = netlist.firstLogicNet(); net < netlist.netCount(); net++) {
      if (netlist.driver(net) != Driver.UNDRIVEN) {
        logic(out, netlist, net);
      }
    }
    TimingMarks.write(netlist, "#", netlist::netName, out);
    out.write(".end\n");
  }

  private static void logic(Writer out, Netlist netlist, int net) throws IOException {
    Driver driver = netlist.isTrimmed(net) ? Driver.BUF : netlist.driver(net);
    int inputs = netlist.faninCount(net);
    IntStream nets =
        IntStream.rangeClosed(0, inputs).map(pin -> pin < inputs ? netlist.fanin(net, pin) : net);
    command(out, driver == Driver.WIRE ? ".conn" : ".names", netlist, nets);
    if (driver != Driver.WIRE) {
      Cover cover = driver == Driver.COVER ? netlist.cover(net) : Functions.coverOf(driver, inputs);
      // No rows at all would read as constant 0, whatever the cover's value.
      Cover rows =
          cover.cubes().isEmpty() && !cover.value()
              ? new Cover(List.of("-".repeat(inputs)), true)
              : cover;
      for (String cube : rows.cubes()) {
        out.write(cube + (inputs == 0 ? "" : " ") + (rows.value() ? "1\n" : "0\n"));
      }
    }
  }

  private static void command(Writer out, String keyword, Netlist netlist, IntStream nets)
      throws IOException {
    int[] listed = nets.toArray();
    for (int i = 0; i < listed.length; i++) {
      out.write(i == 0 ? keyword : i % NAMES_A_LINE == 0 ? " \\\n" : "");
      out.write(" " + name(netlist, listed[i]));
    }
    out.write(listed.length == 0 ? "" : "\n");
  }

  private static String name(Netlist netlist, int net) {
    String name = netlist.netName(net);
    if (name.endsWith("\\")
        || name.endsWith(";")
        || name.chars().anyMatch(c -> c <= ' ' || c == '#')) {
      throw new InputException(
          "the name " + InputException.quote(name) + " cannot be written in BLIF; rename the net");
    }
    return name;
  }
}
