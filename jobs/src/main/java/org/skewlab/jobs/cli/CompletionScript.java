package org.skewlab.jobs.cli;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.skewlab.input.InputException;
import org.skewlab.jobs.papers.Catalogue;
import org.skewlab.jobs.papers.Paper;
import org.skewlab.jobs.store.RunRecord;
import org.skewlab.jobs.suite.Manifest;
import org.skewlab.jobs.sweep.NamedValues;
import org.skewlab.jobs.trial.Bundled;
import org.skewlab.jobs.trial.Flow;
import org.skewlab.jobs.trial.KnownMethod;
import org.skewlab.jobs.trial.Methods;
import org.skewlab.method.DeclaredParameter;
import picocli.CommandLine.Model.ArgSpec;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/**
 * Fills the table of {@code completion.sh} from the commands' and the methods' declarations, so
 * that completing a word starts no JVM. picocli's own generator cannot complete part of a word, as
 * a flow and {@code KEY=VALUE} need.
 */
final class CompletionScript {
  private final StringBuilder table = new StringBuilder();
  private final String methodNames;

  private CompletionScript(Methods methods) {
    methodNames = words(methods.all().stream().map(known -> known.method().name()));
  }

  static String of(CommandSpec root, Methods methods) {
    CompletionScript script = new CompletionScript(methods);
    script.addCommand(root);
    script.add("methods", script.methodNames);
    script.addParameters("keys", Flow.sharedParameters());
    for (KnownMethod<?> known : methods.all()) {
      script.addParameters("keys " + known.method().name(), known.parameters());
    }
    return Bundled.text(CompletionScript.class, "completion.sh")
        .replace("    # TABLE\n", script.table);
  }

  private void addCommand(CommandSpec command) {
    String at = command.qualifiedName() + " ";
    List<OptionSpec> options = command.options().stream().filter(one -> !one.hidden()).toList();
    add(at + "options", words(options.stream().map(OptionSpec::longestName)));
    for (OptionSpec option : options) {
      if (option.arity().max() > 0) {
        Arrays.stream(option.names()).forEach(name -> add(at + name, valuesOf(option)));
      }
    }
    for (PositionalParamSpec word : command.positionalParameters()) {
      add(at + (word.isMultiValue() ? "rest" : word.index().min()), valuesOf(word));
    }
    if (!command.subcommands().isEmpty()) {
      add(at + 0, words(command.subcommands().keySet().stream()));
      command.subcommands().values().forEach(line -> addCommand(line.getCommandSpec()));
    }
  }

  /** An argument's candidates if it declares any, or else what its label or its type stands for. */
  private String valuesOf(ArgSpec argument) {
    if (argument.completionCandidates() != null) {
      Stream<String> names =
          StreamSupport.stream(argument.completionCandidates().spliterator(), false);
      return words(
          argument.typeInfo().isEnum() ? names.map(name -> name.toLowerCase(Locale.ROOT)) : names);
    }
    String label = argument.paramLabel();
    return switch (label) {
      case "FILE", "CONFIG", "CIRCUIT" -> "@files";
      case "DIR", "DIR|URL", "URI" -> "@folders";
      case "FLOW" -> "@flow";
      case "KEY=VALUE" -> "@setting";
      case "METHOD" -> methodNames;
      case "SUITE" -> words(Manifest.builtIn().suites().stream().map(Manifest.Suite::name));
      case "PAPER" -> papers();
      case "RUN", "BASE", "CANDIDATE" -> RunRecord.LATEST;
      default -> {
        if (label.matches("[a-z-]+(\\|[a-z-]+)+")) {
          yield label.replace('|', ' ');
        }
        yield argument.auxiliaryTypes()[0] == Path.class ? "@files" : "";
      }
    };
  }

  /** A bare jar comes without the papers, and has none to offer. */
  private static String papers() {
    try {
      return words(Catalogue.installed(warning -> {}).papers().stream().map(Paper::name));
    } catch (InputException e) {
      return "";
    }
  }

  private void addParameters(String place, List<DeclaredParameter> parameters) {
    add(place, words(parameters.stream().map(parameter -> parameter.key() + "=")));
    for (DeclaredParameter parameter : parameters) {
      String kind =
          switch (parameter.key()) {
            case Flow.LIBRARIES -> "@list ";
            case Flow.UNIT_LIBRARY -> "@files ";
            default -> "";
          };
      List<String> values = NamedValues.of(parameter);
      if (!values.isEmpty()) {
        add("values " + parameter.key(), kind + words(values.stream()));
      }
    }
  }

  private void add(String place, String found) {
    table.append("    %s) found=%s ;;\n".formatted(Terminal.shell(place), Terminal.shell(found)));
  }

  private static String words(Stream<String> words) {
    return words.collect(Collectors.joining(" "));
  }
}
