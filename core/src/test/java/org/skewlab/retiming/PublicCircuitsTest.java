package org.skewlab.retiming;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.skewlab.design.DelayModel;
import org.skewlab.design.Design;
import org.skewlab.design.IoTiming;
import org.skewlab.format.CircuitFormat;
import org.skewlab.format.DesignFiles;
import org.skewlab.method.Result;
import org.skewlab.netlist.CellNetlist;
import org.skewlab.netlist.Netlist;
import org.skewlab.retiming.RelocateMethod.Algorithm;
import org.skewlab.retiming.RelocateMethod.Start;
import org.skewlab.testing.Cells;
import org.skewlab.testing.Circuits;
import org.skewlab.testing.OpenSta;
import org.skewlab.testing.PublicSuites;
import org.skewlab.testing.Tools;

@Tag("slow")
class PublicCircuitsTest {
  @TempDir Path folder;

  @Test
  void bestReachesEveryBoundWithFewerRegistersThanKohiraAndTakahashi() {
    double logSum = 0;
    for (RelocationReach.Row row : RelocationReach.rows()) {
      Result result = Relocations.run(row.read(iscas(row.name())), Algorithm.BEST);
      assertThat(Relocations.period(result)).as(row.name()).isEqualTo(row.period());
      assertThat(Relocations.registers(result)).as(row.name()).isLessThanOrEqualTo(row.reachable());
      logSum += Math.log(Relocations.registers(result) / (double) row.published());
    }
    assertThat(Math.exp(logSum / RelocationReach.rows().size())).isLessThanOrEqualTo(0.92);
  }

  @ParameterizedTest
  @CsvSource({
    "s298, BEST",
    "s444, EXACT",
    "s635, P_CR",
    "s1269, BEST",
    "s1423, ZERO_SKEW",
    "s3330, PS_CR",
    "s3330, BEST"
  })
  void abcProvesThatInitialValuesArePreserved(String name, Algorithm algorithm) throws Exception {
    Netlist netlist = Starts.withRandomValues((Netlist) Circuits.read(iscas(name)), new Random(1));
    Result result =
        Relocations.run(Design.of(netlist, DelayModel.GATE_TYPE, IoTiming.TIED), algorithm);
    assertThat(result.metrics().get("moved_gates")).isPositive();
    assertThat(dsec(netlist, result)).contains("Networks are equivalent");
  }

  @Test
  void abcTellsWhenTheyAreIgnored() throws Exception {
    Netlist netlist =
        Starts.withRandomValues((Netlist) Circuits.read(iscas("s1269")), new Random(1));
    Design design = Design.of(netlist, DelayModel.GATE_TYPE, IoTiming.TIED);
    Result result = Relocations.run(design, "lower-bound", Algorithm.PS_CR, Start.IGNORE, 1);
    assertThat(dsec(netlist, result)).containsIgnoringCase("not equivalent");
  }

  @Test
  void openStaAcceptsRelocatedCellsAtThePeriodThatIsReported() throws Exception {
    Design design =
        Design.of(
            CellNetlist.bind((Netlist) Circuits.read(iscas("s1269")), Cells.SVT),
            DelayModel.LIBRARY,
            IoTiming.TIED);
    Design relocated = Relocations.design(Relocations.run(design, Algorithm.BEST));
    double period = Cells.period(relocated);
    assertThat(period).isLessThan(0.7 * Cells.period(design));
    DesignFiles.write(relocated, CircuitFormat.VERILOG, folder);
    OpenSta sta =
        new OpenSta(folder, List.of(Cells.SVT_FILE), folder.resolve("netlist.v"), "s1269");
    for (Map<String, Double> slacks : sta.slacks(folder.resolve("schedule.sdc"))) {
      assertThat(Collections.min(slacks.values())).isGreaterThan(-0.01 * period);
    }
  }

  private String dsec(Netlist original, Result result) throws Exception {
    Tools.require("berkeley-abc", "berkeley-abc");
    CircuitFormat.BLIF.write(original, folder.resolve("before.blif"));
    CircuitFormat.BLIF.write(Relocations.design(result).circuit(), folder.resolve("after.blif"));
    return Tools.run(folder, "berkeley-abc", "-c", "dsec -T 20 before.blif after.blif");
  }

  private static Path iscas(String name) {
    return PublicSuites.file("iscas89/" + name + ".bench");
  }
}
