package org.skewlab.netlist;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.design.Design;
import org.skewlab.format.CircuitFormat;
import org.skewlab.library.Cell;
import org.skewlab.testing.Cells;

class CellEditTest {
  private final Design design =
      Cells.design(
          """
          module m(clk, a, y); input clk, a; output y; wire q;
          DFF r(.CK(clk), .D(a), .Q(q)); D2 g(.A(q), .Y(y));
          endmodule
          """,
          "create_clock -period 9 clk\nset_output_delay 0 -clock clk y",
          Cells.WHOLE);
  private final CellNetlist netlist = (CellNetlist) design.circuit();

  private static Cell cell(String name) {
    return Cells.WHOLE.corners().get(0).cell(name).orElseThrow();
  }

  private CellNetlist withBufferedOutput() {
    CellEdit edit = new CellEdit(netlist);
    int net = edit.addNet("q");
    edit.add("g", cell("D3"), netlist.findPort("y").orElseThrow().net(), net);
    edit.connectPort(2, net);
    return edit.build();
  }

  @Test
  void aSwappedCellIsTimed() {
    CellEdit edit = new CellEdit(netlist);
    edit.swap(1, cell("D7"), netlist.net(1, 0), netlist.net(1, 1));

    assertThat(Cells.bounds(design.withCircuit(edit.build())).zeroSkew()).hasToString("7");
    assertThat(netlist.cell(1).name()).isEqualTo("D2");
  }

  @Test
  void aBufferBeforeAPortSurvivesWritingAndReading(@TempDir Path folder) {
    CircuitFormat.VERILOG.write(withBufferedOutput(), folder.resolve("m.v"));
    CellNetlist read = Cells.netlist(Cells.file(folder.resolve("m.v")), Cells.WHOLE);

    assertThat(read.instanceCount()).isEqualTo(3);
    assertThat(Cells.bounds(design.withCircuit(read)).zeroSkew()).hasToString("5");
  }

  @Test
  void aNewCellIsPlacedByItsNeighbours() {
    Placement.Spot spot = new Placement.Spot(4, 6, "N", false, "");
    Placement placement =
        new Placement(
            Map.of("r", new Placement.Spot(0, 0, "N", false, ""), "g", spot),
            Map.of(),
            1000,
            List.of());
    CellNetlist edited = withBufferedOutput();

    assertThat(placement.carriedOver(netlist, edited).cells())
        .containsEntry(edited.instanceName(2), spot);
  }
}
