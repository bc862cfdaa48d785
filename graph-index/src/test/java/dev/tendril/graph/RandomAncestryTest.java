package dev.tendril.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A lineage follows links added and removed in any order, and answers as the definitions do. */
class RandomAncestryTest {
  private final GraphIndex index = new GraphIndex();
  private final Lineage lineage;

  RandomAncestryTest() {
    try (GraphSnapshot empty = index.snapshot()) {
      lineage = new Lineage("k", empty);
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, 16);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithTheDefinitions(int seed) {
    Random random = new Random(seed);
    int records = 20 << seed % 4;
    List<GraphSnapshot> snapshots = new ArrayList<>();
    for (int time = 1; time <= 150; time++) {
      commit(random, records, time);
      snapshots.add(index.snapshot());
      if (random.nextInt(3) == 0) {
        compare(snapshots.get(snapshots.size() - 1), random, records);
        compare(snapshots.get(random.nextInt(snapshots.size())), random, records);
      }
    }
    snapshots.forEach(GraphSnapshot::close);
  }

  @Test
  void readersAgreeWhileTheWriterRearranges() {
    CompletableFuture<?> writing =
        CompletableFuture.runAsync(
            () -> {
              Random random = new Random(1);
              IntStream.rangeClosed(1, 20_000).forEach(time -> commit(random, 30, time));
            },
            task -> new Thread(task).start());
    Runnable reading =
        () -> {
          Random random = new Random(2);
          do {
            try (GraphSnapshot snapshot = index.snapshot()) {
              compare(snapshot, random, 30);
            }
          } while (!writing.isDone());
        };
    CompletableFuture<?> other =
        CompletableFuture.runAsync(reading, task -> new Thread(task).start());
    reading.run();
    CompletableFuture.allOf(writing, other).join();
  }

  @Test
  void olderReaderNeverReplacesWhatANewerOneHandedBack() {
    link(3, 2, 1);
    link(2, 1, 2);
    link(1, 0, 3);
    try (GraphSnapshot older = index.snapshot()) {
      index.writer().commit(4);
      try (GraphSnapshot newer = index.snapshot()) {
        assertThat(ancestry(newer).height(3)).isEqualTo(3);
        assertThat(ancestry(older).height(2)).isEqualTo(2);
        assertThat(ancestry(newer).isAncestor(2, 3)).isTrue();
      }
    }
  }

  @Test
  void repairTakesNoneOfAQuerysMemoryAndOutlastsLaterAppends() {
    IntStream.range(0, 500).forEach(i -> link(500 - i, 499 - i, i + 1));
    try (GraphSnapshot before = index.snapshot()) {
      link(501, 500, 501);
      assertThat(ancestry(before).height(400)).isEqualTo(400);
    }
    try (GraphSnapshot after = index.snapshot()) {
      Budget budget = new Budget(Budget.DEFAULT_TIME, 0);
      assertThat(Ancestry.of(lineage, after, after.time(), budget).height(501)).isEqualTo(501);
      assertThat(budget.steps()).isEqualTo(2 * 101);
    }
  }

  @Test
  void searchMayAskAnotherQuestionOfEachRecord() {
    link(1, 0, 1);
    link(2, 0, 2);
    link(3, 1, 3);
    link(3, 2, 4);
    try (GraphSnapshot graph = index.snapshot()) {
      Ancestry ancestry = ancestry(graph);
      assertThat(ancestry.find(3, id -> ancestry.isAncestor(id, 1))).hasValue(1);
      assertThat(ancestry.find(3, id -> ancestry.isAncestor(id, 2))).hasValue(2);
    }
  }

  private Ancestry ancestry(GraphSnapshot graph) {
    return Ancestry.of(lineage, graph, graph.time(), new Budget());
  }

  private void link(long child, long parent, long time) {
    GraphWriter writer = index.writer();
    writer.addLink("k", child, parent);
    lineage.update(writer, time, new long[] {child}, new long[] {parent});
    writer.commit(time);
  }

  /** Links mostly point to near, lower ids. A commit that closes a cycle is checked and dropped. */
  private void commit(Random random, int records, long time) {
    int count = 1 + random.nextInt(records / 10);
    long[] sources = random.longs(count, 0, records).toArray();
    long[] targets =
        Arrays.stream(sources)
            .map(
                child ->
                    Math.floorMod(
                        child - 1 - random.nextInt(random.nextInt(9) == 0 ? 15 : 3), records))
            .toArray();
    try (GraphWriter writer = index.writer()) {
      for (int i = 0; i < count; i++) {
        if (!writer.removeLink("k", sources[i], targets[i])) {
          writer.addLink("k", sources[i], targets[i]);
        }
      }
      boolean cyclic =
          Arrays.stream(sources)
              .anyMatch(
                  source ->
                      parents(writer, source).stream()
                          .anyMatch(parent -> ancestors(writer, parent).contains(source)));
      var cycle = Cycles.closedBy(writer, "k", sources, targets);
      assertThat(cycle.isPresent()).isEqualTo(cyclic);
      cycle.ifPresent(
          found ->
              assertThat(IntStream.range(1, found.length))
                  .allMatch(at -> parents(writer, found[at - 1]).contains(found[at])));
      if (!cyclic) {
        lineage.update(writer, time, sources, targets);
        writer.commit(time);
      }
    }
  }

  private void compare(GraphSnapshot graph, Random random, int records) {
    Map<Long, Integer> heights = new HashMap<>();
    Comparator<Long> byHeight = Comparator.comparing(record -> height(graph, record, heights));
    Ancestry ancestry =
        Ancestry.of(lineage, graph, graph.time(), new Budget())
            .using(new Frontier(1 + random.nextInt(3)));
    for (int i = 0; i < 4; i++) {
      long head = random.nextInt(records);
      long other = random.nextInt(records);
      Set<Long> mine = ancestors(graph, head);
      Set<Long> theirs = ancestors(graph, other);
      assertThat(ancestry.height(head)).isEqualTo(height(graph, head, heights));
      assertThat(
              IntStream.range(0, records)
                  .filter(id -> ancestry.isAncestor(id, head) != mine.contains((long) id)))
          .isEmpty();
      assertThat(ancestry.find(head, id -> id % 7 == 0).stream().boxed().findAny())
          .isEqualTo(
              mine.stream()
                  .filter(id -> id % 7 == 0)
                  .min(byHeight.reversed().thenComparing(id -> id)));
      assertThat(Arrays.stream(ancestry.missing(head, other)).boxed().toList())
          .isEqualTo(
              mine.stream()
                  .filter(id -> !theirs.contains(id))
                  .sorted(byHeight.thenComparing(id -> id))
                  .toList());
      List<Long> common = mine.stream().filter(theirs::contains).sorted().toList();
      assertThat(Arrays.stream(ancestry.mergeBases(head, other)).boxed().toList())
          .isEqualTo(
              common.stream()
                  .filter(
                      id -> common.stream().noneMatch(child -> parents(graph, child).contains(id)))
                  .toList());
    }
  }

  private static Set<Long> parents(LinkSource graph, long record) {
    return graph.links(record, Direction.OUT, Page.ALL).getOrDefault("k", Set.of());
  }

  private static Set<Long> ancestors(LinkSource graph, long record) {
    Set<Long> seen = new HashSet<>(Set.of(record));
    for (List<Long> pending = new ArrayList<>(seen); !pending.isEmpty(); ) {
      parents(graph, pending.remove(pending.size() - 1)).stream()
          .filter(seen::add)
          .forEach(pending::add);
    }
    return seen;
  }

  private static int height(LinkSource graph, long record, Map<Long, Integer> known) {
    if (!known.containsKey(record)) {
      known.put(
          record,
          parents(graph, record).stream()
              .mapToInt(parent -> 1 + height(graph, parent, known))
              .max()
              .orElse(0));
    }
    return known.get(record);
  }
}
