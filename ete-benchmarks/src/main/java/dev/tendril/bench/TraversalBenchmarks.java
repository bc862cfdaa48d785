package dev.tendril.bench;

import dev.tendril.graph.Analysis;
import dev.tendril.graph.Ancestry;
import dev.tendril.graph.Budget;
import dev.tendril.graph.Direction;
import dev.tendril.graph.GraphBuilder;
import dev.tendril.graph.GraphSnapshot;
import dev.tendril.graph.IndexProbe;
import dev.tendril.graph.Lineage;
import dev.tendril.graph.Scores;
import dev.tendril.graph.Traversal;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.zip.GZIPInputStream;

/** Targets 10, 11 and 12: searches, ranks and ancestry. */
final class TraversalBenchmarks {
  private static final String TENDRIL = "Tendril";
  private static final String PACKED = "Packed arrays";
  private static final String NEO4J = "Neo4j embedded";
  private static final String SEARCH = "Our breadth-first search";
  private static final int ITERATIONS = 20;

  private TraversalBenchmarks() {}

  static void wholeGraph(Bench bench) {
    PackedArrays packed = new PackedArrays(bench.graph, Direction.OUT);
    try (GraphSnapshot snapshot = bench.graph.index().snapshot()) {
      Figures search =
          new Race(bench.graph.queries(3))
              .add(TENDRIL, start -> sumOfDepths(new Traversal(snapshot).reach(start)))
              .add(PACKED, packed::sumOfDepths)
              .run();
      bench.report.times("Full breadth-first search", search);
      bench.report.atMost(
          10, "breadth-first search ÷ packed arrays", search.ratio(TENDRIL, PACKED), 1.2);
      Figures rank =
          new Race(0)
              .add(
                  TENDRIL,
                  unused ->
                      Math.round(
                          1e9
                              * new Analysis(snapshot, List.of(), new Budget())
                                  .pageRank(0.85, ITERATIONS)
                                  .highest(1)
                                  .value(0)))
              .add(PACKED, unused -> Math.round(1e9 * packed.highestRank(0.85, ITERATIONS)))
              .run();
      bench.report.times("PageRank, 20 iterations", rank);
      bench.report.atMost(10, "PageRank ÷ packed arrays", rank.ratio(TENDRIL, PACKED), 1.2);
    }
  }

  static void shortestPath(Bench bench) throws IOException {
    int count = bench.scaled(500);
    long[] ends = bench.graph.queries(2 * count);
    try (Database database = Database.open(bench.scratchCopy(), Bench.options());
        Peers.Embedded neo4j =
            bench.peers == null ? null : bench.peers.neo4j(bench.graph, bench.folder("neo4j"))) {
      Environment records = database.environment(Database.DEFAULT_ENVIRONMENT);
      Race race =
          new Race(LongStream.range(0, count).toArray())
              .add(
                  TENDRIL,
                  i ->
                      records.read(
                          view ->
                              view
                                  .graph(new Budget())
                                  .traversal()
                                  .path(ends[(int) i], ends[count + (int) i])
                                  .take(1)
                                  .stream()
                                  .mapToLong(path -> path.length)
                                  .sum()));
      if (neo4j != null) {
        race.add(NEO4J, i -> neo4j.recordsOnShortestPath(ends[(int) i], ends[count + (int) i]));
      }
      Figures times = race.run();
      bench.report.times("Shortest path between random records", times);
      if (neo4j != null) {
        bench.report.atLeast(
            11, "shortest path: times faster than Neo4j", times.ratio(NEO4J, TENDRIL), 20);
      }
    }
  }

  static void ancestry(Bench bench) throws IOException {
    String data = System.getenv("TENDRIL_TEST_DATA");
    if (data == null) {
      bench.report.line("\nTarget 12 is skipped: TENDRIL_TEST_DATA is not set.");
      return;
    }
    List<long[]> pairs =
        Files.readAllLines(Path.of(data, "commit-dag", "ancestry.tsv")).stream()
            .limit(bench.scaled(500))
            .map(line -> hashes(line.substring(0, line.lastIndexOf('\t'))))
            .toList();
    try (GraphSnapshot commits =
        readCommits(Path.of(data, "commit-dag", "parents.txt.gz")).build(0).snapshot()) {
      Lineage lineage = new Lineage("parent", commits);
      // Nothing may be taken beyond the buffers that the thread reuses.
      Ancestry ancestry = Ancestry.of(lineage, commits, 0, new Budget(Budget.DEFAULT_TIME, 0));
      Figures times =
          new Race(LongStream.range(0, pairs.size()).toArray())
              .add(
                  TENDRIL,
                  i -> ancestry.isAncestor(pairs.get((int) i)[0], pairs.get((int) i)[1]) ? i : 0)
              .add(
                  SEARCH,
                  i ->
                      IndexProbe.reaches(commits, pairs.get((int) i)[1], pairs.get((int) i)[0])
                          ? i
                          : 0)
              .run();
      bench.report.times("isAncestor on git's history", times);
      bench.report.atLeast(
          12, "ancestry: times faster than breadth-first", times.ratio(SEARCH, TENDRIL), 10);
      int copies = 100;
      double scratch =
          Bench.heapOf(
                  () ->
                      IntStream.range(0, copies)
                          .mapToObj(i -> IndexProbe.ancestryBuffers())
                          .toList())
              / 1024.0
              / copies;
      bench.report.atMost(12, "ancestry: KB of scratch memory", scratch, 64);
    }
  }

  private static GraphBuilder readCommits(Path file) throws IOException {
    GraphBuilder builder = new GraphBuilder();
    try (BufferedReader lines =
        new BufferedReader(
            new InputStreamReader(
                new GZIPInputStream(Files.newInputStream(file)), StandardCharsets.UTF_8))) {
      lines
          .lines()
          .map(TraversalBenchmarks::hashes)
          .forEach(
              ids ->
                  Arrays.stream(ids)
                      .skip(1)
                      .forEach(parent -> builder.add("parent", ids[0], parent)));
    }
    return builder;
  }

  private static long[] hashes(String line) {
    return Arrays.stream(line.split("\\s", -1))
        .mapToLong(hash -> Long.parseLong(hash, 16))
        .toArray();
  }

  private static long sumOfDepths(Scores reached) {
    long sum = 0;
    for (int i = 0; i < reached.size(); i++) {
      sum += reached.record(i) * (long) reached.value(i);
    }
    return sum;
  }
}
