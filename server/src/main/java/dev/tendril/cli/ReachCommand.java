package dev.tendril.cli;

import dev.tendril.text.RecordName;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "reach",
    description = "List everything that a record reaches, nearest first.",
    footer = "%nWith --direction in, this is what breaks if the record goes.")
final class ReachCommand extends GraphCommand {
  @Parameters(paramLabel = "REC", description = RecordName.HELP)
  RecordName record;

  @Option(
      names = "--limit",
      paramLabel = "N",
      converter = Count.class,
      description = "Only the nearest N.")
  int limit = Integer.MAX_VALUE;

  @Mixin Walk walk;

  @Override
  void answer(Session session, Output output) {
    String name = walk.weight == null ? "depth" : "cost";
    var rows =
        rows(walk.applyTo(graph(session)).reach(session.resolve(record, at), limit), name, session);
    output.answer(rows, () -> printRows(rows, name, output));
  }
}
