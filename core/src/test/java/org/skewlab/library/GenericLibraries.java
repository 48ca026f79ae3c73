package org.skewlab.library;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.StringJoiner;
import java.util.stream.Collectors;

/**
 * Writes the built-in libraries in {@code data/libraries}. Delay is a cell's own, plus its
 * resistance times the load, plus a share of the input slew, after the method of logical effort.
 *
 * <p>After a change here, run this class with that folder as its argument.
 */
final class GenericLibraries {
  /** Threshold voltages, with the ratios of Kawaguchi and Kohira. */
  enum Flavour {
    LVT(1, 1),
    SVT(1.23, 0.81),
    HVT(1.59, 0.66);

    final double delay;
    final double power;

    Flavour(double delay, double power) {
      this.delay = delay;
      this.power = power;
    }

    String library() {
      return "generic-" + name().toLowerCase(Locale.ROOT);
    }
  }

  /**
   * A kind of cell at drive strength 1.
   *
   * @param effort its input capacitance in fF
   * @param own its delay without a load, in units of 6 ps
   * @param sites its width, in sites of 0.25 square micrometres
   */
  private record Kind(
      String name,
      String inputs,
      String function,
      String sense,
      double effort,
      double own,
      int sites,
      List<Integer> drives) {}

  private static final String FOLLOWS = "positive_unate";
  private static final String INVERTS = "negative_unate";
  private static final List<Integer> TWO = List.of(1, 2);
  private static final List<Integer> THREE = List.of(1, 2, 4);
  private static final List<Kind> GATES =
      List.of(
          new Kind("INV", "A", "!A", INVERTS, 1, 1, 2, List.of(1, 2, 4, 8)),
          new Kind("BUF", "A", "A", FOLLOWS, 0.8, 3, 3, List.of(1, 2, 4, 8)),
          new Kind("CLKBUF", "A", "A", FOLLOWS, 0.5, 3.5, 4, List.of(2, 4, 8, 16)),
          new Kind("DLY", "A", "A", FOLLOWS, 0.8, 12, 6, List.of(1)),
          new Kind("NAND2", "AB", "!(A&B)", INVERTS, 1.3, 2, 3, THREE),
          new Kind("NAND3", "ABC", "!(A&B&C)", INVERTS, 1.6, 3, 4, TWO),
          new Kind("NAND4", "ABCD", "!(A&B&C&D)", INVERTS, 2, 4, 5, TWO),
          new Kind("NOR2", "AB", "!(A|B)", INVERTS, 1.6, 2.2, 3, THREE),
          new Kind("NOR3", "ABC", "!(A|B|C)", INVERTS, 2.3, 3.5, 4, TWO),
          new Kind("AND2", "AB", "A&B", FOLLOWS, 0.9, 4, 4, THREE),
          new Kind("OR2", "AB", "A|B", FOLLOWS, 0.9, 4.6, 4, THREE),
          new Kind("AOI21", "ABC", "!((A&B)|C)", INVERTS, 1.8, 3, 4, TWO),
          new Kind("OAI21", "ABC", "!((A|B)&C)", INVERTS, 1.8, 3, 4, TWO),
          new Kind("XOR2", "AB", "A^B", "non_unate", 2.2, 5, 6, TWO),
          new Kind("XNOR2", "AB", "!(A^B)", "non_unate", 2.2, 5, 6, TWO),
          new Kind("MUX2", "ABS", "(A&!S)|(B&S)", FOLLOWS, 1.2, 6, 7, TWO));
  private static final Kind FLIP_FLOP = new Kind("DFF", "D", "IQ", "", 1, 10, 17, THREE);
  private static final Kind FALLING = new Kind("DFFN", "D", "IQ", "", 1, 10, 17, List.of(1));
  private static final Kind RESETTABLE = new Kind("DFFR", "D", "IQ", "", 1, 11, 20, List.of(1));
  private static final Kind LATCH = new Kind("LATCHN", "D", "IQ", "", 1, 7, 10, List.of(1));
  private static final Kind CLOCK_GATE =
      new Kind("CLKGATE", "E", "", FOLLOWS, 1, 5, 14, List.of(2, 8));
  private static final double[] SLEWS = {0.005, 0.05, 0.4};
  private static final double[] LOADS = {0.001, 0.016, 0.256};

  private final Flavour flavour;
  private final StringBuilder text = new StringBuilder();

  private GenericLibraries(Flavour flavour) {
    this.flavour = flavour;
  }

  public static void main(String[] arguments) throws IOException {
    for (Flavour flavour : Flavour.values()) {
      Files.writeString(Path.of(arguments[0], flavour.library() + ".lib"), text(flavour));
    }
  }

  static String text(Flavour flavour) {
    GenericLibraries library = new GenericLibraries(flavour);
    library.header();
    for (Kind kind : GATES) {
      kind.drives().forEach(drive -> library.gate(kind, drive));
    }
    for (Kind kind : List.of(FLIP_FLOP, FALLING, RESETTABLE, LATCH)) {
      kind.drives().forEach(drive -> library.register(kind, drive));
    }
    CLOCK_GATE.drives().forEach(library::clockGate);
    for (int value = 0; value < 2; value++) {
      library.open(new Kind("TIE" + value, "", "", "", 0, 0, 2, List.of(1)), 1);
      library.line("    pin (Y) { direction : output; function : \"%d\"; }\n  }", value);
    }
    return library.text + "}\n";
  }

  private void header() {
    line(
        """
        /* ILLUSTRATIVE: these figures come from a simple model, and describe no real process.
           Written by GenericLibraries, among the core module's tests. */
        library (%s) {
          comment : "Illustrative figures for experiments; not for sign-off.";
          delay_model : table_lookup;
          time_unit : "1ns";
          voltage_unit : "1V";
          current_unit : "1mA";
          pulling_resistance_unit : "1kohm";
          leakage_power_unit : "1nW";
          capacitive_load_unit (1, pf);
          nom_process : 1;
          nom_temperature : 25;
          operating_conditions (usual) { process : 1; temperature : 25; voltage : 1; }
          default_operating_conditions : usual;
          nom_voltage : 1;\
        """,
        flavour.library().replace('-', '_'));
    for (String edge : List.of("rise", "fall")) {
      line(
          "  input_threshold_pct_%1$s : 50;\n"
              + "  output_threshold_pct_%1$s : 50;\n"
              + "  slew_lower_threshold_pct_%1$s : 20;\n"
              + "  slew_upper_threshold_pct_%1$s : 80;",
          edge);
    }
    line(
        "  wire_load (small) { capacitance : 0.00015; resistance : 0; slope : 3; fanout_length (1,"
            + " 3); }\n"
            + "  default_wire_load : small;");
    line(
        "  lu_table_template (grid) {\n"
            + "    variable_1 : input_net_transition;\n"
            + "    variable_2 : total_output_net_capacitance;\n"
            + "    index_1 (%s);\n"
            + "    index_2 (%s);\n"
            + "  }",
        row(SLEWS), row(LOADS));
  }

  private void gate(Kind kind, int drive) {
    open(kind, drive);
    // A cell of two stages shields its inputs from most of its strength.
    double load = kind.effort() * (kind.sense().equals(FOLLOWS) ? Math.sqrt(drive) : drive);
    kind.inputs()
        .chars()
        .forEach(
            pin ->
                line(
                    "    pin (%c) { direction : input; capacitance : %s; }",
                    pin, number(load / 1000)));
    output(
        "Y",
        "function : \"" + kind.function() + "\";",
        kind,
        drive,
        String.join(" ", kind.inputs().replace("S", "").split("")),
        "timing_sense : " + kind.sense());
    if (kind.inputs().contains("S")) {
      arc(kind, drive, "S", "timing_sense : non_unate");
    }
    line("    }\n  }");
  }

  private void register(Kind kind, int drive) {
    open(kind, drive);
    if (kind.equals(LATCH)) {
      line("    latch (IQ, IQN) { enable : \"!CK\"; data_in : \"D\"; }");
    } else {
      line(
          "    ff (IQ, IQN) { clocked_on : \"%s\"; next_state : \"D\";%s }",
          kind.equals(FALLING) ? "!CK" : "CK", kind.equals(RESETTABLE) ? " clear : \"!RN\";" : "");
    }
    clockPin("clock");
    String edge = kind.equals(FALLING) ? "falling" : "rising";
    checkedPin("D", "", "setup_" + edge, "hold_" + edge);
    if (kind.equals(RESETTABLE)) {
      checkedPin("RN", "", "recovery_rising", "removal_rising");
    }
    output(
        "Q",
        "function : \"IQ\";",
        kind,
        drive,
        "CK",
        "timing_type : " + (kind.equals(LATCH) ? "falling" : edge) + "_edge");
    if (kind.equals(LATCH)) {
      arc(kind, drive, "D", "timing_sense : " + FOLLOWS);
    }
    line("    }\n  }");
  }

  private void clockGate(int drive) {
    open(CLOCK_GATE, drive);
    line("    clock_gating_integrated_cell : latch_posedge;");
    clockPin("clock_gate_clock_pin");
    checkedPin("E", " clock_gate_enable_pin : true;", "setup_rising", "hold_rising");
    output(
        "GCK", "clock_gate_out_pin : true;", CLOCK_GATE, drive, "CK", "timing_sense : " + FOLLOWS);
    line("    }\n  }");
  }

  private void open(Kind kind, int drive) {
    int sites = kind.sites() + (drive - 1) * Math.max(1, kind.inputs().length());
    line(
        "  cell (%s_X%d_%s) {\n    area : %s;\n    cell_leakage_power : %s;",
        kind.name(), drive, flavour, number(0.25 * sites), number(6 * sites * flavour.power));
  }

  private void clockPin(String role) {
    line(
        "    pin (CK) {\n"
            + "      direction : input; capacitance : 0.001; %s : true;\n"
            + "      internal_power () { %s }\n"
            + "    }",
        role, energy(0.0015));
  }

  private void checkedPin(String pin, String role, String setup, String hold) {
    line("    pin (%s) {\n      direction : input; capacitance : 0.001;%s", pin, role);
    for (String type : List.of(setup, hold)) {
      String time = number((type.equals(setup) ? 0.025 : 0.004) * flavour.delay);
      line(
          "      timing () {\n"
              + "        related_pin : \"CK\"; timing_type : %s;\n"
              + "        rise_constraint (scalar) { values (\"%s\"); }",
          type, time);
      line(
          pin.equals("RN")
              ? "      }"
              : "        fall_constraint (scalar) { values (\"" + time + "\"); }\n      }");
    }
    line("    }");
  }

  private void output(String pin, String role, Kind kind, int drive, String from, String how) {
    line("    pin (%s) {\n      direction : output; %s", pin, role);
    line(
        "      internal_power () { related_pin : \"%s\"; %s }",
        from, energy(0.0003 * (kind.own() + drive - 1)));
    arc(kind, drive, from, how);
  }

  private void arc(Kind kind, int drive, String from, String how) {
    line("      timing () {\n        related_pin : \"%s\"; %s;", from, how);
    for (String edge : List.of("rise", "fall")) {
      // Clock cells rise and fall alike, to keep the duty cycle.
      double resistance =
          (kind.name().startsWith("CLK") ? 3 : edge.equals("rise") ? 3.3 : 2.7) / drive;
      table("cell_" + edge, 0.006 * kind.own(), resistance, 0.15);
      table(edge + "_transition", 0.006, 1.6 * resistance, 0.1);
    }
    line("      }");
  }

  /** Slews grow with the flavour's delay too, so a whole path keeps the flavour's ratio. */
  private void table(String name, double own, double resistance, double shareOfSlew) {
    StringJoiner rows = new StringJoiner(", ");
    for (double slew : SLEWS) {
      rows.add(
          row(
              Arrays.stream(LOADS)
                  .map(load -> flavour.delay * (own + resistance * load) + shareOfSlew * slew)
                  .toArray()));
    }
    line("        %s (grid) { values (%s); }", name, rows);
  }

  private String energy(double picojoules) {
    String values = " (scalar) { values (\"" + number(picojoules * flavour.power) + "\"); }";
    return "rise_power" + values + " fall_power" + values;
  }

  private static String row(double[] values) {
    return Arrays.stream(values)
        .mapToObj(GenericLibraries::number)
        .collect(Collectors.joining(", ", "\"", "\""));
  }

  private static String number(double value) {
    return BigDecimal.valueOf(value).round(new MathContext(4)).stripTrailingZeros().toPlainString();
  }

  private void line(String format, Object... values) {
    text.append(String.format(Locale.ROOT, format, values)).append('\n');
  }
}
