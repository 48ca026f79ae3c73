package org.skewlab.jobs.sweep;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.suite.SuiteFolder;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.CircuitInput;
import org.skewlab.jobs.trial.Methods;

class SuitePathTest {
  /** Only what a sweep file writes is a pattern. */
  private static final String ROOT = "suites [1]";

  @TempDir Path folder;

  @BeforeEach
  void writeASuite() {
    for (String name : List.of("a", "b", "c", "more/d")) {
      new Workspace(folder).write(ROOT + "/mine/" + name + ".bench", Workspace.LOOP);
    }
  }

  @Test
  void aPathInASuiteIsAFileAGlobOrAFolder() {
    assertThat(circuits("suite:mine/b.bench")).containsExactly("b");
    assertThat(circuits("suite:mine/{a,c}.bench")).containsExactly("a", "c");
    assertThat(circuits("suite:mine/more")).containsExactly("d");
    assertThat(circuits("{netlist: suite:mine/more/d.bench, name: e}")).containsExactly("e");
  }

  @Test
  void whatIsMissingIsNamed() {
    assertThatThrownBy(() -> circuits("suite:mine/a.bnch"))
        .hasMessageContaining("did you mean \"a.bench\"?");
    assertThatThrownBy(() -> circuits("suite:mien/a.bench"))
        .hasMessageContaining("did you mean \"mine\"?");
    assertThatThrownBy(() -> circuits("suite:iscas89/s27.bench"))
        .hasMessageContaining("skewlab data fetch iscas89");
  }

  private List<String> circuits(String entry) {
    String file =
        new Workspace(folder)
            .write("sweep.yaml", "circuits:\n  - " + entry + "\nexperiments: [{flow: schedule}]\n");
    return Sweep.read(
            file,
            Methods.with(List.of()),
            new InputFiles(new Configuration()),
            new SuiteFolder(folder.resolve(ROOT)),
            warning -> {})
        .plan()
        .circuits()
        .stream()
        .map(CircuitInput::name)
        .toList();
  }
}
