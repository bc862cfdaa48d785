package dev.tendril.bench;

import dev.tendril.graph.Budget;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.StoreProbe;
import java.io.IOException;

/** The reference graph and one five times its size, a link at a time. It needs a heap of 10 GB. */
final class ScaleBenchmark {
  private static final int FACTOR = 5;

  private ScaleBenchmark() {}

  static void run(Bench bench) throws IOException {
    Figures small = measure(bench, bench.graph);
    Figures large = measure(bench, Workload.reference(FACTOR * bench.graph.records(), false));
    Figures growth = new Figures();
    small.byName.forEach((name, amount) -> growth.put(name, large.of(name) / amount));
    bench.report.amounts("With " + FACTOR + " times the data", "Ratio", growth);
  }

  private static Figures measure(Bench bench, Workload graph) throws IOException {
    double links = graph.links();
    Figures figures = new Figures();
    try (Database database = Database.open(bench.emptyFolder("scale"))) {
      Environment records = database.environment(Database.DEFAULT_ENVIRONMENT);
      figures.put("Load, ns a link", nanosOf(() -> Bench.load(database, graph)) / links);
      database.upkeep().mergeSegments();
      figures.put("Disk, bytes a link", (double) database.vitals().diskBytes() / links);
      figures.put("Rebuild, ns a link", nanosOf(() -> StoreProbe.rebuild(records)) / links);
      Race trace =
          new Race(graph.queries(bench.scaled(200_000)))
              .add("", id -> Checksum.of(records.trace(id)));
      figures.put("trace, ns", trace.run().of(""));
      Race search =
          new Race(graph.queries(1))
              .add(
                  "",
                  id ->
                      records.read(view -> view.graph(new Budget()).traversal().reach(id).size()));
      figures.put("Full search, ns a link", search.run().of("") / links);
    }
    figures.put("Index, bytes a link", (double) Bench.heapOf(graph::index) / links);
    bench.emptyFolder("scale");
    bench.report.amounts("%,d links".formatted(graph.links()), "", figures);
    return figures;
  }

  private static double nanosOf(Runnable work) {
    long start = System.nanoTime();
    work.run();
    return (double) (System.nanoTime() - start);
  }
}
