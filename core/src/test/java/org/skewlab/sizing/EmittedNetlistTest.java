package org.skewlab.sizing;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.skewlab.design.Design;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.testing.Cells;
import org.skewlab.testing.OpenSta;
import org.skewlab.testing.PublicDesign;
import org.skewlab.testing.Settings;
import org.skewlab.testing.Tools;

/** What cut-leakage writes keeps its function, by ABC, and meets its period, by OpenSTA. */
@Tag("slow")
class EmittedNetlistTest {
  @TempDir Path folder;

  @Test
  void onThreeBuiltInLibraries() throws Exception {
    List<Path> libraries =
        Stream.of("lvt", "svt", "hvt")
            .map(name -> Cells.DATA.resolve("libraries/generic-" + name + ".lib"))
            .toList();
    Result result = judged(Runs.iscas("s3384", Runs.MIX), libraries);
    assertThat(result.metrics().get("buffers")).isPositive();
    assertThat(result.metrics().get("leakage_ratio")).isLessThan(0.83);

    Path netlist = folder.resolve("netlist.v");
    Files.writeString(netlist, Files.readString(netlist).replace("OR2_X1_HVT", "AND2_X1_HVT"));
    assertThat(proof(libraries, "s3384")).contains("NOT EQUIVALENT");
  }

  @Test
  void onNangate45WithBuffers() throws Exception {
    List<Path> libraries = PublicDesign.NANGATE_GCD.libraries();
    Result result = judged(Runs.iscas("s1269", Cells.libraries(libraries)), libraries);
    assertThat(result.metrics().get("buffers")).isPositive();
  }

  @ParameterizedTest
  @EnumSource(names = {"NANGATE_GCD", "ASAP7_GCD"})
  void onSynthesisedDesigns(PublicDesign source) throws Exception {
    assertThat(judged(source.read(), source.libraries()).metrics().get("leakage_ratio"))
        .isLessThan(1);
  }

  private Result judged(Design given, List<Path> libraries) throws Exception {
    Result result = Settings.run(new CutLeakageMethod(), given, 1, "effort=0.3");
    Design design = result.design().orElseThrow();
    assertThat(design.schedule().orElseThrow().period())
        .isEqualTo(Cells.bounds(given).lowerBound());
    CellNetlist before = given.cells().orElseThrow().netlist();
    CircuitFormat.VERILOG.write(before, folder.resolve("given.v"));
    DesignFiles.write(design, CircuitFormat.VERILOG, folder);
    OpenSta peer = new OpenSta(folder, libraries, folder.resolve("netlist.v"), before.name());
    double period = Cells.period(design) / before.libraries().timeUnit();
    for (Map<String, Double> slacks : peer.slacks(folder.resolve("schedule.sdc"))) {
      assertThat(Collections.min(slacks.values())).isGreaterThan(-0.01 * period);
    }
    assertThat(proof(libraries, before.name())).contains("Networks are equivalent");
    return result;
  }

  /** Yosys turns both netlists into graphs of ANDs, and ABC compares them from the state 0. */
  private String proof(List<Path> libraries, String top) throws Exception {
    Tools.require("yosys", "yosys");
    Tools.require("berkeley-abc", "berkeley-abc");
    StringBuilder script = new StringBuilder();
    for (Path library : libraries) {
      Path plain = Files.createTempFile(folder, "cells", ".lib");
      Files.writeString(plain, Cells.file(library).decode(Integer.MAX_VALUE, warning -> {}).text());
      script.append("read_liberty -ignore_miss_func -ignore_miss_data_latch " + plain + "\n");
    }
    script.append("design -save cells\n");
    for (String name : List.of("given", "netlist")) {
      script.append(
          ("design -load cells\n"
                  + "read_verilog %1$s.v\n"
                  + "hierarchy -top %2$s\n"
                  + "flatten\n"
                  + "techmap\n"
                  + "aigmap\n"
                  + "opt_clean\n"
                  + "setundef -zero -init -undriven\n"
                  + "write_aiger -symbols %1$s.aig\n")
              .formatted(name, top));
    }
    Files.writeString(folder.resolve("graphs.ys"), script);
    Tools.run(folder, "yosys", "-q", "-s", "graphs.ys");
    return Tools.run(folder, "berkeley-abc", "-c", "dsec given.aig netlist.aig");
  }
}
