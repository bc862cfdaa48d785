package dev.tendril.bench;

import dev.tendril.graph.Direction;
import dev.tendril.graph.GraphBuilder;
import dev.tendril.graph.GraphIndex;
import dev.tendril.graph.GraphSnapshot;
import dev.tendril.graph.IndexProbe;
import dev.tendril.graph.LinkCursor;
import dev.tendril.graph.Page;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongUnaryOperator;

/** Targets 3, 4 and 5: the index alone. */
final class IndexBenchmarks {
  private static final int SMALL_HUB = 1000;

  private IndexBenchmarks() {}

  static void growth(Bench bench) {
    int records = bench.graph.records();
    int count = bench.scaled(200_000);
    Race race = new Race(new SplittableRandom(1).longs(count, 0, count).toArray());
    Figures entries = new Figures();
    List<String> names = List.of("A tenth of the data", "All of it");
    for (String name : names) {
      Workload graph =
          Workload.reference(name.equals(names.get(0)) ? records / 10 : records, false);
      GraphIndex index = graph.index();
      long[] ids =
          Arrays.stream(graph.ids).filter(id -> index.degree(id, Direction.IN) == 5).toArray();
      long[] picks =
          new SplittableRandom(2).ints(count, 0, ids.length).mapToLong(i -> ids[i]).toArray();
      race.addUnchecked(name, query -> Checksum.of(index.incoming(picks[(int) query])));
      entries.put(name, IndexProbe.meanEntries(index, ids));
    }
    Figures times = race.run();
    bench.report.times("trace of degree 5", times);
    bench.report.amounts("trace of degree 5", "List entries read", entries);
    bench.report.atMost(
        3, "trace with 10× the data: time", times.ratio(names.get(1), names.get(0)), 3);
    bench.report.atMost(
        3, "trace with 10× the data: entries", entries.ratio(names.get(1), names.get(0)), 1.01);
  }

  static void memory(Bench bench) {
    Workload graph = bench.graph;
    double links = graph.links();
    Figures bytes =
        new Figures()
            .put("Tendril, rebuilt", Bench.heapOf(graph::index) / links)
            .put("Tendril, rebuilt, by its own estimate", graph.index().sizeInBytes() / links)
            .put("Tendril, after churn", Bench.heapOf(() -> churned(graph)) / links)
            .put(
                "Packed arrays with keys",
                Bench.heapOf(
                        () ->
                            List.of(
                                new PackedArrays(graph, Direction.OUT),
                                new PackedArrays(graph, Direction.IN)))
                    / links)
            .put("Nested maps", Bench.heapOf(() -> new NestedMaps(graph)) / links);
    try (GraphSnapshot snapshot = graph.index().snapshot()) {
      bytes.put(
          "A `ConcurrentHashMap` from id to slot alone",
          Bench.heapOf(() -> handles(graph, snapshot)) / links);
      bench.report.amounts("Heap, both directions", "Bytes a link", bytes);
      boundary(bench, snapshot);
    }
    bench.report.atMost(4, "bytes a link after a rebuild", bytes.of("Tendril, rebuilt"), 24);
    bench.report.atMost(4, "bytes a link after churn", bytes.of("Tendril, after churn"), 40);
  }

  /** The same sources throughout, so that only the size of their hub differs. */
  static void hubs(Bench bench) {
    int sources = Math.max(SMALL_HUB, bench.graph.records());
    long[] queries = new SplittableRandom(3).longs(bench.scaled(300_000), 0, sources).toArray();
    List<HubLayout> layouts =
        List.of(
            new HubLayout("One hub of %,d".formatted(sources), sources, sources),
            new HubLayout("%,d hubs of 1,000".formatted(sources / SMALL_HUB), sources, SMALL_HUB),
            new HubLayout("One hub of 1,000, all in cache", SMALL_HUB, SMALL_HUB));
    Race has = new Race(queries);
    Race toggle = new Race(queries);
    Race page = new Race(Arrays.copyOf(queries, Math.max(1, queries.length / 100)));
    for (HubLayout layout : layouts) {
      has.add(layout.name, layout::hasLink);
      toggle.add(layout.name, layout::removeAndAdd);
      page.add(layout.name, layout::firstPage);
    }
    Map<String, Race> races = new LinkedHashMap<>();
    races.put("hasLink", has);
    races.put("remove and add", toggle);
    races.forEach(
        (name, race) -> {
          Figures times = race.run();
          bench.report.times(name, times);
          double large = times.of(layouts.get(0).name);
          bench.report.atMost(
              5, name + ": large hub ÷ hubs of 1,000", large / times.of(layouts.get(1).name), 3);
          bench.report.atMost(
              5,
              name + ": large hub ÷ one cached hub of 1,000",
              large / times.of(layouts.get(2).name),
              3);
        });
    bench.report.times("First 100 links in order, after that churn", page.run());
  }

  /** Why the boundary is a table of its own. */
  private static void boundary(Bench bench, GraphSnapshot snapshot) {
    Map<Long, Long> handles = handles(bench.graph, snapshot);
    LinkCursor cursor = snapshot.cursor();
    LongUnaryOperator own =
        id -> {
          cursor.open(id, Direction.IN);
          return Checksum.ofRest(cursor);
        };
    LongUnaryOperator boxed =
        id -> {
          cursor.openHandle(handles.getOrDefault(id, GraphSnapshot.NO_HANDLE), Direction.IN);
          return Checksum.ofRest(cursor);
        };
    bench.report.times(
        "trace by cursor, finding the slot through",
        new Race(bench.graph.queries(bench.scaled(200_000)))
            .add("`SlotTable`", own)
            .add("`ConcurrentHashMap`", boxed)
            .run());
  }

  private static Map<Long, Long> handles(Workload graph, GraphSnapshot snapshot) {
    Map<Long, Long> handles = new ConcurrentHashMap<>();
    Arrays.stream(graph.ids).forEach(id -> handles.put(id, snapshot.handle(id)));
    return handles;
  }

  /** Moves a random link to a random source, as many times as there are links. */
  private static GraphIndex churned(Workload graph) {
    GraphIndex index = graph.index();
    int[] sources = graph.sources.clone();
    SplittableRandom random = new SplittableRandom(4);
    for (int i = 0; i < graph.links(); i++) {
      int link = random.nextInt(graph.links());
      int source = random.nextInt(graph.records());
      if (index.addLink(graph.key(link), graph.ids[source], graph.target(link))) {
        index.removeLink(graph.key(link), graph.ids[sources[link]], graph.target(link));
        sources[link] = source;
      }
    }
    return index;
  }

  private static final class HubLayout {
    final String name;
    private final int sources;
    private final int hubSize;
    private final GraphIndex index;

    HubLayout(String name, int sources, int hubSize) {
      this.name = name;
      this.sources = sources;
      this.hubSize = hubSize;
      GraphBuilder builder = new GraphBuilder();
      for (long source = 0; source < sources; source++) {
        builder.add("k", source, hubOf(source));
        // Keeps the source's slot while its link to the hub is away.
        builder.add("self", source, source);
      }
      index = builder.build(0);
    }

    long hasLink(long query) {
      return index.hasLink("k", query % sources, hubOf(query % sources)) ? 1 : 0;
    }

    long removeAndAdd(long query) {
      long source = query % sources;
      return index.removeLink("k", source, hubOf(source))
              && index.addLink("k", source, hubOf(source))
          ? 1
          : 0;
    }

    long firstPage(long query) {
      return index.links(hubOf(query % sources), Direction.IN, Page.ALL.withLimit(100)).count();
    }

    private long hubOf(long source) {
      return -1 - source / hubSize;
    }
  }
}
