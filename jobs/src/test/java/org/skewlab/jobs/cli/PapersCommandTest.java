package org.skewlab.jobs.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.testing.Outcome;
import org.skewlab.jobs.testing.Workspace;

class PapersCommandTest {
  private static final String CATALOGUE =
      """
      introduction: Some words.
      papers:
        loops:
          authors: Somebody
          title: On loops
          method: schedule
          algorithm: {label: exact, where: "true"}
          figures:
            - {title: period, total: mean, cases: 2, decimals: 1, sql: select clock_period from ours}
            - {title: first, total: mean, cases: 1, decimals: 1,
               sql: "select clock_period from ours where circuit = 'a'"}
          comparable: no
          note: None.
      """;

  @TempDir Path folder;

  @Test
  @Tag("slow")
  void cheapPapersGiveTheCommittedPageAndThePapersOwnValues() throws IOException {
    Workspace.suite("iscas89");
    Workspace.suite("dfg");
    String[] command = {
      "papers", "yoda-delay-insertion", "huang-power-gating", "takahashi-kajitani-1997"
    };
    Outcome first = Cli.on(store(), command).expect(0);
    assertThat(Files.readAllLines(Workspace.HOME.resolve("docs/papers.md")))
        .containsSubsequence(first.out().lines().toList());
    assertThat(first.lines())
        .contains(
            "| period reached | mean of 6 | 16.40 (Table 1) | 16.40 | 16.40 |",
            "| that of the two-step baseline, nA | sum of 3 | 6.712 (Table 6) | 6.712 | 6.712 |")
        // An independent linear program gives 2 + 3 + 3 + 10.42 + 1.5 + 1.
        .anyMatch(
            line -> line.startsWith("| inserted delay | sum of 6") && line.endsWith("| 20.9 |"));
    assertThat(Cli.on(store(), "papers", command[1], "--dry-run").expect(0).lines())
        .contains("yoda-delay-insertion 6 54 0");
  }

  @Test
  void aFailedTrialShowsInPlaceOfItsFigureUntilItIsMended() {
    Workspace home = new Workspace(folder);
    home.write("data/papers.yaml", CATALOGUE);
    home.write(
        "configs/loops.yaml",
        "circuits: ['*.bench']\nexperiments: [{name: periods, flow: schedule}]");
    home.write("configs/a.bench", Workspace.LOOP);
    home.write("configs/b.bench", "x = NADN(y)\n");
    Path page = folder.resolve("page.md");
    Outcome failed = fromFolder("papers", "--output", page.toString()).expect(1);
    assertThat(failed.err())
        .contains("error: loops: periods on b: error:", "period has only 1 of 2 cases");
    assertThat(page)
        .content()
        .contains(
            "**(incomplete)** | schedule | period | none | **only 1 of 2 cases** |",
            "| first | one case | none | 2.0 |",
            "**Failed trials: 1.**",
            "NADN");

    // The loop now has a fifth gate, and the failed run stays in the store.
    home.write("configs/b.bench", Workspace.LOOP.replace("w = NOT(b)", "v = NOT(b)\nw = NOT(v)"));
    Outcome mended = fromFolder("papers", "--output", page.toString()).expect(0);
    assertThat(mended.err()).contains("1 of 2 trials reused");
    assertThat(page)
        .content()
        .contains("| period | mean of 2 | none | 2.3 |")
        .doesNotContain("incomplete", "Failed");
  }

  @Test
  void aDryRunAndBadUsageWriteNothing() {
    assertThat(
            Cli.on(store(), "papers", "rosdi-takahashi-registers", "--dry-run").expect(0).lines())
        .containsExactly("paper circuits trials to run", "rosdi-takahashi-registers 2 72 72");
    String notes = new Workspace(folder).write("notes.md", "mine");
    Cli.on(store(), "papers", "rosdi-takahashi-registers", "--output", notes).expect(2);
    Cli.on(store(), "papers", "nobody").expect(2);
    assertThat(Path.of(notes)).hasContent("mine");
    assertThat(Path.of(store())).doesNotExist();
  }

  private String store() {
    return folder.resolve("store").toString();
  }

  /** Runs as if Skewlab were installed in the test's folder. */
  private Outcome fromFolder(String... arguments) {
    String home = Workspace.HOME.toString();
    System.setProperty("skewlab.home", folder.toString());
    try {
      return Cli.on(store(), arguments);
    } finally {
      System.setProperty("skewlab.home", home);
    }
  }
}
