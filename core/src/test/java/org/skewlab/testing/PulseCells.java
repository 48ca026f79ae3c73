package org.skewlab.testing;

import org.skewlab.design.Design;
import org.skewlab.library.Libraries;

/**
 * Cells whose power waves can be worked out on paper. At 1 V, every data input has 1 pF, and every
 * output takes 1 pJ inside and has a slew of 1 ns. {@code DFF} takes 2 ns and 0.5 pJ at each clock
 * edge, {@code INV} 3 ns, {@code NAND} and {@code XOR} 2 ns, and {@code BUF1} and {@code BUF5} what
 * their names say.
 */
public final class PulseCells {
  public static final Libraries LIBRARY =
      Cells.libraries(
          "library (pulses) { nom_voltage : 1; capacitive_load_unit (1, pf);\n"
              + gate("INV", "A", "!A", 3)
              + gate("BUF1", "A", "A", 1)
              + gate("BUF5", "A", "A", 5)
              + gate("NAND", "A, B", "!(A & B)", 2)
              + gate("XOR", "A, B", "A ^ B", 2)
              + "cell (DFF) { ff (IQ, IQN) { clocked_on : CK; next_state : D; }\n"
              + "pin (CK) { direction : input; internal_power () { "
              + both("%s_power", 0.5)
              + " } } pin (D) { direction : input; capacitance : 1; }\n"
              + output("Q", "IQ", "CK", "rising_edge", 2)
              + "} }\n");

  /** A register that flips in every cycle. */
  public static final String TOGGLE = "DFF r (.CK(clk), .D(n), .Q(q)); INV i (.A(q), .Y(n));";

  /**
   * The wave of {@link #TOGGLE} in each ns of 20. The clock's edges make 0.5 at 1 and at 11. Each
   * output spends 1.5 pJ: the register's from 0 over 2 to 3, and the inverter's from 2 over 5 to 6.
   */
  public static double[] toggleWave() {
    return new double[] {0, 1, 1, 0.25, 0.5, 0.75, 0, 0, 0, 0, 0, 0.5, 0, 0, 0, 0, 0, 0, 0, 0};
  }

  private PulseCells() {}

  /** A module with the inputs {@code clk}, {@code a} and {@code b}, and these cells. */
  public static Design design(String cells) {
    return Cells.design("module top (input clk, a, b); " + cells + " endmodule\n", "", LIBRARY);
  }

  private static String gate(String name, String inputs, String function, int delay) {
    return "cell (%s) { pin (%s) { direction : input; capacitance : 1; } %s }\n"
        .formatted(
            name, inputs, output("Y", function, inputs.replace(",", ""), "combinational", delay));
  }

  private static String output(String pin, String function, String from, String type, int delay) {
    return ("pin (%s) { direction : output; function : \"%s\"; timing () { related_pin : \"%s\";"
            + " timing_type : %s; %s %s } internal_power () { related_pin : \"%3$s\"; %s } }\n")
        .formatted(
            pin,
            function,
            from,
            type,
            both("cell_%s", delay),
            both("%s_transition", 1),
            both("%s_power", 1));
  }

  private static String both(String table, double value) {
    String values = " (scalar) { values (\"" + value + "\"); } ";
    return table.formatted("rise") + values + table.formatted("fall") + values;
  }
}
