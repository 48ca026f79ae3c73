package org.skewlab.jobs.cli;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.suite.Fetcher;
import org.skewlab.jobs.suite.Manifest;
import org.skewlab.jobs.suite.SuiteFolder;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Fetches public suites, generates circuits, and lists what there is.",
    synopsisSubcommandLabel = "fetch|generate|list")
final class DataCommand {
  private final Terminal terminal;

  DataCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Command(
      description = "Downloads public suites, and checks every file's SHA-256.",
      footer = {
        "",
        "They go into the folder SKEWLAB_DATA, by default data/suites in Skewlab's own."
      })
  void fetch(
      @Parameters(
              arity = "1..*",
              paramLabel = "SUITE",
              description = "A suite that `skewlab data list` shows.")
          List<String> names,
      @Option(
              names = "--from",
              paramLabel = "DIR|URL",
              description = "A mirror, with a folder for each suite.")
          @Nullable String mirror) {
    SuiteFolder folder = SuiteFolder.fromEnvironment();
    Manifest manifest = Manifest.builtIn();
    for (Manifest.Suite suite : names.stream().map(manifest::named).toList()) {
      terminal.out().println(suite.name() + ": " + suite.terms());
      terminal.out().flush();
      int fetched = new Fetcher(folder, Optional.ofNullable(mirror), terminal::note).fetch(suite);
      terminal
          .out()
          .println(
              suite.files().size()
                  + " files are in "
                  + folder.root().resolve(suite.name())
                  + ", "
                  + fetched
                  + " of them new. In a sweep file, write suite:"
                  + suite.name());
    }
  }

  @Command(description = "Lists the suites that are here, and those that can be fetched.")
  void list() {
    SuiteFolder folder = SuiteFolder.fromEnvironment();
    Manifest manifest = Manifest.builtIn();
    Set<String> names = new TreeSet<>(folder.names());
    manifest.suites().forEach(suite -> names.add(suite.name()));
    TextTable table = new TextTable("suite", "circuits", "where");
    for (String name : names) {
      int circuits = folder.circuits(name).size();
      if (circuits > 0 || manifest.find(name).isPresent()) {
        table.add(
            name,
            circuits,
            circuits > 0
                ? folder.root().resolve(name)
                : "not fetched; run `skewlab data fetch " + name + "`");
      }
    }
    table.print(terminal.out());
  }
}
