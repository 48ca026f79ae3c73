package org.skewlab.placement;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.skewlab.placement.PlaceMethodTest.placed;
import static org.skewlab.placement.PlaceMethodTest.wirelength;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.check.Checker;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.design.Schedule;
import org.skewlab.design.Tolerance;
import org.skewlab.format.CellFiles;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.library.Libraries;
import org.skewlab.library.Library;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Placement;
import org.skewlab.netlist.Point;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PublicSuites;
import org.skewlab.testing.Settings;
import org.skewlab.timing.GivenTimings;
import org.skewlab.timing.TimingConstraints;

/** {@code place} in the rows of a DEF file. */
class FloorplanTest {
  private static final String LEF =
      Stream.of("INV_X1_SVT", "NAND2_X1_SVT", "DFF_X1_SVT", "TAP")
              .map(cell -> "MACRO %s SIZE 10 BY 10 ; END %1$s\n".formatted(cell))
              .collect(Collectors.joining())
          + "MACRO INV_X2_SVT SIZE 10 BY 20 ; END INV_X2_SVT\n";

  private static final Libraries SIZED =
      Libraries.of(
          List.of(
              Library.builtIn("generic-svt"),
              Library.read(Cells.text("cells.lef", LEF), warning -> {})));

  /** Six cells of one size, none placed, and two rows with room for three each. */
  private static final String DEF =
      """
      DESIGN top ;
      UNITS DISTANCE MICRONS 100 ;
      DIEAREA ( 0 0 ) ( 3000 2000 ) ;
      ROW low unit 0 0 N DO 3 BY 1 STEP 1000 0 ;
      ROW high unit 0 1000 FS DO 3 BY 1 STEP 1000 0 ;
      COMPONENTS 6 ;
        - r DFF_X1_SVT ;
        - s DFF_X1_SVT ;
        - f INV_X1_SVT ;
        - g INV_X1_SVT ;
        - h NAND2_X1_SVT ;
        - i INV_X1_SVT ;
      END COMPONENTS
      PINS 1 ;
        - clk + NET clk + DIRECTION INPUT + FIXED ( 0 2000 ) N ;
      END PINS
      NETS 7 ;
        - clk ( PIN clk ) ( r CK ) ( s CK ) ;
        - rq ( r Q ) ( f A ) ( h B ) ;
        - fy ( f Y ) ( g A ) ;
        - gy ( g Y ) ( h A ) ;
        - hy ( h Y ) ( s D ) ;
        - sq ( s Q ) ( i A ) ;
        - iy ( i Y ) ( r D ) ;
      END NETS
      END DESIGN
      """;

  private static final String ROOMY =
      DEF.replace("DO 3", "DO 8").replace("( 3000 2000 )", "( 8000 2000 )");

  private static Design read(String def) {
    Design design =
        Cells.design(
            Cells.text("top.def", def), Cells.text("none.sdc", ""), SIZED, new ArrayList<>());
    // Under the default wire_capacitance, as place will time it.
    return design.withPlacement(design.placement().orElseThrow());
  }

  private static Map<String, Placement.Spot> spots(Design design) {
    return design.placement().orElseThrow().cells();
  }

  /** All 720 ways to fill the rows. */
  private static Stream<Design> everyPlacement() {
    Design design = read(DEF);
    Placement floorplan = design.placement().orElseThrow();
    return IntStream.range(0, 720)
        .mapToObj(
            code -> {
              List<String> left = new ArrayList<>(List.of("r", "s", "f", "g", "h", "i"));
              Map<String, Placement.Spot> spots = new HashMap<>();
              for (int slot = 0, rest = code; slot < 6; rest /= 6 - slot, slot++) {
                spots.put(
                    left.remove(rest % (6 - slot)),
                    new Placement.Spot(slot % 3 * 10, slot < 3 ? 0 : 10, "N", false, ""));
              }
              return design.withPlacement(
                  new Placement(spots, floorplan.ports(), 100, floorplan.floorplan()));
            });
  }

  /** The period at 1 ps a µm from the clock pin, which is at (0, 20). */
  private static double periodOnMap(Design design) {
    long[] timings = new long[3];
    for (int register = 0; register < 2; register++) {
      Point at =
          design
              .placement()
              .orElseThrow()
              .pinOf((CellNetlist) design.circuit(), register)
              .orElseThrow();
      timings[register] = Math.round(at.x() + 20 - at.y());
    }
    GivenTimings given =
        GivenTimings.of(TimingConstraints.of(design, Tolerance.NONE), 1000, timings);
    Schedule schedule = given.at(given.leastPeriod().orElseThrow());
    assertThat(Checker.fault(design.withSchedule(schedule))).isEmpty();
    return schedule.period().toDouble();
  }

  @Test
  void annealingFindsTheBestOfAllPlacements() {
    List<Design> all = everyPlacement().toList();
    assertThat(all.stream().map(FloorplanTest::spots).distinct()).hasSize(720);
    double shortest = all.stream().mapToDouble(PlaceMethodTest::wirelength).min().orElseThrow();
    double fastest = all.stream().mapToDouble(FloorplanTest::periodOnMap).min().orElseThrow();
    assertThat(wirelength(placed(read(DEF), "period_weight=0", "mean_weight=0")))
        .isEqualTo(shortest);
    assertThat(
            Cells.period(
                placed(
                    read(DEF),
                    "mean_weight=0",
                    "wire_weight=0",
                    "timed_share=1",
                    "temperature=2",
                    "cooling=0.95",
                    "effort=4")))
        .isCloseTo(fastest, within(1e-9));
  }

  @Test
  void fixedCellsTapsPinsAndBlockagesStayAndAreAvoided() {
    Design design =
        read(
            ROOMY
                .replace(
                    "COMPONENTS 6 ;",
                    "COMPONENTS 8 ; - tap TAP + FIXED ( 1000 0 ) N ; - fill TAP + PLACED ( 0 0 ) N"
                        + " ;")
                .replace("g INV_X1_SVT", "g INV_X1_SVT + FIXED ( 2000 1000 ) S")
                .replace(
                    "NETS 7",
                    "BLOCKAGES 2 ; - PLACEMENT RECT ( 3500 500 ) ( 5500 1500 ) ;\n"
                        + " - PLACEMENT + SOFT RECT ( 0 0 ) ( 8000 2000 ) ; END BLOCKAGES NETS 7"));
    Design result = placed(design);
    assertThat(spots(result))
        .containsEntry("g", spots(design).get("g"))
        .containsEntry("tap", spots(design).get("tap"))
        .doesNotContainKey("fill");
    assertThat(spots(result).values()).noneMatch(spot -> spot.x() >= 30 && spot.x() < 60);
    assertThat(result.placement().orElseThrow().ports())
        .isEqualTo(design.placement().orElseThrow().ports());
    assertThat(result.placement().orElseThrow().floorplan())
        .isEqualTo(design.placement().orElseThrow().floorplan());
  }

  @Test
  void aPartlyPlacedDefIsCompletedAndCoincidingCellsAreParted() {
    Design design =
        read(
            ROOMY
                .replace("r DFF_X1_SVT", "r DFF_X1_SVT + PLACED ( 7000 0 ) N")
                .replace("s DFF_X1_SVT", "s DFF_X1_SVT + PLACED ( 7000 0 ) N"));
    assertThat(design.cells().orElseThrow().wirelength()).isEmpty();
    assertThat(spots(placed(design, "start=given", "effort=0")).values())
        .hasSize(6)
        .allMatch(spot -> spot.x() >= 40);
  }

  @Test
  void aDieWithoutRowsGetsThemAndRowsWithoutADieGetOne() {
    assertThat(placed(read(DEF.replaceAll("ROW .*", ""))).placement().orElseThrow().floorplan())
        .containsExactly(
            "DIEAREA ( 0 0 ) ( 3000 2000 ) ;",
            "ROW row_0 core 0 0 N DO 3 BY 1 STEP 1000 0 ;",
            "ROW row_1 core 0 1000 FS DO 3 BY 1 STEP 1000 0 ;");
    assertThat(placed(read(DEF.replaceAll("DIEAREA .*", ""))).placement().orElseThrow().floorplan())
        .contains("DIEAREA ( 0 0 ) ( 3000 2000 ) ;");
  }

  @Test
  void aDieIsKeptEvenIfNothingIsPlacedInItUnlessItIsAPoint() {
    String bare = ROOMY.replaceAll("ROW .*|\\+ FIXED [^;]*", "");
    assertThat(placed(read(bare)).placement().orElseThrow().floorplan())
        .contains("DIEAREA ( 0 0 ) ( 8000 2000 ) ;");
    assertThat(
            placed(read(bare.replace("( 8000 2000 )", "( 0 0 )")))
                .placement()
                .orElseThrow()
                .floorplan())
        .filteredOn(statement -> statement.startsWith("DIEAREA"))
        .singleElement()
        .isNotEqualTo("DIEAREA ( 0 0 ) ( 0 0 ) ;");
  }

  @Test
  void onlyARectangleIsFilledWithRows() {
    String bare = ROOMY.replaceAll("ROW .*", "");
    String rectangle = "( 0 2000 ) ( 8000 2000 ) ( 8000 0 )";
    assertThat(spots(placed(read(bare.replace("( 8000 2000 )", rectangle))))).hasSize(6);
    String notched = "( 0 2000 ) ( 4000 2000 ) ( 4000 1000 ) ( 8000 1000 ) ( 8000 0 )";
    assertThatThrownBy(() -> placed(read(bare.replace("( 8000 2000 )", notched))))
        .hasMessageContaining("is not a rectangle");
  }

  @Test
  void theUprightRowsOfAPadRingArePassedOver() {
    Design ringed =
        read(
            DEF.replace(
                "COMPONENTS 6", "ROW west pad -900 0 E DO 1 BY 2 STEP 0 1000 ; COMPONENTS 6"));
    assertThat(spots(Settings.run(new PlaceMethod(), ringed, 1).design().orElseThrow()))
        .isEqualTo(spots(placed(read(DEF))));
  }

  @Test
  void aMirroredCellStaysSoInARowThatAllowsIt() {
    Design design =
        read(
            ROOMY
                .replace("r DFF_X1_SVT", "r DFF_X1_SVT + PLACED ( 0 0 ) FN")
                .replace("s DFF_X1_SVT", "s DFF_X1_SVT + PLACED ( 7000 1000 ) FN"));
    Map<String, Placement.Spot> spots = spots(placed(design, "start=given", "effort=0"));
    assertThat(spots).containsEntry("r", spots(design).get("r"));
    assertThat(spots.get("s").orientation()).isEqualTo("FS");
  }

  @Test
  void cellsOfAVerilogFileAvoidTheTapsOfItsFloorplan(@TempDir Path folder) {
    DesignFiles.write(read(DEF), CircuitFormat.DEF, folder);
    // The taps leave six sites, all far from the clock's pin.
    String taps =
        IntStream.range(0, 10)
            .mapToObj(
                tap ->
                    "- t%d TAP + FIXED ( %d %d ) N ; "
                        .formatted(tap, tap % 5 * 1000, tap / 5 * 1000))
            .collect(Collectors.joining());
    CellFiles.Read read =
        CellFiles.read(
            Cells.file(folder.resolve("netlist.v")),
            Optional.of(
                Cells.text("top.def", ROOMY.replace("COMPONENTS 6 ;", "COMPONENTS 16 ; " + taps))),
            Optional.empty(),
            SIZED,
            warning -> {});
    Design result =
        placed(
            Design.of(read.netlist(), DelayModel.LIBRARY, IoTiming.TIED)
                .withPlacement(read.placement().orElseThrow()));
    assertThat(spots(result).values()).hasSize(16).allMatch(spot -> spot.fixed() == spot.x() < 50);
    DesignFiles.write(result, CircuitFormat.VERILOG, folder);
    assertThat(folder.resolve("netlist.def"))
        .content(UTF_8)
        .contains("- t9 TAP + FIXED ( 4000 1000 ) N ;");
  }

  @Test
  void aDesignThatIsAllFixedIsOnlyScheduled() {
    Design design = everyPlacement().findFirst().orElseThrow();
    Map<String, Placement.Spot> fixed = new HashMap<>(spots(design));
    fixed.replaceAll((name, spot) -> new Placement.Spot(spot.x(), spot.y(), "N", true, ""));
    Placement given = design.placement().orElseThrow();
    Design result =
        placed(design.withPlacement(new Placement(fixed, given.ports(), 100, given.floorplan())));
    assertThat(spots(result)).isEqualTo(fixed);
    assertThat(Cells.period(result)).isEqualTo(periodOnMap(design));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "FS DO 3             | FS DO 2             | the cells take 6 of the rows' 5 free sites",
        "g INV_X1            | g INV_X2            | is 20.0 µm high, but the rows are 10.0",
        "N DO 3 BY 1         | N DO 1 BY 3         | does not run from left to right",
        "0 0 N DO 3          | 0 0 E DO 3          | does not run from left to right",
        "low unit 0 0        | low unit 0,5 0      | cannot be read; expected ROW",
        "( 0 0 ) ( 3000 2000 ) | ( 0 0 )           | expected two or more corners",
        "FS DO 3 BY 1 STEP 1000 | FS DO 3 BY 1 STEP 900 | give all rows one STEP",
        "FS DO 3             | FS DO 2000000000    | place takes at most 50000000 sites"
      })
  void aFloorplanThatCannotBeUsedIsExplained(String good, String bad, String reason) {
    assertThatThrownBy(() -> placed(read(DEF.replace(good, bad)))).hasMessageContaining(reason);
  }

  @Test
  void thePublicUnplacedDefIsPlacedBetweenItsFixedCellsWithOrWithoutSizes() {
    for (boolean sized : new boolean[] {true, false}) {
      List<Path> files = new ArrayList<>(PublicDesign.NANGATE_GCD.libraries());
      files.addAll(
          Collections.nCopies(
              sized ? 1 : 0,
              PublicSuites.file("liberty/nangate45/NangateOpenCellLibrary.macro.mod.lef")));
      Design design =
          Cells.design(
              Cells.file(PublicSuites.file("designs/nangate45_gcd/gcd.def")),
              Cells.file(PublicDesign.NANGATE_GCD.sdc()),
              Cells.libraries(files),
              new ArrayList<>());
      assertThat(spots(placed(design, "effort=0.2")))
          .hasSizeGreaterThan(spots(design).size())
          .containsAllEntriesOf(spots(design));
    }
  }
}
