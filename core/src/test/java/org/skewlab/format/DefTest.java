package org.skewlab.format;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.design.Design;
import org.skewlab.input.InputFile;
import org.skewlab.library.Libraries;
import org.skewlab.library.Library;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sta.TimedCells;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PublicSuites;

class DefTest {
  static final String LEF =
      """
      VERSION 5.8 ; # cell sizes
      PROPERTYDEFINITIONS MACRO kind STRING ; END PROPERTYDEFINITIONS
      MACRO INV_X1_SVT CLASS CORE ; SIZE 2 BY 4 ; PIN A DIRECTION INPUT ; END A END INV_X1_SVT
      MACRO DFF_X1_SVT SIZE 10 BY 4 ; END DFF_X1_SVT
      END LIBRARY
      """;
  static final String DEF =
      """
      VERSION 5.8 ;
      DESIGN top ;
      UNITS DISTANCE MICRONS 1000 ;
      DIEAREA ( 0 0 ) ( 200000 50000 ) ;
      COMPONENTS 3 ;
        - u/r\\[0\\] DFF_X1_SVT + FIXED ( 0 0 ) N ;
        - g INV_X1_SVT + SOURCE TIMING + PLACED ( 103000 21000 ) E ;
        - tap TAPCELL + PLACED ( 9000 9000 ) FS ;
      END COMPONENTS
      PINS 3 ;
        - clk + NET clk + DIRECTION INPUT + LAYER m2 ( -70 -70 ) ( 70 70 ) + PLACED ( 0 40000 ) N ;
        - y[0] + NET q + DIRECTION OUTPUT + PLACED ( 5000 42000 ) N ;
        - VDD + NET VDD + SPECIAL + DIRECTION INOUT + USE POWER ;
      END PINS
      SPECIALNETS 1 ;
        - VDD ( * VDD ) + USE POWER ;
      END SPECIALNETS
      NETS 3 ;
        - clk ( PIN clk ) ( u/r\\[0\\] CK ) + USE CLOCK ;
        - q ( PIN y[0] ) ( u/r\\[0\\] Q ) ( g A ) + ROUTED m1 ( 0 0 ) ( * 10 ) ;
        - d ( g Y ) ( u/r\\[0\\] D ) ;
      END NETS
      END DESIGN
      """;
  private static final String VERILOG =
      "module top (input clk, output [0:0] y); DFF_X1_SVT \\u/r[0] (.CK(clk), .D(d), .Q(y));"
          + " INV_X1_SVT g (.A(y), .Y(d)); endmodule";
  private static final Libraries SIZED =
      Libraries.of(
          List.of(
              Library.builtIn("generic-svt"),
              Library.read(Cells.text("cells.lef", LEF), warning -> {})));

  private final List<String> warnings = new ArrayList<>();

  private Design design(InputFile def) {
    return Cells.design(def, Cells.text("none.sdc", ""), SIZED, warnings);
  }

  private CellFiles.Read beside(String def) {
    return CellFiles.read(
        Cells.text("top.v", VERILOG),
        Optional.of(Cells.text("top.def", def)),
        Optional.empty(),
        SIZED,
        warnings::add);
  }

  @Test
  void wireLoadsFollowTheCellsCentres() {
    // The centres are (5, 2) and (105, 22), and the output is at (5, 42).
    TimedCells cells = design(Cells.text("top.def", DEF)).cells().orElseThrow();
    assertThat(cells.wirelength()).hasValue(120 + 140);
    assertThat(cells.load(cells.netlist().findNet("d").orElseThrow(), false))
        .isCloseTo(0.001 + 120 * 0.0002, within(1e-12));
    assertThat(warnings).isEmpty();
  }

  @Test
  void whatIsWrittenReadsBackTheSame(@TempDir Path folder) {
    Design design = design(Cells.text("top.def", DEF));
    assertThat(DesignFiles.write(design, CircuitFormat.DEF, folder))
        .containsExactly(folder.resolve("netlist.v"), folder.resolve("netlist.def"));
    Design copy = design(Cells.file(folder.resolve("netlist.def")));
    assertThat(Cells.period(copy)).isEqualTo(Cells.period(design));
    assertThat(copy.cells().orElseThrow().wirelength()).hasValue(260);
    assertThat(folder.resolve("netlist.def"))
        .content(UTF_8)
        .contains(
            "DIEAREA ( 0 0 ) ( 200000 50000 ) ;",
            "- tap TAPCELL + PLACED ( 9000 9000 ) FS ;",
            "( * VDD )",
            "+ LAYER m2 ( -70 -70 ) ( 70 70 )");
  }

  @Test
  void aCellThatTheLefLacksIsWarnedOf() {
    design(Cells.text("top.def", DEF.replace("g INV_X1", "g INV_X2")));
    assertThat(warnings).singleElement().asString().contains("no size for INV_X2_SVT");
  }

  @Test
  void fixedTapsThatTheVerilogLacksAreKeptAndFixedLogicIsWarnedOf() {
    String fixed = DEF.replace("TAPCELL + PLACED", "TAPCELL + FIXED");
    assertThat(beside(fixed).netlist().fillers())
        .containsExactly(new CellNetlist.Filler("tap", "TAPCELL"));
    assertThat(warnings).isEmpty();
    assertThat(beside(fixed.replace("( g A )", "( g A ) ( tap A )")).netlist().fillers()).isEmpty();
    assertThat(warnings).singleElement().asString().contains("such as \"tap\", are left out");
  }

  @Test
  void aPlacementMustFitItsNetlist() {
    assertThat(beside(DEF).placement().orElseThrow().cells()).containsKey("u/r[0]");
    assertThat(warnings).isEmpty();
    assertThat(beside(DEF.replace("+ PLACED ( 103000 21000 ) E", "+ UNPLACED")).placement())
        .isPresent();
    assertThat(beside(DEF.replaceAll("\\+ (PLACED|FIXED) [^;]*|DIEAREA.*", "")).placement())
        .isEmpty();
    assertThat(warnings)
        .satisfiesExactly(
            one -> assertThat(one).contains("1 cells, such as \"g\""),
            none -> assertThat(none).contains("none of"));
    assertThatThrownBy(() -> beside(DEF.replace("g INV_X1", "g INV_X2")))
        .hasMessageContaining("top.def:7: component \"g\" is a INV_X2_SVT here");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "( g Y )             | ( h Y )     | :21: \"h\" is not among the COMPONENTS",
        "( 0 0 ) N ;         | ( 0 0 ) N   | :7: the entry before this one has no closing"
            + " semicolon",
        "( 103000 21000 ) E  | ( 1,5 2 ) E | :7: \"1,5\" is not a number",
        "END DESIGN          | ''          | is it truncated?"
      })
  void aFaultIsNamedWithItsLine(String good, String bad, String reason) {
    assertThatThrownBy(() -> design(Cells.text("top.def", DEF.replace(good, bad))))
        .hasMessageStartingWith("top.def:")
        .hasMessageContaining(reason);
  }

  @Test
  void thePublicDefHoldsTheSameNetlistAsItsVerilog() {
    PublicDesign gcd = PublicDesign.NANGATE_GCD;
    Design def =
        Cells.design(
            Cells.file(PublicSuites.file("designs/nangate45_gcd/gcd.def")),
            Cells.file(gcd.sdc()),
            Cells.libraries(gcd.libraries()),
            warnings);
    assertThat(Cells.period(def)).isEqualTo(Cells.period(gcd.read()));
  }
}
