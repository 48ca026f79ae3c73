package org.skewlab.jobs.cli;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import org.jline.reader.EOFError;
import org.jline.reader.EndOfFileException;
import org.jline.reader.LineReader;
import org.jline.reader.LineReaderBuilder;
import org.jline.reader.ParsedLine;
import org.jline.reader.Parser;
import org.jline.reader.UserInterruptException;
import org.jline.terminal.Terminal.Signal;
import org.jline.terminal.TerminalBuilder;
import org.jline.terminal.spi.SystemStream;
import org.jline.terminal.spi.TerminalProvider;
import org.skewlab.input.InputException;
import org.skewlab.jobs.sql.Cancellation;
import org.skewlab.jobs.sql.Script;
import org.skewlab.jobs.sql.SqlSession;
import org.skewlab.jobs.sql.Statement;

/** Reads statements from a person, with editing, history and completion. */
final class SqlPrompt {
  /** What people type to get help or to leave, before they know of the dots. */
  private static final String BARE_COMMAND = "(?i)\\s*(help|quit|exit)\\s*;?\\s*";

  private final SqlSession session;
  private final SqlShell shell;
  private final Terminal terminal;

  SqlPrompt(SqlSession session, SqlShell shell, Terminal terminal) {
    this.session = session;
    this.shell = shell;
    this.terminal = terminal;
  }

  /** Whether standard input is a terminal. Java's own test also asks that of standard output. */
  static boolean hasTerminal() throws IOException {
    return TerminalProvider.load("jni").isSystemStream(SystemStream.Input);
  }

  void run() {
    try (org.jline.terminal.Terminal console =
        TerminalBuilder.builder().system(true).dumb(true).build()) {
      converse(console, history());
    } catch (IOException e) {
      throw InputException.cannot("use", "the terminal", e);
    }
  }

  void converse(org.jline.terminal.Terminal console, Optional<Path> history) {
    LineReader reader =
        LineReaderBuilder.builder()
            .terminal(console)
            .parser(SqlPrompt::parse)
            .completer(new SqlCompleter(session))
            .option(LineReader.Option.DISABLE_EVENT_EXPANSION, true)
            .option(LineReader.Option.CASE_INSENSITIVE, true)
            .variable(LineReader.SECONDARY_PROMPT_PATTERN, "...> ")
            .build();
    history.ifPresent(file -> reader.setVariable(LineReader.HISTORY_FILE, file));
    while (!shell.hasQuit()) {
      try {
        String text = reader.readLine("sql> ");
        try (Cancellation cancellation = new Cancellation(session)) {
          console.handle(Signal.INT, signal -> cancellation.cancel());
          answer(text, cancellation);
        }
      } catch (UserInterruptException e) {
        // Ctrl-C drops what was typed.
      } catch (EndOfFileException e) {
        return;
      }
    }
  }

  private static ParsedLine parse(String text, int cursor, Parser.ParseContext context) {
    if (context == Parser.ParseContext.ACCEPT_LINE
        && !text.matches(BARE_COMMAND)
        && !new Script(text, 1).isComplete()) {
      throw new EOFError(-1, -1, "the statement has no semicolon yet");
    }
    return new SqlCompleter.Typing(text, Math.min(cursor, text.length()));
  }

  private void answer(String text, Cancellation cancellation) {
    String meant =
        !text.matches(BARE_COMMAND) ? text : text.matches("(?is).*help.*") ? ".help" : ".quit";
    try {
      session.refresh();
      for (Statement statement : new Script(meant, 1).statements()) {
        if (!shell.hasQuit() && !cancellation.isCancelled()) {
          shell.execute(statement);
        }
      }
    } catch (RuntimeException | StackOverflowError e) {
      if (cancellation.isCancelled()) {
        terminal.note("cancelled");
      } else {
        boolean explained = e instanceof InputException || e instanceof UncheckedIOException;
        terminal.error(explained ? String.valueOf(e.getMessage()) : e.toString());
      }
    }
  }

  private Optional<Path> history() {
    String state = System.getenv().getOrDefault("XDG_STATE_HOME", "");
    Path folder =
        (state.isEmpty() ? SqlShell.home().resolve(".local/state") : Path.of(state))
            .resolve("skewlab");
    Path file = folder.resolve("sql-history");
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      if (Files.isWritable(Files.exists(file) ? file : folder)) {
        return Optional.of(file);
      }
      throw new IOException("permission denied");
    } catch (IOException e) {
      terminal.warn(String.valueOf(InputException.cannot("keep history in", file, e).getMessage()));
      return Optional.empty();
    }
  }
}
