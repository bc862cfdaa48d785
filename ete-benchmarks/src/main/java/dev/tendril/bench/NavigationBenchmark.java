package dev.tendril.bench;

import dev.tendril.query.Condition;
import dev.tendril.query.KeyPath;
import dev.tendril.query.Operator;
import dev.tendril.query.Query;
import dev.tendril.query.Strategy;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Value;
import dev.tendril.storage.Write;
import java.io.IOException;
import java.util.Arrays;

/** A selective condition two links away, by the planner's choice and by walking forward. */
final class NavigationBenchmark {
  private static final String PLANNED = "As planned";
  private static final String FORWARD = "Forward from every record";

  private NavigationBenchmark() {}

  static void run(Bench bench) throws IOException {
    Workload graph = bench.graph;
    try (Database database = Database.open(bench.scratchCopy(), Bench.options())) {
      Environment records = database.environment(Database.DEFAULT_ENVIRONMENT);
      Bench.writeAll(
          records, graph.records(), i -> Write.add(graph.ids[i], "name", name(graph.ids[i])));
      database.upkeep().mergeSegments();
      // Forward takes seconds, so it runs once, on a query that has an answer.
      long[] queries = graph.queries(bench.scaled(20_000) + 20);
      long one =
          Arrays.stream(queries)
              .filter(id -> find(records, id, Strategy.AUTO) != 0)
              .findFirst()
              .orElse(queries[0]);
      Figures times = new Race(queries).add(PLANNED, id -> find(records, id, Strategy.AUTO)).run();
      long start = System.nanoTime();
      long forward = find(records, one, Strategy.FORWARD);
      times.put(FORWARD, (double) (System.nanoTime() - start));
      if (forward != find(records, one, Strategy.AUTO)) {
        throw new IllegalStateException("the two directions disagree on " + one);
      }
      bench.report.times("find `a.b.name = x`", times);
      bench.report.atLeast(
          "", "two-hop find: times faster than forward", times.ratio(FORWARD, PLANNED), 100);
    }
  }

  private static long find(Environment records, long id, Strategy strategy) {
    Condition condition = Condition.Clause.of(KeyPath.parse("a.b.name"), Operator.EQUALS, name(id));
    return records.read(
        view ->
            new Query(view)
                .find(condition, strategy).stream()
                    .mapToLong(found -> Checksum.of("a", found))
                    .sum());
  }

  private static Value name(long id) {
    return Value.of("record " + id);
  }
}
