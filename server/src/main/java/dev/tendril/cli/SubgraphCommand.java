package dev.tendril.cli;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import dev.tendril.client.Entry;
import dev.tendril.client.GraphQuery.Edge;
import dev.tendril.client.GraphQuery.Subgraph;
import dev.tendril.client.Link;
import dev.tendril.exporter.ExportFormat;
import dev.tendril.text.Literals;
import dev.tendril.text.RecordName;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "subgraph",
    description = "Show the records within --depth hops (default: 1), and all links among them.")
final class SubgraphCommand extends GraphCommand {
  private static final int RECORDS_PER_CALL = 2000;

  @Parameters(paramLabel = "REC", description = RecordName.HELP)
  RecordName record;

  @Option(
      names = {"--output", "--export"},
      paramLabel = "FILE",
      description = "Export it, with the records' values, as 'export' would.")
  @Nullable String file;

  @Option(
      names = "--format",
      paramLabel = "F",
      description = "jsonl, csv, graphml or dot; with no --output, to standard output.")
  @Nullable ExportFormat format;

  @Mixin Walk walk;

  @Override
  void answer(Session session, Output output) throws IOException {
    ExportFile target =
        file == null && format == null ? null : ExportFile.of(file == null ? "-" : file, format);
    if (target != null && at.time == null && !session.inTransaction()) {
      // The values are fetched by further calls, which must see the same moment.
      at.time = session.client().now();
    }
    Subgraph found = walk.applyTo(graph(session).maxHops(1)).subgraph(session.resolve(record, at));
    if (target != null) {
      target.including(found.records()).write(entries(found, session), output, this::notice);
      return;
    }
    List<Object> labels = show.labels(found.records(), session, at);
    LongFunction<Object> label = id -> labels.get(Collections.binarySearch(found.records(), id));
    List<List<Object>> links =
        found.links().stream()
            .map(
                link -> List.of(label.apply(link.source()), link.key(), label.apply(link.target())))
            .toList();
    output.answer(
        ImmutableMap.of("records", labels, "links", links),
        () -> {
          output.table(
              List.of("FROM", "KEY", "TO"),
              links.stream().map(link -> link.stream().map(Literals::format).toList()).toList(),
              "No links.");
          output.line("%,d records and %,d links.".formatted(labels.size(), links.size()));
        });
  }

  private List<Entry> entries(Subgraph found, Session session) {
    Set<Edge> links = Set.copyOf(found.links());
    return Lists.partition(found.records(), RECORDS_PER_CALL).stream()
        .flatMap(some -> session.records().export(some, at.values()).stream())
        .filter(
            entry ->
                !(entry.value() instanceof Link link)
                    || links.contains(new Edge(entry.record(), entry.key(), link.target())))
        .toList();
  }
}
