package org.skewlab.jobs.cli;

import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.sql.SqlText;
import org.skewlab.jobs.sql.Statement;
import org.skewlab.jobs.store.Store;

/** Carries out the statements and commands of a script, or of the prompt. */
final class SqlShell {
  static final List<String> COMMANDS = List.of(".help", ".tables", ".format", ".output", ".quit");

  private static final String HELP =
      """
      A statement is Spark SQL, may span lines, and ends with a semicolon:
        select circuit, clock_period, period_ratio from best_trials;
        describe trials;

      .tables                  lists the tables and views
      .format table|csv|json   sets how results are printed
      .output FILE             writes the next result to a .csv, .json or .parquet file
      .quit                    leaves, as does Ctrl-D

      Tab completes names, Up and Ctrl-R recall statements, and Ctrl-C cancels one.
      """;

  private final SqlSession session;
  private final Store store;
  private final Terminal terminal;
  private final Set<String> warned = new HashSet<>();
  private SqlOutput usual;
  private @Nullable SqlOutput next;
  private int printed;
  private boolean quit;

  SqlShell(SqlSession session, Store store, Terminal terminal, SqlOutput usual) {
    this.session = session;
    this.store = store;
    this.terminal = terminal;
    this.usual = usual;
  }

  /** Sends the next result, and only that, elsewhere. */
  void redirect(SqlOutput output) {
    if (next != null) {
      terminal.warn(
          "nothing was written to " + next.file() + "; the result goes to " + output.file());
    }
    next = output;
  }

  /** Refuses to end with a file that was named and never written. */
  void requireDelivered() {
    if (next != null) {
      throw new InputException("there is no result to write to " + next.file());
    }
  }

  /** How many results have gone to standard output. */
  int printed() {
    return printed;
  }

  boolean hasQuit() {
    return quit;
  }

  void execute(Statement statement) {
    if (statement.isCommand()) {
      String[] words = statement.text().replaceFirst("\\s*;$", "").split("\\s+", 2);
      command(words[0], words.length > 1 ? words[1] : "");
      terminal.out().flush();
      return;
    }
    boolean delivered = session.answer(() -> deliver(session.query(statement.text())));
    printed += delivered && next == null ? 1 : 0;
    next = delivered ? null : next;
    session.warnings().stream().filter(warned::add).forEach(terminal::warn);
  }

  /** A statement such as {@code create view} has no result. */
  private boolean deliver(Dataset<Row> result) {
    if (result.columns().length == 0) {
      return false;
    }
    (next == null ? usual : next).write(result, terminal);
    return true;
  }

  private void command(String name, String argument) {
    switch (name) {
      case ".help" -> terminal.out().print(HELP);
      case ".tables" ->
          session.tableNames().stream().map(SqlText::typed).forEach(terminal.out()::println);
      case ".format" ->
          usual =
              SqlOutput.printed(
                  SqlFormat.named(argument)
                      .orElseThrow(() -> new InputException(".format takes table, csv or json")));
      case ".output" -> redirect(SqlOutput.saved(path(argument), Optional.empty(), store));
      case ".quit" -> quit = true;
      default -> throw new InputException(Spelling.unknown("command", name, COMMANDS));
    }
  }

  /** A file as a shell would take it: perhaps in quotes, or under {@code ~}. */
  private static Path path(String argument) {
    if (argument.isEmpty()) {
      throw new InputException(".output takes a file, such as best.csv");
    }
    String name = argument.replaceFirst("^(['\"])(.*)\\1$", "$2");
    try {
      return name.startsWith("~/") ? home().resolve(name.substring(2)) : Path.of(name);
    } catch (InvalidPathException e) {
      throw new InputException(String.valueOf(e.getMessage()));
    }
  }

  static Path home() {
    return Path.of(System.getenv().getOrDefault("HOME", System.getProperty("user.home")));
  }
}
