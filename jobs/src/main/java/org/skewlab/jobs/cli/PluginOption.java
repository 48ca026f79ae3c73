package org.skewlab.jobs.cli;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.skewlab.jobs.trial.Methods;
import picocli.CommandLine.Option;

/** The {@code --plugin} option. */
final class PluginOption {
  @Option(
      names = "--plugin",
      paramLabel = "JAR",
      description = "A jar of your own methods; may be repeated.")
  List<Path> jars = new ArrayList<>();

  Methods methods() {
    return Methods.with(jars);
  }
}
