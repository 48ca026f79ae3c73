package org.skewlab.sizing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.design.Design;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.library.Cell;
import org.skewlab.library.Library;
import org.skewlab.netlist.CellEdit;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.testing.Cells;
import org.skewlab.testing.OpenSta;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.Tools;

/**
 * ABC proves that the emitted netlists keep their function, and OpenSTA that they meet their
 * period.
 */
@Tag("slow")
class PeerToolsTest {
  @TempDir Path folder;

  @Test
  void builtInLibrariesUnderConstraints() throws Exception {
    List<Path> files =
        Library.builtInNames().stream()
            .map(name -> Cells.DATA.resolve("libraries/" + name + ".lib"))
            .toList();
    both(Samples.mac(Runs.MIX, ""), files, 1e-3);
  }

  @Test
  void pinsOfOtherNamesAndOrder() throws Exception {
    List<Path> files = new ArrayList<>();
    for (String text : Samples.scrambled()) {
      files.add(Files.writeString(folder.resolve(files.size() + ".lib"), text));
    }
    both(Runs.iscas("s298", Cells.libraries(files)), files, 1e-3);
  }

  @Test
  void nangatesDriveStrengths() throws Exception {
    both(PublicDesign.NANGATE_GCD.read(), PublicDesign.NANGATE_GCD.libraries(), 0.01);
  }

  @Test
  void asap7InThreeThresholds() throws Exception {
    both(Runs.real(PublicDesign.ASAP7_GCD, Runs.asap7Libraries()), Runs.asap7(), 1e-3);
  }

  /** The tolerance is the share of the period by which the two timers may differ. */
  private void both(Design design, List<Path> libraries, double tolerance) throws Exception {
    Tools.require("yosys", "yosys");
    Tools.require("berkeley-abc", "berkeley-abc");
    Design sized = Runs.design(Runs.size(design, SizeMethod.Algorithm.CYCLE));
    Design mapped = Runs.design(Runs.map(design, "minimum"));
    CellNetlist given = design.cells().orElseThrow().netlist();
    Map<String, CellNetlist> netlists = new LinkedHashMap<>(Map.of("given", given));
    for (Design result : List.of(sized, mapped)) {
      String name = result == sized ? "sized" : "mapped";
      Path out = Files.createDirectory(folder.resolve(name));
      DesignFiles.write(result, CircuitFormat.VERILOG, out);
      netlists.put(name, result.cells().orElseThrow().netlist());
      assertThat(Swapping.differences(given, netlists.get(name))).isPositive();
      double worst =
          new OpenSta(out, libraries, out.resolve("netlist.v"), given.name())
              .slacks(out.resolve("schedule.sdc")).stream()
                  .flatMap(ends -> ends.values().stream())
                  .min(Double::compare)
                  .orElseThrow();
      double share =
          worst
              * given.libraries().timeUnit()
              / result.schedule().orElseThrow().period().toDouble();
      System.out.printf(
          "%s %s: OpenSTA's worst slack is %+.3f%% of the period%n",
          given.name(), name, 100 * share);
      assertThat(share).isCloseTo(0, within(tolerance));
    }
    netlists.put("broken", broken(netlists.get("mapped")));
    assertThat(proven(netlists, libraries)).containsExactly(true, true, false);
  }

  /** The first register reads its own output, which the proof must notice. */
  private static CellNetlist broken(CellNetlist netlist) {
    Cell cell = netlist.cell(0);
    int output =
        IntStream.range(0, cell.pins().size())
            .filter(pin -> cell.pins().get(pin).output() && netlist.net(0, pin) != CellNetlist.OPEN)
            .findFirst()
            .orElseThrow();
    CellEdit edit = new CellEdit(netlist);
    edit.connect(0, cell.storage().next().signal(0), netlist.net(0, output));
    return edit.build();
  }

  /** For each netlist after the first, whether it behaves like the first from the state 0. */
  private List<Boolean> proven(Map<String, CellNetlist> netlists, List<Path> libraries)
      throws Exception {
    StringBuilder script = new StringBuilder();
    for (Path library : libraries) {
      Path plain = Files.createTempFile(folder, "cells", ".lib");
      Files.writeString(plain, Cells.file(library).decode(Integer.MAX_VALUE, warning -> {}).text());
      script
          .append("read_liberty -ignore_miss_func -ignore_miss_data_latch ")
          .append(plain)
          .append('\n');
    }
    netlists.forEach(
        (name, netlist) -> {
          CircuitFormat.VERILOG.write(netlist, folder.resolve(name + ".v"));
          script.append("read_verilog %1$s.v\nrename %2$s %1$s\n".formatted(name, netlist.name()));
        });
    script.append(
        "flatten %1$s\ndesign -copy-to flat %1$s\n".formatted(String.join(" ", netlists.keySet())));
    for (String name : netlists.keySet()) {
      script.append(
          "design -load flat\nhierarchy -top %1$s\nasync2sync\ntechmap\ndffunmap\naigmap\nopt_clean\nsetundef -zero -undriven -init\nwrite_aiger -zinit %1$s.aig\n"
              .formatted(name));
    }
    Files.writeString(folder.resolve("gates.ys"), script);
    Tools.run(folder, "yosys", "-q", "-s", "gates.ys");
    List<Boolean> proven = new ArrayList<>();
    for (String name : netlists.keySet().stream().skip(1).toList()) {
      String verdict =
          Tools.run(folder, "berkeley-abc", "-c", "dsec -n given.aig " + name + ".aig");
      assertThat(verdict).containsAnyOf("Networks are equivalent", "Networks are NOT EQUIVALENT");
      proven.add(verdict.contains("Networks are equivalent"));
    }
    return proven;
  }
}
