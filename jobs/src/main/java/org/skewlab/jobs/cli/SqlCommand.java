package org.skewlab.jobs.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.input.SourceText;
import org.skewlab.jobs.sql.Script;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.sql.Statement;
import org.skewlab.jobs.store.Store;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = {
      "Queries the store in Spark SQL, or opens a prompt.",
      "The tables are trials and runs. The views are best_trials, parameter_means, pareto_fronts"
          + " and one for each experiment."
    },
    sortOptions = false)
final class SqlCommand implements Callable<Integer> {
  private static final String STANDARD_INPUT = "<stdin>";
  private static final int LONGEST_SCRIPT = 16 << 20;

  @Parameters(
      arity = "0..1",
      paramLabel = "QUERY",
      description =
          "Statements, separated by semicolons. Without it they come from a prompt, or from"
              + " standard input if that is a pipe or a file.")
  @Nullable String query;

  @Mixin StoreOption store = new StoreOption();

  @Option(
      names = "--format",
      paramLabel = "table|csv|json|parquet",
      description = "The form of the result (default: table, or the extension of --output).")
  @Nullable SqlFormat format;

  @Option(
      names = "--output",
      paramLabel = "FILE",
      description = "Writes the last statement's result to this file; at the prompt, the first's.")
  @Nullable Path output;

  private final Terminal terminal;

  SqlCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Store opened = store.open();
    Optional<SqlOutput> saved =
        Optional.ofNullable(output)
            .map(file -> SqlOutput.saved(file, Optional.ofNullable(format), opened));
    SqlOutput printed =
        SqlOutput.printed(format == null || saved.isPresent() ? SqlFormat.TABLE : format);
    if (query == null && isTyped()) {
      prompt(opened, printed, saved);
    } else {
      script(opened, printed, saved);
    }
    return Skewlab.DONE;
  }

  /** Under {@code spark-submit}, JLine is another version or absent. */
  @SuppressWarnings("SystemConsoleNull")
  private static boolean isTyped() {
    try {
      return SqlPrompt.hasTerminal();
    } catch (IOException | LinkageError e) {
      return System.console() != null;
    }
  }

  private void prompt(Store opened, SqlOutput printed, Optional<SqlOutput> saved) {
    terminal.note(
        "Spark SQL on " + opened + ". End a statement with a semicolon; .help says more.");
    try (SqlSession session = SqlSession.open(opened)) {
      SqlShell shell = new SqlShell(session, opened, terminal, printed);
      saved.ifPresent(shell::redirect);
      new SqlPrompt(session, shell, terminal).run();
    } catch (LinkageError e) {
      throw new InputException(
          "the prompt needs the skewlab launcher, which brings JLine ("
              + e
              + "); give a query, or pipe statements in");
    }
  }

  /** Runs statements on one snapshot, up to the first that fails. */
  private void script(Store opened, SqlOutput printed, Optional<SqlOutput> saved) {
    List<Statement> statements = new Script(query == null ? piped() : query, 1).statements();
    if (statements.isEmpty()) {
      throw new InputException(
          (query == null ? "standard input" : "the query " + InputException.quote(query))
              + " holds no statement; see `skewlab sql --help`");
    }
    int last = lastToRun(statements);
    try (SqlSession session = SqlSession.open(opened)) {
      SqlShell shell = new SqlShell(session, opened, terminal, printed);
      for (int index = 0; index < statements.size() && !shell.hasQuit(); index++) {
        if (index == last) {
          saved.ifPresent(shell::redirect);
        }
        try {
          shell.execute(statements.get(index));
        } catch (InputException e) {
          throw query == null ? statements.get(index).blame(STANDARD_INPUT, e) : e;
        }
      }
      shell.requireDelivered();
      if (saved.isPresent() && shell.printed() > 0) {
        terminal.warn(
            ("%s holds only the last result, and the %d before it went to standard output; to save"
                    + " each, put a line `.output FILE` before it")
                .formatted(output, shell.printed()));
      }
    }
  }

  /** The position of the last SQL statement before any {@code .quit}, or else 0. */
  private static int lastToRun(List<Statement> statements) {
    int last = 0;
    for (int index = 0; index < statements.size(); index++) {
      if (statements.get(index).text().matches("\\.quit\\b.*")) {
        break;
      }
      last = statements.get(index).isCommand() ? last : index;
    }
    return last;
  }

  private String piped() {
    try {
      byte[] bytes = System.in.readNBytes(LONGEST_SCRIPT + 1);
      return SourceText.decode(STANDARD_INPUT, bytes, LONGEST_SCRIPT, terminal::warn).text();
    } catch (IOException e) {
      throw InputException.cannot("read", "standard input", e);
    }
  }
}
