package dev.tendril.cli;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Command;

@Command(name = "stats", description = "Count records, links and the index's memory.")
final class StatsCommand extends DatabaseCommand {
  @Override
  void run(Session session, Output output) {
    Map<String, Long> all = session.client().stats();
    Map<String, Long> counts = new LinkedHashMap<>();
    List.of("records", "links", "indexBytes").forEach(name -> counts.put(name, all.get(name)));
    counts.putAll(all);
    List<List<String>> rows =
        counts.entrySet().stream()
            .map(count -> List.of(count.getKey(), "%,d".formatted(count.getValue())))
            .toList();
    output.answer(counts, () -> output.table(List.of("COUNT", "VALUE"), rows, ""));
  }
}
