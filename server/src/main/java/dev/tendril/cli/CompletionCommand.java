package dev.tendril.cli;

import java.util.List;
import picocli.AutoComplete;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "completion",
    description = "Print a script that lets bash and zsh complete commands and flags.",
    footer = "%nLoad it with: source <(tendril completion)")
final class CompletionCommand implements Runnable {
  @Spec CommandSpec spec;

  @Override
  public void run() {
    spec.commandLine()
        .getOut()
        .print(
            AutoComplete.bash("tendril", new TendrilCommand(null, false).commandLine(List.of())));
  }
}
