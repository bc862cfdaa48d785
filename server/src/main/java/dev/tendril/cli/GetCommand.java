package dev.tendril.cli;

import dev.tendril.client.ReadQuery;
import dev.tendril.text.RecordName;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Parameters;

@Command(name = "get", description = "Show a record's values, oldest first.")
final class GetCommand extends DatabaseCommand {
  @Parameters(index = "0", paramLabel = "REC", description = RecordName.HELP)
  RecordName record;

  @Parameters(
      index = "1..*",
      paramLabel = "KEY",
      description = "Only these keys, or paths such as employer.name.")
  List<String> keys = new ArrayList<>();

  @Mixin AtOption at;
  @Mixin ShowOption show;

  @Override
  void run(Session session, Output output) {
    ReadQuery query = keys.isEmpty() ? at.values() : at.values().keys(keys.toArray(String[]::new));
    Map<String, List<Object>> found = session.records().get(session.resolve(record, at), query);
    Map<String, List<Object>> fields = new LinkedHashMap<>();
    for (String key : keys.isEmpty() ? found.keySet() : keys) {
      List<Object> values = found.get(key);
      if (values != null) {
        fields.put(key, show.withLabels(values, session, at));
      }
    }
    output.answerByKey(fields, "VALUE", "No values.");
  }
}
