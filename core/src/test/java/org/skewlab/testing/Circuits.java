package org.skewlab.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.skewlab.design.ClockPoints;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.exact.Rational;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.SourceText;
import org.skewlab.netlist.Circuit;
import org.skewlab.netlist.Netlist;
import org.skewlab.netlist.PairTable;

/** Reads circuits for tests. */
public final class Circuits {
  private Circuits() {}

  public static Circuit parse(String file, String text) {
    return parse(file, text.getBytes(UTF_8), new ArrayList<>());
  }

  public static Circuit parse(String file, byte[] content, List<String> warnings) {
    return CircuitFormat.of(file).read(file, content, Optional.empty(), warnings::add);
  }

  public static Circuit read(Path file) {
    return parse(
        file.toString(), SourceText.bytesOf(file, CircuitFormat.SIZE_LIMIT), new ArrayList<>());
  }

  public static Netlist bench(String text) {
    return (Netlist) parse("test.bench", text);
  }

  public static Netlist blif(String text) {
    return (Netlist) parse("test.blif", text);
  }

  public static PairTable table(String text) {
    return (PairTable) parse("test.csv", text);
  }

  /** The circuit with unit delays and tied ports. */
  public static Design design(Circuit circuit) {
    return Design.of(circuit, DelayModel.UNIT, IoTiming.TIED);
  }

  /** What a circuit holds, whatever the numbering of its nets. */
  public static Set<String> contents(Circuit circuit) {
    Set<String> lines = new TreeSet<>();
    if (circuit instanceof PairTable table) {
      ClockPoints points = design(table).clockPoints();
      for (PairTable.Pair pair : table.pairs()) {
        lines.add(
            List.of(
                    points.name(pair.from()),
                    points.name(pair.to()),
                    Rational.of(pair.min(), table.ticksPerNanosecond()),
                    Rational.of(pair.max(), table.ticksPerNanosecond()),
                    pair.setupCycles(),
                    pair.holdCycles())
                .toString());
      }
      return lines;
    }
    Netlist netlist = (Netlist) circuit;
    for (int net = 0; net < netlist.netCount(); net++) {
      StringBuilder line = new StringBuilder(netlist.netName(net) + " " + netlist.driver(net));
      for (int pin = 0; pin < netlist.faninCount(net); pin++) {
        line.append(' ').append(netlist.netName(netlist.fanin(net, pin)));
      }
      lines.add(line.toString());
    }
    for (int output = 0; output < netlist.outputCount(); output++) {
      lines.add(netlist.netName(netlist.outputNet(output)) + " OUTPUT");
    }
    return lines;
  }
}
