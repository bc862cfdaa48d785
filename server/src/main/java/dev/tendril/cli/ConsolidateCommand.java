package dev.tendril.cli;

import dev.tendril.text.RecordName;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Parameters;

@Command(
    name = "consolidate",
    description = "Merge records into the first, with the links to them.")
final class ConsolidateCommand extends DatabaseCommand {
  @Parameters(arity = "2..*", paramLabel = "REC", description = RecordName.HELP)
  List<RecordName> records;

  @Override
  void run(Session session, Output output) {
    List<Long> ids = records.stream().map(name -> session.resolve(name, new AtOption())).toList();
    if (!session.records().consolidate(ids)) {
      throw new IllegalArgumentException(
          "nothing was merged: give different records that do not link to each other,"
              + " and that no record links to twice under one key");
    }
    output.answer(Map.of("record", ids.get(0)), "Merged into " + ids.get(0) + ".");
  }
}
