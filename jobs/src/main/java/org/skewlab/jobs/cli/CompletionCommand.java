package org.skewlab.jobs.cli;

import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    description = "Prints a script that gives Bash and zsh tab completion.",
    footer = {
      "",
      "For this shell:   source <(skewlab completion)",
      "For every shell:  skewlab completion > ~/.skewlab-completion",
      "and in ~/.bashrc or ~/.zshrc:  source ~/.skewlab-completion"
    },
    sortOptions = false)
final class CompletionCommand implements Runnable {
  @Spec CommandSpec spec = CommandSpec.create();
  @Mixin PluginOption plugins = new PluginOption();

  private final Terminal terminal;

  CompletionCommand(Terminal terminal) {
    this.terminal = terminal;
  }

  @Override
  public void run() {
    terminal.out().print(CompletionScript.of(spec.root(), plugins.methods()));
  }
}
