package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.testing.Workspace;
import org.skewlab.jobs.trial.Columns;
import org.skewlab.jobs.trial.TrialRow;
import org.skewlab.method.Method;

/** What the repository shows must be what the product does. */
class ManualTest {
  @Test
  void theParameterTablesAreThoseOfTheRecords() throws IOException {
    String shared = Cli.run("methods", "--markdown").out().replaceAll("(?s).*parameters:\n", "");
    assertThat(Workspace.HOME.resolve("docs/methods.md")).content(UTF_8).contains(shared.strip());
    StringBuilder manual = new StringBuilder();
    try (Stream<Path> pages = Files.list(Workspace.HOME.resolve("docs"))) {
      for (Path page : pages.filter(Files::isRegularFile).toList()) {
        manual.append(Files.readString(page));
      }
    }
    List<String> builtIn = new ArrayList<>();
    for (Method<?> method : ServiceLoader.load(Method.class)) {
      if (!method.getClass().getName().startsWith("org.skewlab.jobs.")) {
        builtIn.add(method.name());
      }
    }
    assertThat(builtIn)
        .contains("schedule", "tree")
        .filteredOn(
            name -> manual.indexOf(Cli.run("methods", name, "--markdown").out().strip()) < 0)
        .isEmpty();
  }

  @Test
  void theSampleDataPathFilesWork(@TempDir Path folder) throws IOException {
    Workspace files = new Workspace(folder);
    String graph = files.write("g.dot", Workspace.blocks("docs/data-paths.md", "dot").get(0));
    String library = files.write("u.yaml", Workspace.blocks("docs/data-paths.md", "yaml").get(0));
    assertThat(
            Cli.run("solve", "select-modules", graph, "-p", "unit_library=" + library)
                .expect(0)
                .lines())
        .contains("status ok");
  }

  @Test
  void everyColumnIsDocumented() {
    for (Class<?> table : List.of(TrialRow.class, RunRecord.class)) {
      assertThat(Workspace.HOME.resolve("docs/tables.md"))
          .content(UTF_8)
          .contains(
              Columns.of(table).stream().map(column -> "`" + Columns.name(column) + "`").toList());
    }
  }

  @Test
  void theDefaultRulesAreThoseShown() throws IOException {
    assertThat(
            Workspace.HOME.resolve(
                "jobs/src/main/resources/org/skewlab/jobs/regression/default-rules.yaml"))
        .hasContent(Workspace.blocks("docs/regression.md", "yaml").get(0));
  }

  @Test
  void ourCircuitsComeFromTheCommandsListed(@TempDir Path folder) throws IOException {
    List<String> commands = Workspace.blocks("data/README.md", "sh").get(0).lines().toList();
    assertThat(commands).hasSize(23);
    for (String command : commands) {
      String[] words = command.replace("./skewlab ", "").split(" +");
      Path committed = Workspace.HOME.resolve(words[words.length - 1]);
      words[words.length - 1] = folder.resolve(committed.getFileName()).toString();
      Cli.run(words).expect(0);
      assertThat(folder.resolve(committed.getFileName())).hasSameTextualContentAs(committed);
    }
  }

  @Test
  void everyReadySweepIsValid(@TempDir Path folder) throws IOException {
    List.of("iscas89", "itc99", "dfg", "sinks", "designs", "liberty").forEach(Workspace::suite);
    try (Stream<Path> configs = Files.list(Workspace.HOME.resolve("configs"))) {
      assertThat(configs.filter(file -> file.toString().endsWith(".yaml")).toList())
          .isNotEmpty()
          .allSatisfy(
              config ->
                  assertThat(
                          Cli.on(folder.toString(), "run", config.toString(), "--dry-run")
                              .expect(0)
                              .err())
                      .isEmpty());
    }
    assertThat(folder).isEmptyDirectory();
  }
}
