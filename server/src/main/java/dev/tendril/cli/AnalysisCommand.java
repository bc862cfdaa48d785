package dev.tendril.cli;

import com.google.common.base.Joiner;
import dev.tendril.client.GraphQuery;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The commands on the whole graph: the links under the keys, and the records that have one. */
abstract class AnalysisCommand extends GraphCommand {
  private static final String TOP_HELP = "List the highest N (default: 10).";

  @Command(name = "components", description = "Count the groups of records that links join.")
  static final class Components extends AnalysisCommand {
    @Option(names = "--strong", description = "Groups whose records all reach each other.")
    boolean strong;

    @Option(
        names = "--members",
        description = "Also give each group's size and records, largest first.")
    boolean members;

    @Option(
        names = {"--top", "--limit"},
        paramLabel = "N",
        converter = Count.class,
        description = "As --members, for the largest N only.")
    @Nullable Integer top;

    @Override
    void answer(Session session, Output output) {
      int listed = top != null ? top : members ? Integer.MAX_VALUE : 0;
      GraphQuery.Components found = graph(session).components(strong, listed);
      List<List<Object>> groups = labelEach(found.members(), session);
      int largest = found.sizes().isEmpty() ? 0 : found.sizes().get(0);
      Map<String, Object> data = new LinkedHashMap<>(Map.of("count", found.sizes().size()));
      data.put("largest", largest);
      if (listed > 0) {
        data.put("sizes", found.sizes().subList(0, groups.size()));
        data.put("members", groups);
      }
      output.answer(
          data,
          () -> {
            output.line(
                "%,d components; the largest has %,d records."
                    .formatted(found.sizes().size(), largest));
            groups.forEach(
                group -> output.line("%,d: %s".formatted(group.size(), joined(group, ", "))));
          });
    }
  }

  @Command(name = "rank", description = "List the records with the highest PageRank.")
  static final class Rank extends AnalysisCommand {
    @Option(
        names = {"--top", "--limit"},
        paramLabel = "N",
        converter = Count.class,
        description = TOP_HELP)
    int top = 10;

    @Option(names = "--damping", paramLabel = "D", description = "From 0 to 1 (default: 0.85).")
    @Nullable Double damping;

    @Option(
        names = "--iterations",
        paramLabel = "N",
        converter = Count.class,
        description = "Stop after N (default: when it converges).")
    @Nullable Integer iterations;

    @Override
    void answer(Session session, Output output) {
      GraphQuery query = damping == null ? graph(session) : graph(session).damping(damping);
      var rows =
          rows(
              (iterations == null ? query : query.iterations(iterations)).rank(top),
              "score",
              session);
      output.answer(rows, () -> printRows(rows, "score", output));
    }
  }

  @Command(
      name = "degrees",
      description = "Summarize how many links records have, and list the highest.")
  static final class Degrees extends AnalysisCommand {
    @Option(
        names = "--direction",
        paramLabel = "out|in|both",
        description = "Which links to count (default: out).")
    GraphQuery.Direction direction = GraphQuery.Direction.OUT;

    @Option(
        names = {"--top", "--limit"},
        paramLabel = "N",
        converter = Count.class,
        description = TOP_HELP)
    int top = 10;

    @Override
    void answer(Session session, Output output) {
      GraphQuery.Degrees found = graph(session).direction(direction).degrees(top);
      SortedMap<Integer, Integer> histogram = found.histogram();
      long records = histogram.values().stream().mapToLong(Integer::longValue).sum();
      long total =
          histogram.entrySet().stream()
              .mapToLong(each -> (long) each.getKey() * each.getValue())
              .sum();
      Map<String, Object> data = new LinkedHashMap<>(Map.of("records", records));
      data.put("min", percentile(histogram, records, 0));
      data.put("median", percentile(histogram, records, 50));
      data.put("mean", number((double) total / Math.max(1, records)));
      data.put("p99", percentile(histogram, records, 99));
      data.put("max", percentile(histogram, records, 100));
      String summary = Joiner.on(", ").withKeyValueSeparator(' ').join(data);
      var rows = rows(found.top(), "degree", session);
      data.put("top", rows);
      output.answer(
          data,
          () -> {
            output.line(summary);
            printRows(rows, "degree", output);
          });
    }

    /** The least degree that this share of the records does not exceed. */
    private static int percentile(
        SortedMap<Integer, Integer> histogram, long records, int percent) {
      long seen = 0;
      for (Map.Entry<Integer, Integer> each : histogram.entrySet()) {
        seen += each.getValue();
        if (seen * 100 >= records * percent) {
          return each.getKey();
        }
      }
      return 0;
    }
  }

  @Command(
      name = "order",
      description = "List records in topological order: each before what it links to.")
  static final class Order extends AnalysisCommand {
    @Option(
        names = "--direction",
        paramLabel = "out|in",
        description = "With in, what is linked to comes first, as in a build.")
    GraphQuery.Direction direction = GraphQuery.Direction.OUT;

    @Override
    void answer(Session session, Output output) {
      answerRecords(
          graph(session).direction(direction).topologicalOrder(), "No links.", session, output);
    }
  }

  @Command(name = "cycle", description = "Find a cycle, if there is one.")
  static final class Cycle extends AnalysisCommand {
    @Override
    void answer(Session session, Output output) {
      List<Object> cycle = show.labels(graph(session).cycle(), session, at);
      output.answer(cycle, cycle.isEmpty() ? "No cycle." : joined(cycle, " -> "));
    }
  }
}
