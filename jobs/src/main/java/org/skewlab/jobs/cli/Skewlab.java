package org.skewlab.jobs.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import org.skewlab.input.InputException;
import org.skewlab.input.Spelling;
import org.skewlab.jobs.run.RunFailure;
import org.skewlab.jobs.trial.Build;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code skewlab} command, and the main class for {@code spark-submit}. */
@Command(
    name = "skewlab",
    description = "Runs clock skew scheduling experiments, and keeps their results in Parquet.",
    synopsisSubcommandLabel = "COMMAND",
    footer = {
      "",
      "Exit codes: 0 done; 1 a trial failed, or a regression; 2 bad usage or input.",
      "Start with: skewlab run configs/quickstart.yaml"
    })
public final class Skewlab implements Callable<Integer> {
  static final int DONE = 0;
  static final int FAILED = 1;
  static final int BAD_INPUT = 2;

  private static final List<String> COMMANDS =
      List.of(
          "run",
          "solve",
          "sql",
          "report",
          "compare",
          "papers",
          "runs",
          "replay",
          "methods",
          "data",
          "schema",
          "completion");

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Shows this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      description = "Shows the version and the code's fingerprint.")
  boolean version;

  private final Terminal terminal;

  private Skewlab(Terminal terminal) {
    this.terminal = terminal;
  }

  public static void main(String[] arguments) {
    // Looking for features that no command uses would take a tenth of a short `solve`.
    System.setProperty("picocli.converters.excludes", "java.sql.*,java.time.*");
    System.setProperty("picocli.disable.closures", "true");
    // Programs read the output, so numbers have the same digits everywhere.
    Locale.setDefault(Locale.Category.FORMAT, Locale.ROOT);
    StandardOutput out = new StandardOutput();
    Terminal terminal = new Terminal(writer(out), writer(new FileOutputStream(FileDescriptor.err)));
    int code = execute(terminal, arguments);
    if (out.loss().isPresent()) {
      terminal.error("cannot write the output: " + out.loss().get());
      terminal.err().flush();
      code = Math.max(code, FAILED);
    }
    // YARN takes any call of System.exit for a failure.
    if (code != DONE) {
      System.exit(code);
    }
  }

  private static PrintWriter writer(OutputStream stream) {
    return new PrintWriter(new BufferedWriter(new OutputStreamWriter(stream, UTF_8)));
  }

  static int execute(Terminal terminal, String... arguments) {
    CommandLine line = new CommandLine(new Skewlab(terminal));
    // Modelling a command takes reflection, so only the one that is named is modelled.
    String named = arguments.length > 0 ? arguments[0] : "";
    if (!named.isEmpty() && !named.startsWith("-") && !COMMANDS.contains(named)) {
      terminal.error(Spelling.unknown("command", named, COMMANDS));
      terminal.note("See `skewlab --help`, or `skewlab COMMAND --help`.");
      return BAD_INPUT;
    }
    boolean needsAll = !COMMANDS.contains(named) || named.equals("completion");
    for (String name : needsAll ? COMMANDS : List.of(named)) {
      line.addSubcommand(name, command(name, terminal));
    }
    line.setOut(terminal.out())
        .setErr(terminal.err())
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true);
    // Help then shows `--store URI`. This follows parsing, so `--store=URI` works too.
    line.setExecutionStrategy(
        parsed -> {
          line.setSeparator(" ");
          parsed
              .asCommandLineList()
              .forEach(command -> command.getCommandSpec().usageMessage().abbreviateSynopsis(true));
          return new CommandLine.RunLast().execute(parsed);
        });
    line.setParameterExceptionHandler((failure, all) -> misuse(failure, terminal));
    line.setExecutionExceptionHandler((failure, command, parsed) -> explain(failure, terminal));
    try {
      return line.execute(arguments);
    } catch (OutOfMemoryError e) {
      terminal.error("out of memory; give Java more, as in SKEWLAB_OPTS=-Xmx8g");
      return FAILED;
    } finally {
      terminal.out().flush();
      terminal.err().flush();
    }
  }

  private static Object command(String name, Terminal terminal) {
    return switch (name) {
      case "run" -> new RunCommand(terminal);
      case "solve" -> new SolveCommand(terminal);
      // A query may start with a comment, which looks like an option.
      case "sql" ->
          new CommandLine(new SqlCommand(terminal)).setUnmatchedOptionsArePositionalParams(true);
      case "report" -> new ReportCommand(terminal);
      case "compare" -> new CompareCommand(terminal);
      case "papers" -> new PapersCommand(terminal);
      case "runs" -> new RunsCommand(terminal);
      case "replay" -> new ReplayCommand(terminal);
      case "methods" -> new MethodsCommand(terminal);
      case "schema" -> new SchemaCommand(terminal);
      case "completion" -> new CompletionCommand(terminal);
      default ->
          new CommandLine(new DataCommand(terminal))
              .addSubcommand("generate", new GenerateCommand(terminal));
    };
  }

  @Override
  public Integer call() {
    if (version) {
      terminal.out().println("skewlab " + Build.version() + " (build " + Build.fingerprint() + ")");
      return DONE;
    }
    execute(new Terminal(terminal.err(), terminal.err()), "--help");
    return BAD_INPUT;
  }

  private static int misuse(ParameterException failure, Terminal terminal) {
    terminal.error(String.valueOf(failure.getMessage()));
    UnmatchedArgumentException.printSuggestions(failure, terminal.err());
    CommandLine command = failure.getCommandLine();
    command.getCommandSpec().usageMessage().abbreviateSynopsis(true);
    terminal.note("Usage: " + command.getHelp().synopsis(0).strip());
    terminal.note("See `" + command.getCommandSpec().qualifiedName() + " --help`.");
    return BAD_INPUT;
  }

  private static int explain(Exception failure, Terminal terminal) throws Exception {
    boolean badInput = failure instanceof InputException || failure instanceof InvalidPathException;
    if (badInput || failure instanceof RunFailure) {
      terminal.error(String.valueOf(failure.getMessage()));
    } else if (failure instanceof UncheckedIOException) {
      terminal.error("cannot use the store: " + failure.getMessage());
    } else {
      throw failure;
    }
    return badInput ? BAD_INPUT : FAILED;
  }
}
