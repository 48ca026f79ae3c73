package org.skewlab.jobs.cli;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.skewlab.input.SourceText;
import org.skewlab.jobs.regression.Rules;
import org.skewlab.jobs.yaml.YamlFile;
import picocli.CommandLine.Option;

/** The {@code --rules} option. */
final class RulesOption {
  @Option(
      names = "--rules",
      paramLabel = "FILE",
      description = "A YAML file that changes the default rules of what is worse.")
  @Nullable Path file;

  Rules read(Terminal terminal) {
    if (file == null) {
      return Rules.defaults();
    }
    byte[] bytes = SourceText.bytesOf(file, YamlFile.SIZE_LIMIT);
    return Rules.withOverrides(
        SourceText.decode(file.toString(), bytes, YamlFile.SIZE_LIMIT, terminal::warn));
  }

  /** The option as a command that is run from any folder must repeat it. */
  String repeated() {
    return file == null ? "" : " --rules " + Terminal.shell(file.toAbsolutePath().toString());
  }
}
