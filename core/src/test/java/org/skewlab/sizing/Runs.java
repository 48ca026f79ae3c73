package org.skewlab.sizing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.skewlab.check.Checker;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.exact.Rational;
import org.skewlab.library.Libraries;
import org.skewlab.library.Library;
import org.skewlab.method.Budget;
import org.skewlab.method.Result;
import org.skewlab.method.TargetPeriod;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.power.Power;
import org.skewlab.testing.Cells;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.PublicSuites;

/** Reads designs, and runs map and size with their usual parameters. */
final class Runs {
  static final Libraries MIX =
      Libraries.of(Library.builtInNames().stream().map(Library::builtIn).toList());
  static final Libraries LVT = Libraries.of(List.of(Library.builtIn("generic-lvt")));

  private static @Nullable Libraries asap7;

  private Runs() {}

  static Design read(Path file, Libraries libraries) {
    return Design.of(Cells.netlist(Cells.file(file), libraries), DelayModel.LIBRARY, IoTiming.TIED);
  }

  static Design iscas(String name, Libraries libraries) {
    return read(PublicSuites.file("iscas89/" + name + ".bench"), libraries);
  }

  /** ASAP7 in all three threshold voltages. */
  static List<Path> asap7() {
    List<Path> files = new ArrayList<>(PublicDesign.ASAP7_AES.libraries());
    for (String threshold : List.of("LVT", "SLVT")) {
      for (String part :
          List.of(
              "INVBUF_%s_TT_nldm_220122.lib.gz",
              "SEQ_%s_TT_nldm_220123.lib", "SIMPLE_%s_TT_nldm_211120.lib.gz")) {
        files.add(PublicSuites.file("liberty/asap7/asap7sc7p5t_" + part.formatted(threshold)));
      }
    }
    return files;
  }

  static synchronized Libraries asap7Libraries() {
    asap7 = asap7 != null ? asap7 : Cells.libraries(asap7());
    return asap7;
  }

  static Design real(PublicDesign design, Libraries libraries) {
    return Cells.design(
        Cells.file(design.verilog()), Cells.file(design.sdc()), libraries, new ArrayList<>());
  }

  static MapMethod.Parameters mapping(MapMethod.Algorithm algorithm, String period) {
    return new MapMethod.Parameters(
        algorithm,
        TargetPeriod.parse(period),
        Optional.empty(),
        Optional.empty(),
        Optional.empty(),
        1);
  }

  static Result map(Design design, MapMethod.Parameters parameters) {
    return checked(new MapMethod().run(design, parameters, Budget.unlimited(1)));
  }

  static Result map(Design design, String period) {
    return map(design, mapping(MapMethod.Algorithm.BEST, period));
  }

  static SizeMethod.Parameters sizing(
      SizeMethod.Algorithm algorithm, Optional<TargetPeriod> period) {
    return new SizeMethod.Parameters(algorithm, 0.9, 1.1, 100, 4, true, period);
  }

  static Result size(Design design, SizeMethod.Parameters parameters) {
    return checked(new SizeMethod().run(design, parameters, Budget.unlimited(1)));
  }

  static Result size(Design design, SizeMethod.Algorithm algorithm) {
    return size(design, sizing(algorithm, Optional.empty()));
  }

  static Design design(Result result) {
    return result.design().orElseThrow(() -> new AssertionError(result.conflict()));
  }

  static Rational period(Result result) {
    return design(result).schedule().orElseThrow().period();
  }

  static CellNetlist cells(Result result) {
    return design(result).cells().orElseThrow().netlist();
  }

  static double power(Design design, Rational period) {
    return Power.of(design.cells().orElseThrow(), design.conditions().stimulus())
        .at(period.toDouble());
  }

  private static Result checked(Result result) {
    result.design().ifPresent(design -> assertThat(Checker.fault(design)).isEmpty());
    return result;
  }
}
