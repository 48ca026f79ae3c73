package org.skewlab.library;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PublicDesign;

class SubstituteTest {
  private static final String TABLES =
      "cell_rise (scalar) { values (\"1\"); } cell_fall (scalar) { values (\"1\"); }";

  private static String gate(
      String name, String inputs, String output, String function, String more) {
    return "cell (%s) { %s pin (%s) { direction : input; } pin (%s) { direction : output; function : \"%s\"; timing () { related_pin : \"%s\"; %s } } }\n"
        .formatted(name, more, inputs, output, function, inputs.replace(",", ""), TABLES);
  }

  private static String flipFlop(String name, String inputs, String clock, String state) {
    return "cell (%s) { ff (IQ, IQN) { %s } pin (%s) { direction : input; } pin (Q) { direction : output; function : \"IQ\"; timing () { related_pin : %s; timing_type : rising_edge; %s } } }\n"
        .formatted(name, state, inputs, clock, TABLES);
  }

  private static Libraries library(String... cells) {
    return Cells.libraries("library (test) {\n" + String.join("", cells) + "}");
  }

  private static List<Substitute> substitutes(Libraries libraries, String cell) {
    return Substitute.of(libraries.corners().get(0).cell(cell).orElseThrow(), libraries);
  }

  private static List<String> names(Libraries libraries, String cell) {
    return substitutes(libraries, cell).stream().map(each -> each.cell().name()).toList();
  }

  private static List<String> pins(Substitute substitute) {
    return substitute.pins().stream().map(pin -> substitute.cell().pins().get(pin).name()).toList();
  }

  @Test
  void functionsDecideAndNamesDoNot() {
    Libraries libraries =
        library(
            gate("NAND2_X1", "A, B", "Y", "!(A & B)", ""),
            gate("NAND2_X2", "A, B", "Y", "!(A | B)", ""),
            gate("odd", "m, n", "A", "!m | !n", ""),
            gate("banned", "A, B", "Y", "!(A & B)", "dont_use : true;"));
    assertThat(names(libraries, "NAND2_X1")).containsExactly("NAND2_X1", "odd");
    assertThat(pins(substitutes(libraries, "NAND2_X1").get(1))).containsExactly("m", "n", "A");
    assertThat(names(libraries, "banned")).containsExactly("banned", "NAND2_X1", "odd");
  }

  @Test
  void pinsAreMatchedByWhatTheyDo() {
    Libraries libraries =
        library(
            gate("MUX", "A, B, S", "Y", "A & !S | B & S", ""),
            gate("XUM", "A, B, S", "Y", "S & !A | B & A", ""),
            gate("MAJ", "A, B, S", "Y", "A & B | A & S | B & S", ""));
    List<Substitute> found = substitutes(libraries, "MUX");
    assertThat(found).hasSize(2);
    assertThat(pins(found.get(1))).containsExactly("S", "B", "A", "Y");
    Logic aligned = found.get(1).aligned().get(0).pins().get(3).function().orElseThrow();
    for (int word = 0; word < 8; word++) {
      assertThat(aligned.given(word)).isEqualTo(((word >> ((word & 4) == 0 ? 0 : 1)) & 1) == 1);
    }
  }

  @Test
  void flipFlopsMustAgreeInEdgeDataAndReset() {
    Libraries libraries =
        library(
            flipFlop("CLEAR", "CK, D, R", "CK", "clocked_on : CK; next_state : D; clear : \"!R\";"),
            flipFlop("SET", "CK, D, R", "CK", "clocked_on : CK; next_state : D; preset : \"!R\";"),
            flipFlop("HIGH", "CK, D, R", "CK", "clocked_on : CK; next_state : D; clear : R;"),
            flipFlop(
                "FALLING",
                "CK, D, R",
                "CK",
                "clocked_on : \"!CK\"; next_state : D; clear : \"!R\";"),
            flipFlop(
                "INVERTS",
                "CK, D, R",
                "CK",
                "clocked_on : CK; next_state : \"!D\"; clear : \"!R\";"),
            flipFlop("RENAMED", "a, b, c", "c", "clocked_on : c; next_state : b; clear : \"!a\";"));
    assertThat(names(libraries, "CLEAR")).containsExactly("CLEAR", "RENAMED");
    assertThat(pins(substitutes(libraries, "CLEAR").get(1))).containsExactly("c", "b", "Q", "a");
  }

  @Test
  void aCellThatACornerLacksIsNoSubstitute() {
    String inverter = gate("INV", "A", "Y", "!A", "");
    Libraries libraries =
        Cells.libraries(
            "library (high) { nom_voltage : 2; "
                + inverter
                + gate("INV2", "A", "Y", "!A", "")
                + "}",
            "library (low) { nom_voltage : 1; " + inverter + "}");
    assertThat(names(libraries, "INV")).containsExactly("INV");
  }

  @Test
  void aCellThatIsThereForMoreThanItsFunctionStays() {
    for (String mark :
        List.of("pad_cell", "is_isolation_cell", "is_level_shifter", "always_on", "dont_touch")) {
      Libraries libraries =
          library(gate("BUF", "A", "Y", "A", ""), gate("OWN", "A", "Y", "A", mark + " : true;"));
      assertThat(names(libraries, "OWN")).as(mark).containsExactly("OWN");
    }
  }

  @Test
  void aCellThatAnyCornerBansIsNoSubstitute() {
    String corner =
        "library (at%d) { nom_voltage : %1$d; " + gate("INV", "A", "Y", "!A", "") + "%s }";
    Libraries libraries =
        Cells.libraries(
            corner.formatted(1, gate("INV2", "A", "Y", "!A", "")),
            corner.formatted(2, gate("INV2", "A", "Y", "!A", "dont_use : true;")));
    assertThat(names(libraries, "INV")).containsExactly("INV");
  }

  @Test
  void nangatesClassesAreItsDriveStrengths() {
    Libraries nangate = Cells.libraries(List.of(PublicDesign.nangate("typ")));
    assertThat(names(nangate, "AOI221_X2")).containsExactly("AOI221_X2", "AOI221_X1", "AOI221_X4");
    assertThat(names(nangate, "DFFR_X1")).containsExactly("DFFR_X1", "DFFR_X2");
    assertThat(names(nangate, "BUF_X1")).contains("BUF_X32", "CLKBUF_X1").doesNotContain("TBUF_X1");
  }
}
