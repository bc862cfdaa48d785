package dev.tendril.cli;

import dev.tendril.storage.Keys;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(name = "acyclic", description = "Declare that links under a key may never form a cycle.")
final class AcyclicCommand extends DatabaseCommand {
  @Parameters(
      arity = "0..1",
      paramLabel = "KEY",
      description = "Leave it out to list the acyclic keys.")
  @Nullable String key;

  @Option(names = "--drop", description = "Allow cycles again.")
  boolean drop;

  @Override
  boolean writes() {
    return key != null && !drop;
  }

  @Override
  void run(Session session, Output output) {
    if (key == null) {
      List<String> keys = session.client().acyclicKeys();
      output.answer(keys, () -> output.column("KEY", keys, "No key is declared acyclic."));
      return;
    }
    session.refuseTransaction("acyclic");
    Keys.check(key);
    boolean changed = session.client().setAcyclic(key, !drop);
    output.answer(
        Map.of("changed", changed),
        "Links under '%s' may %s cycles.".formatted(key, drop ? "form" : "form no"));
  }
}
