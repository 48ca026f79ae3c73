package org.skewlab.jobs.cli;

import org.skewlab.jobs.sweep.SweepSchema;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    description = "Prints the JSON Schema of sweep files, for editors.",
    footer = {
      "",
      "Save it as sweep.schema.json, and start a sweep file beside it with:",
      "# yaml-language-server: $schema=sweep.schema.json"
    },
    sortOptions = false)
final class SchemaCommand implements Runnable {
  @Mixin PluginOption plugins = new PluginOption();

  private final Terminal terminal;

  SchemaCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    terminal.out().print(SweepSchema.of(plugins.methods().all()));
  }
}
