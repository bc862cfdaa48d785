package dev.tendril.cli;

import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(name = "undefine", description = "Drop a derived key.")
final class UndefineCommand extends DatabaseCommand {
  @Parameters(paramLabel = "NAME", description = "The key.")
  String name;

  @Override
  void run(Session session, Output output) {
    session.refuseTransaction("undefine");
    boolean changed = session.client().undefine(name);
    output.answer(
        Map.of("changed", changed),
        changed ? "Dropped '" + name + "'." : "'" + name + "' is not a derived key.");
  }
}
