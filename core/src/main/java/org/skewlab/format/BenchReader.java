package org.skewlab.format;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.input.Spelling;
import org.skewlab.netlist.Cover;
import org.skewlab.netlist.Driver;
import org.skewlab.netlist.InitialValue;
import org.skewlab.netlist.NetlistBuilder;

/** Reads the ISCAS {@code .bench} format, with the LUTs and constants that ABC writes. */
final class BenchReader {
  private static final Map<String, Driver> GATES = new LinkedHashMap<>();

  static {
    for (Driver driver :
        List.of(
            Driver.AND,
            Driver.NAND,
            Driver.OR,
            Driver.NOR,
            Driver.XOR,
            Driver.XNOR,
            Driver.NOT,
            Driver.BUF)) {
      GATES.put(driver.name(), driver);
    }
    GATES.put("BUFF", Driver.BUF);
    GATES.put("INV", Driver.NOT);
    GATES.put("NXOR", Driver.XNOR);
    GATES.put("DFF", Driver.REGISTER);
    GATES.put("LUT", Driver.COVER);
    GATES.put("GND", Driver.ZERO);
    GATES.put("VDD", Driver.ONE);
  }

  private final SourceText source;
  private final char[] text;
  private final NetlistBuilder netlist;
  private final List<String> arguments = new ArrayList<>();
  private int at;
  private int line;
  private boolean started;

  BenchReader(SourceText source) {
    this.source = source;
    text = (source.text() + "\n").toCharArray();
    netlist = new NetlistBuilder(CircuitFormat.circuitName(source.file()), source.file());
  }

  /** Whether the character can be part of a name. */
  static boolean inName(char c) {
    return c > '='
        || (c > ' ' && c != '(' && c != ')' && c != ',' && c != ';' && c != '=' && c != '#');
  }

  NetlistBuilder read() {
    for (line = 1; at < text.length; line++) {
      netlist.atLine(line);
      if (!started && !atLineEnd() && isTitle()) {
        source.warn(line, "skipped what looks like a title; start it with # to make it a comment");
      } else {
        while (!atLineEnd()) {
          started = true;
          statement();
          accept(';');
        }
      }
      while (text[at] != '\n') {
        at++;
      }
      at++;
    }
    TimingMarks.read(source, "#", netlist);
    return netlist;
  }

  /** Text above the first statement that neither assigns a net nor declares a port. */
  private boolean isTitle() {
    String rest = source.text().substring(at, lineEnd());
    int bracket = rest.indexOf('(');
    String keyword = (bracket < 0 ? rest : rest.substring(0, bracket)).strip();
    boolean declares =
        bracket >= 0
            ? Spelling.closest(keyword, List.of("INPUT", "OUTPUT")).isPresent()
            : keyword.toUpperCase(Locale.ROOT).matches("(IN|OUT)PUT\\b.*");
    int equals = rest.indexOf('=');
    // An assignment has one name on its left, and a gate or a constant on its right.
    boolean assigns =
        equals >= 0 && (bracket > equals || !rest.substring(0, equals).strip().contains(" "));
    return !declares && !assigns;
  }

  private int lineEnd() {
    int end = at;
    while (text[end] != '\n') {
      end++;
    }
    return end;
  }

  private void statement() {
    String first = name("a net name, INPUT or OUTPUT");
    if (accept('=')) {
      assignment(netlist.net(first));
      return;
    }
    boolean input = first.equalsIgnoreCase("INPUT");
    if (!accept('(')) {
      throw expected(input || first.equalsIgnoreCase("OUTPUT") ? "\"(\"" : "\"=\"");
    }
    if (!input && !first.equalsIgnoreCase("OUTPUT")) {
      throw source.error(line, Spelling.unknown("keyword", first, List.of("INPUT", "OUTPUT")));
    }
    for (int net : nets(arguments())) {
      if (input) {
        netlist.input(net);
      } else {
        netlist.output(net);
      }
    }
  }

  private void assignment(int net) {
    String kind = name("a gate");
    Driver driver = GATES.get(kind);
    if (driver == null) {
      driver = GATES.get(kind.toUpperCase(Locale.ROOT));
    }
    if (driver == Driver.ZERO || driver == Driver.ONE) {
      netlist.gate(net, driver, accept('(') ? nets(arguments()) : new int[0]);
      return;
    }
    String table = driver == Driver.COVER ? name("a truth table such as 0x8") : "";
    if (!accept('(')) {
      throw expected("\"(\"");
    }
    List<String> names = arguments();
    if (driver == Driver.REGISTER || kind.equalsIgnoreCase("DFFRSE")) {
      register(net, names, driver == Driver.REGISTER);
    } else if (driver == null) {
      throw source.error(line, Spelling.unknown("gate", kind, GATES.keySet()));
    } else if (driver == Driver.COVER) {
      Functions.drive(netlist, net, lookUpTable(table, names.size()), nets(names));
    } else {
      netlist.gate(net, driver, nets(names));
    }
  }

  /** ABC writes a plain register as a DFFRSE whose other pins are all {@code gnd}. */
  private void register(int net, List<String> pins, boolean plain) {
    if (pins.isEmpty()
        || (pins.size() > 1
            && (plain
                || !pins.subList(1, pins.size()).stream().allMatch("gnd"::equalsIgnoreCase)))) {
      throw source.error(
          line, "a register takes its data input alone, as in q = DFF(d); the clock is implied");
    }
    netlist.register(net, netlist.net(pins.get(0)), InitialValue.UNKNOWN);
  }

  private Cover lookUpTable(String table, int inputs) {
    if (inputs > Functions.WIDEST_TABLE || !table.matches("0[xX]\\p{XDigit}{1,256}")) {
      throw source.error(
          line,
          "a LUT takes a hexadecimal truth table and at most "
              + Functions.WIDEST_TABLE
              + " inputs, as in LUT 0x8 (a, b)");
    }
    return Functions.minterms(inputs, new BigInteger(table.substring(2), 16)::testBit);
  }

  /** The names up to the closing bracket. */
  private List<String> arguments() {
    arguments.clear();
    if (accept(')')) {
      return arguments;
    }
    do {
      arguments.add(name("a net name"));
    } while (accept(',') || accept(';'));
    if (!accept(')')) {
      throw expected("\",\" or \")\"");
    }
    return arguments;
  }

  private int[] nets(List<String> names) {
    int[] nets = new int[names.size()];
    for (int i = 0; i < nets.length; i++) {
      nets[i] = netlist.net(names.get(i));
    }
    return nets;
  }

  private String name(String what) {
    skipSpace();
    int start = at;
    while (inName(text[at])) {
      at++;
    }
    if (at == start) {
      throw expected(what);
    }
    return new String(text, start, at - start);
  }

  private boolean accept(char c) {
    skipSpace();
    if (text[at] != c) {
      return false;
    }
    at++;
    return true;
  }

  private boolean atLineEnd() {
    skipSpace();
    return text[at] == '\n' || text[at] == '#';
  }

  private void skipSpace() {
    while (text[at] <= ' ' && text[at] != '\n') {
      at++;
    }
  }

  private InputException expected(String what) {
    if (source.text().substring(at).isBlank()) {
      return source.error(line, "expected " + what + ", but the file ends; is it truncated?");
    }
    String found =
        atLineEnd()
            ? "the line ends"
            : "found " + InputException.quote(source.text().substring(at, lineEnd()));
    return source.error(
        line,
        "expected "
            + what
            + ", but "
            + found
            + "; a line reads INPUT(a), OUTPUT(y) or y = NAND(a, b)");
  }
}
