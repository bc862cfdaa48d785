package dev.tendril.bench;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Page;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.StoreProbe;
import dev.tendril.storage.Write;
import java.io.IOException;

/** Targets 1, 7 and 8: reading a database in this process. */
final class ReadBenchmarks {
  private static final String TENDRIL = "Tendril";
  private static final String NESTED = "Nested maps";
  private static final String NEO4J = "Neo4j embedded";
  private static final String SEEK = "Bare RocksDB seek";
  private static final String SCAN = "No index: scan of all records";

  private ReadBenchmarks() {}

  static void traceAndFollows(Bench bench) throws IOException {
    long[] queries = bench.graph.queries(bench.scaled(200_000));
    NestedMaps nested = new NestedMaps(bench.graph);
    try (Database database = Database.open(bench.scratchCopy(), Bench.options());
        StoreProbe store = new StoreProbe(bench.loaded(), Bench.CACHE_BYTES);
        Peers.Embedded neo4j =
            bench.peers == null ? null : bench.peers.neo4j(bench.graph, bench.folder("neo4j"))) {
      Environment records = database.environment(Database.DEFAULT_ENVIRONMENT);
      for (Direction direction : new Direction[] {Direction.IN, Direction.OUT}) {
        String name = direction == Direction.IN ? "trace" : "follows";
        Race race =
            new Race(queries)
                .add(TENDRIL, id -> Checksum.of(records.links(id, direction, Page.ALL)))
                .add("Packed arrays", new PackedArrays(bench.graph, direction)::checksum)
                .add(NESTED, id -> nested.checksum(id, direction));
        if (neo4j != null) {
          race.add(NEO4J, id -> neo4j.checksum(id, direction));
        }
        Figures times = race.run();
        if (times.has(NEO4J)) {
          bench.report.atLeast(
              1, name + ": times faster than Neo4j", times.ratio(NEO4J, TENDRIL), 10);
        }
        bench.report.atLeast(
            1, name + ": times faster than nested maps", times.ratio(NESTED, TENDRIL), 3);
        if (direction == Direction.IN) {
          times.put(SCAN, scanTime(store, records, queries[0]));
          bench.report.atLeast(
              1, "trace: times faster than a scan", times.ratio(SCAN, TENDRIL), 10_000);
        }
        bench.report.times(name + " in process", times);
      }
    }
  }

  static void rebuild(Bench bench) throws IOException {
    try (Database database = Database.open(bench.scratchCopy(), Bench.options());
        StoreProbe store = new StoreProbe(bench.loaded(), Bench.CACHE_BYTES)) {
      Environment records = database.environment(Database.DEFAULT_ENVIRONMENT);
      Figures times =
          new Race(0)
              .add("Rebuild", unused -> StoreProbe.rebuild(records))
              .add("Bare scan of the links", unused -> store.scanLinks())
              .run();
      bench.report.times("Start-up", times);
      bench.report.atMost(
          7, "rebuild ÷ bare scan", times.ratio("Rebuild", "Bare scan of the links"), 3);
    }
    rebuildWithHistory(bench);
  }

  static void pastTrace(Bench bench) throws IOException {
    Workload graph = bench.graph;
    try (Database database = Database.open(bench.scratchCopy(), Bench.options());
        StoreProbe store = new StoreProbe(bench.loaded(), Bench.CACHE_BYTES)) {
      Environment records = database.environment(Database.DEFAULT_ENVIRONMENT);
      long then = database.now();
      // One link in twenty is gone since, so about a third of the answers need the history.
      Bench.writeAll(
          records,
          graph.links() / 20,
          i -> Write.unlink(graph.source(20 * i), graph.key(20 * i), graph.target(20 * i)));
      database.upkeep().mergeSegments();
      Figures times =
          new Race(graph.queries(bench.scaled(50_000)))
              .add(TENDRIL, id -> Checksum.of(records.readAt(then, view -> view.trace(id))))
              .add(
                  SEEK,
                  id -> {
                    Checksum checksum = new Checksum();
                    store.seek(id, checksum);
                    return checksum.sum;
                  })
              .run();
      bench.report.times("trace at a past time", times);
      bench.report.atMost(8, "past trace ÷ bare seek", times.ratio(TENDRIL, SEEK), 3);
    }
  }

  private static double scanTime(StoreProbe store, Environment records, long id) {
    long start = System.nanoTime();
    Checksum checksum = new Checksum();
    store.scanRecords(id, checksum);
    long nanos = System.nanoTime() - start;
    if (checksum.sum != Checksum.of(records.trace(id))) {
      throw new IllegalStateException("the scan and the index disagree on " + id);
    }
    return (double) nanos;
  }

  /** On a small graph, as each link is removed and added again ten times. */
  private static void rebuildWithHistory(Bench bench) throws IOException {
    Workload small = Workload.reference(Math.max(100, bench.graph.records() / 50), false);
    try (Database fresh = Database.open(bench.emptyFolder("fresh"));
        Database aged = Database.open(bench.emptyFolder("aged"))) {
      Environment without = fresh.environment(Database.DEFAULT_ENVIRONMENT);
      Environment with = aged.environment(Database.DEFAULT_ENVIRONMENT);
      Bench.load(fresh, small);
      Bench.load(aged, small);
      for (int round = 0; round < 10; round++) {
        Bench.writeAll(with, small.records(), record -> Write.clear(small.ids[record]));
        Bench.load(aged, small);
      }
      fresh.upkeep().mergeSegments();
      aged.upkeep().mergeSegments();
      Figures times =
          new Race(new long[5])
              .add("No history", unused -> StoreProbe.rebuild(without))
              .add("10× history", unused -> StoreProbe.rebuild(with))
              .run();
      bench.report.times("Rebuild of %,d links".formatted(small.links()), times);
      bench.report.atMost(
          7, "rebuild with 10× history ÷ without", times.ratio("10× history", "No history"), 1);
    }
  }
}
