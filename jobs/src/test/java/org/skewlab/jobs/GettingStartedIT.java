package org.skewlab.jobs;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.testing.Child;
import org.skewlab.jobs.testing.Installation;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.Status;

/** The manual's walk-through, and the commands that need a relocated library, as packaged. */
@Tag("slow")
class GettingStartedIT {
  private static final String PAGE = "docs/getting-started.md";

  @TempDir static Path folder;

  private static String printed;

  private static String shell(String script) throws Exception {
    return Child.run(
            folder, "bash", "-euc", "PATH=$0:$PATH\n" + script, Installation.home().toString())
        .expect(0)
        .out();
  }

  @BeforeAll
  static void followThePage() throws Exception {
    Workspace.tool("yosys");
    Workspace files = new Workspace(folder);
    files.write("accumulate.v", Workspace.blocks(PAGE, "verilog").get(0));
    files.write("accumulate.sdc", Workspace.blocks(PAGE, "tcl").get(0));
    files.write("sweep.yaml", Workspace.blocks(PAGE, "yaml").get(0));
    printed = shell(String.join("", Workspace.blocks(PAGE, "sh")));
  }

  @Test
  void rtlBecomesAScheduleASweepAndAReport() {
    assertThat(folder.resolve("out/schedule.sdc")).content(UTF_8).contains("set_clock_latency");
    assertThat(Workspace.rows(folder.resolve("results").toString()))
        .hasSize(4 * 3 + 2 * 3)
        .allMatch(row -> row.status() == Status.OK && row.registers() == 8 + 8 + 16 + 16);
    assertThat(folder.resolve("accumulate.html")).content(UTF_8).contains("echarts", "margins");
    assertThat(printed).contains("avg(clock_wirelength)", "  skewlab report accumulate\n");
  }

  @Test
  void aNotebookIsDrawnAndAQueryExported() throws Exception {
    shell(
        """
        skewlab report --notebook "$0/notebooks-export/period-gain.md" --output gain.ipynb
        echo 'select * from pareto_fronts;' | skewlab sql --output fronts.parquet
        """);
    assertThat(folder.resolve("gain.ipynb")).content(UTF_8).contains("image/svg+xml", "<path");
    assertThat(folder.resolve("fronts.parquet")).binaryContent().startsWith("PAR1".getBytes(UTF_8));
  }

  @Test
  void theHelpSchemaAndCompletionArePrinted() throws Exception {
    assertThat(shell("skewlab --help")).contains("Commands:", "report");
    assertThat(Workspace.HOME.resolve("configs/sweep.schema.json"))
        .hasContent(shell("skewlab schema"));
    assertThat(shell("source <(skewlab completion); complete -p skewlab")).contains("-F");
  }
}
