package org.skewlab.jobs.cli;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.jobs.regression.Comparison;
import org.skewlab.jobs.regression.Finding;
import org.skewlab.jobs.regression.JunitReport;
import org.skewlab.jobs.regression.Rules;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Says whether a run is worse than another. Exits with 1 if it is.",
    sortOptions = false)
final class CompareCommand implements Callable<Integer> {
  private static final int FINDINGS_PRINTED = 20;
  private static final int FINDINGS_IN_MARKDOWN = 200;

  @Parameters(index = "0", paramLabel = "BASE", description = "A run's name or tag, or latest.")
  String baseName = "";

  @Parameters(
      index = "1",
      paramLabel = "CANDIDATE",
      description = "The run to judge, named in the same way.")
  String candidateName = "";

  @Mixin StoreOption store = new StoreOption();

  @Mixin RulesOption rules = new RulesOption();

  @Option(
      names = "--junit",
      paramLabel = "FILE",
      description = "Also writes the verdict as JUnit XML.")
  @Nullable Path junit;

  @Option(
      names = "--markdown",
      paramLabel = "FILE",
      description = "Also writes the verdict as Markdown.")
  @Nullable Path markdown;

  private final Terminal terminal;

  CompareCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Rules chosen = rules.read(terminal);
    Store opened = store.open();
    RunRecord base = opened.runs().resolve(baseName);
    RunRecord candidate = opened.runs().resolve(candidateName);
    if (base.run().equals(candidate.run())) {
      terminal.warn(
          "both names stand for the run "
              + base.run()
              + ", so it is compared with itself; `skewlab runs` lists the others");
    }
    Comparison comparison = Comparison.of(opened, base, candidate, chosen);
    String options = store.repeated() + pluginOptions(candidate);
    UnaryOperator<String> replay = trialId -> "skewlab replay " + trialId + options;
    int count = comparison.findings().size();
    String verdict =
        (comparison.passed()
                ? "PASS: no regression"
                : "FAIL: " + count + (count == 1 ? " regression" : " regressions"))
            + " in "
            + candidate.run()
            + " against "
            + base.run()
            + ", over "
            + comparison.pairs()
            + " pairs of answers.";
    print(verdict, comparison, replay);
    if (junit != null) {
      write(junit, JunitReport.of(comparison, replay));
    }
    if (markdown != null) {
      write(markdown, markdown(verdict, comparison, replay));
    }
    return comparison.passed() ? Skewlab.DONE : Skewlab.FAILED;
  }

  /** The options that {@code replay} needs for a run's plug-ins. */
  static String pluginOptions(RunRecord run) {
    return run.inputs().plugins().stream()
        .map(jar -> " --plugin " + Terminal.shell(jar.location()))
        .collect(Collectors.joining());
  }

  private void print(String verdict, Comparison comparison, UnaryOperator<String> replay) {
    PrintWriter out = terminal.out();
    out.println(verdict);
    for (Finding finding : comparison.findings().stream().limit(FINDINGS_PRINTED).toList()) {
      out.println(
          "\n"
              + Values.readable(
                  "["
                      + finding.kind()
                      + "] "
                      + (finding.experiment() + " " + finding.subject()).strip()
                      + ": "
                      + finding.description()));
      finding.trialId().ifPresent(id -> out.println("  " + replay.apply(id)));
    }
    if (comparison.findings().size() > FINDINGS_PRINTED) {
      out.println(
          "\nand "
              + (comparison.findings().size() - FINDINGS_PRINTED)
              + " more; --junit lists them all");
    }
    if (!comparison.trends().isEmpty()) {
      out.println();
      trends(comparison).print(out);
    }
    comparison.notes().forEach(note -> out.println("note: " + Values.readable(note)));
  }

  private static TextTable trends(Comparison comparison) {
    TextTable table =
        new TextTable("experiment", "figure", "cases", "change of the geometric mean");
    comparison
        .trends()
        .forEach(
            trend -> table.add(trend.experiment(), trend.figure(), trend.cases(), trend.change()));
    return table;
  }

  private static String markdown(
      String verdict, Comparison comparison, UnaryOperator<String> replay) {
    StringBuilder text = new StringBuilder("# " + TextTable.escaped(verdict) + "\n\n");
    if (!comparison.passed()) {
      TextTable table = new TextTable("kind", "experiment", "subject", "finding", "replay");
      comparison.findings().stream()
          .limit(FINDINGS_IN_MARKDOWN)
          .forEach(
              finding ->
                  table.add(
                      finding.kind(),
                      finding.experiment(),
                      finding.subject(),
                      finding.description(),
                      finding.trialId().map(id -> "`" + replay.apply(id) + "`").orElse("")));
      text.append(table.markdown())
          .append(
              comparison.findings().size() > FINDINGS_IN_MARKDOWN
                  ? "\nOnly the worst " + FINDINGS_IN_MARKDOWN + " are listed.\n\n"
                  : "\n");
    }
    text.append(comparison.trends().isEmpty() ? "" : trends(comparison).markdown() + "\n");
    comparison
        .notes()
        .forEach(
            note ->
                text.append("- ").append(TextTable.escaped(Values.readable(note))).append('\n'));
    return text.toString();
  }

  private static void write(Path file, String text) {
    try {
      Path folder = file.toAbsolutePath().getParent();
      if (folder != null && !Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      Files.writeString(file, text);
    } catch (IOException e) {
      throw InputException.cannot("write", file, e);
    }
  }
}
