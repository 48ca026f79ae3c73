package org.skewlab.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.format.CellFiles;
import org.skewlab.format.CircuitFormat;
import org.skewlab.input.InputFile;
import org.skewlab.input.SourceText;
import org.skewlab.library.Libraries;
import org.skewlab.library.Library;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.sdc.Constraints;
import org.skewlab.sta.Wiring;
import org.skewlab.timing.PeriodBounds;

/** Reads, schedules and checks designs of library cells. */
public final class Cells {
  public static final Path DATA = Path.of(System.getProperty("skewlab.home", "."), "data");
  public static final Path SVT_FILE = DATA.resolve("libraries/generic-svt.lib");
  public static final Libraries SVT = Libraries.of(List.of(Library.builtIn("generic-svt")));

  /**
   * Whole delays that no load changes, so that periods can be worked out on paper. {@code Dn} is a
   * buffer of delay n, other logic and clock gates take 1, and registers and latches take 0.
   */
  public static final Libraries WHOLE = libraries(wholeLibrary(1, 1));

  private Cells() {}

  /** The text of {@link #WHOLE} at a voltage, with all delays stretched. */
  public static String wholeLibrary(double voltage, int stretch) {
    StringBuilder text = new StringBuilder("library (whole) { nom_voltage : " + voltage + ";\n");
    for (int delay = 1; delay <= 9; delay++) {
      text.append(gate("D" + delay, "A", "A", delay * stretch));
    }
    text.append(gate("INV", "A", "!A", stretch))
        .append(gate("AND", "A, B", "A & B", stretch))
        .append(gate("OR", "A, B", "A | B", stretch))
        .append(gate("XOR", "A, B", "A ^ B", stretch))
        .append(gate("MUX", "A, B, S", "A & !S | B & S", stretch));
    String register =
        "cell (%s) { %s pin (%s) { direction : input; } pin (D) { direction : input; %s }\n"
            + "pin (Q) { direction : output; function : \"IQ\"; %s } }\n";
    String rising = arc("CK", "rising_edge", 0);
    String plain = "ff (IQ, IQN) { clocked_on : CK; next_state : D; }";
    String hold =
        "timing () { related_pin : CK; timing_type : hold_rising; rise_constraint (scalar) { values"
            + " (\"3\"); } }";
    return text
        + register.formatted("DFF", plain, "CK", "", rising)
        + register.formatted("DFFH", plain, "CK", hold, rising)
        + register.formatted(
            "DFFN", plain.replace("CK", "\"!CK\""), "CK", "", arc("CK", "falling_edge", 0))
        + register.formatted(
            "SDFF",
            plain.replace(": D", ": \"D & E & !SE | IQ & !E & !SE | SI & SE\""),
            "CK, E, SE, SI",
            "",
            rising)
        + register.formatted(
            "LATCH",
            "latch (IQ, IQN) { enable : \"!CK\"; data_in : D; }",
            "CK",
            "",
            arc("CK", "falling_edge", 0) + arc("D", "combinational", 0))
        + "cell (ICG) { clock_gating_integrated_cell : latch_posedge; pin (E) { direction : input;"
        + " }\n"
        + "pin (CK) { direction : input; clock_gate_clock_pin : true; } pin (Y) { direction :"
        + " output; "
        + arc("CK", "combinational; timing_sense : positive_unate", stretch)
        + "} } }\n";
  }

  private static String gate(String name, String inputs, String function, int delay) {
    return "cell (%s) { area : 1; pin (%s) { direction : input; } pin (Y) { direction : output; function : \"%s\"; %s } }\n"
        .formatted(name, inputs, function, arc(inputs.replace(",", ""), "combinational", delay));
  }

  private static String arc(String from, String type, int delay) {
    return "timing () { related_pin : \"%s\"; timing_type : %s; cell_rise (scalar) { values (\"%3$d\"); } cell_fall (scalar) { values (\"%3$d\"); } }\n"
        .formatted(from, type, delay);
  }

  public static InputFile text(String name, String text) {
    return new InputFile(name, text.getBytes(UTF_8));
  }

  public static InputFile file(Path file) {
    return new InputFile(file.toString(), SourceText.bytesOf(file, CircuitFormat.SIZE_LIMIT));
  }

  public static Libraries libraries(String... liberty) {
    return Libraries.of(
        Stream.of(liberty)
            .map(each -> Library.read(text("test.lib", each), warning -> {}))
            .toList());
  }

  public static Libraries libraries(List<Path> files) {
    return Libraries.of(
        files.stream().map(each -> Library.read(file(each), warning -> {})).toList());
  }

  public static CellNetlist netlist(InputFile file, Libraries libraries) {
    return CellFiles.read(file, Optional.empty(), Optional.empty(), libraries, warning -> {})
        .netlist();
  }

  /** A design with tied ports, and 0.2 fF a micrometre if it is placed. */
  public static Design design(
      InputFile file, InputFile sdc, Libraries libraries, List<String> warnings) {
    CellFiles.Read read =
        CellFiles.read(file, Optional.empty(), Optional.empty(), libraries, warnings::add);
    return Design.of(
        read.netlist(),
        Constraints.read(sdc, read.netlist(), warnings::add),
        read.placement().map(placement -> new Wiring(placement, 0.0002)),
        DelayModel.LIBRARY,
        IoTiming.TIED,
        warnings::add);
  }

  public static Design design(String verilog, String sdc, Libraries libraries) {
    return design(text("test.v", verilog), text("test.sdc", sdc), libraries, new ArrayList<>());
  }

  public static PeriodBounds bounds(Design design) {
    return PeriodBounds.of(design, Budget.unlimited(0));
  }

  public static Design scheduled(Design design) {
    Result result = Schedules.minimum(design);
    return result.design().orElseThrow(() -> new AssertionError(result.conflict()));
  }

  public static double period(Design design) {
    return design
        .schedule()
        .orElseGet(() -> scheduled(design).schedule().orElseThrow())
        .period()
        .toDouble();
  }
}
