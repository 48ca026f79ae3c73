package org.skewlab.jobs.cli;

import java.io.PrintWriter;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.skewlab.jobs.trial.Flow;
import org.skewlab.jobs.trial.KnownMethod;
import org.skewlab.jobs.trial.MethodTerms;
import org.skewlab.jobs.trial.Methods;
import org.skewlab.method.DeclaredParameter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    description = "Lists the methods, or describes one's needs, parameters and metrics.",
    sortOptions = false)
final class MethodsCommand implements Callable<Integer> {
  @Parameters(
      arity = "0..1",
      paramLabel = "METHOD",
      description = "The method to describe (default: list them all).")
  @Nullable String name;

  @Option(names = "--markdown", description = "Prints the tables in Markdown.")
  boolean markdown;

  @Mixin PluginOption plugins = new PluginOption();

  private final Terminal terminal;

  MethodsCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public Integer call() {
    Methods methods = plugins.methods();
    PrintWriter out = terminal.out();
    if (name == null) {
      TextTable table = new TextTable("method", "does");
      methods
          .all()
          .forEach(known -> table.add(code(known.method().name()), known.method().summary()));
      print(table);
      out.println("Every flow takes these parameters:\n");
      printParameters(Flow.sharedParameters());
      return Skewlab.DONE;
    }
    KnownMethod<?> known = methods.named(name);
    out.println(known.method().summary() + "\n");
    if (!markdown) {
      out.println(String.join("\n", MethodTerms.describe(known.method())) + "\n");
    }
    printParameters(known.parameters());
    TextTable metrics = new TextTable("metric", "meaning");
    known
        .method()
        .metrics()
        .forEach(
            (metric, meaning) -> metrics.add(code(known.method().name() + "." + metric), meaning));
    if (!known.method().metrics().isEmpty()) {
      print(metrics);
    }
    return Skewlab.DONE;
  }

  private void printParameters(List<DeclaredParameter> parameters) {
    if (markdown) {
      TextTable table = new TextTable("parameter", "default", "values", "meaning");
      parameters.forEach(
          parameter ->
              table.add(
                  code(parameter.key()),
                  code(parameter.byDefault()),
                  parameter.range(),
                  parameter.meaning()));
      print(table);
      return;
    }
    for (DeclaredParameter parameter : parameters) {
      terminal
          .out()
          .println(
              parameter.key()
                  + " = "
                  + parameter.byDefault()
                  + "\n    "
                  + parameter.meaning()
                  + "\n    Takes "
                  + parameter.range()
                  + ".");
    }
    terminal.out().println();
  }

  private String code(String word) {
    return markdown ? "`" + word + "`" : word;
  }

  private void print(TextTable table) {
    if (markdown) {
      terminal.out().print(table.markdown());
    } else {
      table.print(terminal.out());
    }
    terminal.out().println();
  }
}
