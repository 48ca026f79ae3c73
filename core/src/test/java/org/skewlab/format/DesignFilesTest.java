package org.skewlab.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.design.Design;
import org.skewlab.design.Schedule;
import org.skewlab.exact.Rational;
import org.skewlab.testing.Circuits;

class DesignFilesTest {
  @Test
  void writesTheScheduleAsCsvAndSdc(@TempDir Path folder) throws IOException {
    Design design =
        Circuits.design(
            Circuits.table("from,to,min,max,setup,hold\n(io),x[0],1,2,1,0\nx[0],(io),3,9,3,1\n"));
    Schedule schedule =
        Schedule.of(Rational.of(7, 2), 3, new long[] {1, 0})
            .withSafeRanges(new long[] {0, 0}, new long[] {3, 0});

    Path staleCycle = Files.createFile(folder.resolve("cycle.csv"));
    DesignFiles.write(design.withSchedule(schedule), CircuitFormat.PAIR_TABLE, folder);
    assertThat(staleCycle).doesNotExist();

    assertThat(folder.resolve("schedule.csv"))
        .hasContent(
            "register,latency,earliest,latest,exact_latency\nx[0],0.3333333333333333,0,1,1/3\n");
    assertThat(folder.resolve("schedule.sdc"))
        .content()
        .contains(
            "create_clock -name clk -period 3.5 ",
            "set_clock_latency 0.3333333333333333 [get_pins {x[0]/CK}]",
            "set_multicycle_path -setup 3 -from [get_cells {x[0]}] -to [all_outputs]",
            "set_multicycle_path -hold 1 -from");
    assertThat(Circuits.contents(Circuits.read(folder.resolve("netlist.csv"))))
        .isEqualTo(Circuits.contents(design.circuit()));
  }

  @Test
  void aNameCannotBreakOutOfItsTclWord() {
    assertThat(ScheduleSdc.word("a} [exit] $x\n")).isEqualTo("a\\}\\ \\[exit\\]\\ \\$x\\u000a");
  }
}
