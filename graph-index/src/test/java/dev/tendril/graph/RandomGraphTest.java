package dev.tendril.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Hubs swell and drain through commits, rollbacks, snapshots and rebuilds, beside a model. */
class RandomGraphTest {
  private static final List<String> KEYS = List.of("m", "z", "a");

  private final List<Frozen> snapshots = new ArrayList<>();
  private GraphIndex index = new GraphIndex();
  private ModelGraph model = new ModelGraph();
  private Random random;
  private int records;
  private boolean dense;

  private record Frozen(GraphSnapshot snapshot, ModelGraph model) {}

  private record Link(String key, long source, long target) {}

  static LongStream seeds() {
    return LongStream.range(0, 12);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithTheModel(long seed) {
    random = new Random(seed);
    records = 100 << seed % 4;
    dense = seed % 3 == 0;
    for (int step = 0; step < 400; step++) {
      write(step / 50 % 2 == 0 ? 0.9 : 0.03);
      index.checkInvariants();
      try (GraphSnapshot now = index.snapshot()) {
        compare(now, model);
        compareKey(now, anyKey());
      }
      snapshots.forEach(frozen -> compare(frozen.snapshot(), frozen.model()));
      openOrCloseSnapshot();
      if (step == 45 || random.nextInt(150) == 0) {
        rebuild();
      }
    }
    snapshots.forEach(frozen -> frozen.snapshot().close());
    assertThat(index.undoCount()).isZero();
  }

  private void write(double shareOfAdds) {
    ModelGraph next = model.copy();
    List<Link> present = new ArrayList<>();
    model.forEach((key, source, target) -> present.add(new Link(key, source, target)));
    try (GraphWriter writer = index.writer()) {
      for (int i = random.nextInt(records / 4); i >= 0; i--) {
        boolean add = random.nextDouble() < shareOfAdds;
        Link link =
            add || present.isEmpty() ? anyLink() : present.get(random.nextInt(present.size()));
        // Sometimes back and forth within the commit.
        for (int times = random.nextInt(10) == 0 ? 3 : 1; times > 0; times--, add = !add) {
          if (add) {
            assertThat(writer.addLink(link.key(), link.source(), link.target()))
                .isEqualTo(next.add(link.key(), link.source(), link.target()));
          } else {
            assertThat(writer.removeLink(link.key(), link.source(), link.target()))
                .isEqualTo(next.remove(link.key(), link.source(), link.target()));
          }
        }
      }
      if (random.nextInt(8) != 0) {
        writer.commit();
        model = next;
      }
    }
  }

  private void openOrCloseSnapshot() {
    if (random.nextInt(8) == 0 && snapshots.size() < 3) {
      snapshots.add(new Frozen(index.snapshot(), model));
    } else if (random.nextInt(5) == 0 && !snapshots.isEmpty()) {
      snapshots.remove(random.nextInt(snapshots.size())).snapshot().close();
    }
  }

  private void rebuild() {
    GraphBuilder builder = new GraphBuilder();
    model.forEach(builder::add);
    model.forEach(builder::add);
    index = builder.build(0);
  }

  private void compare(GraphSnapshot snapshot, ModelGraph expected) {
    for (long record : new long[] {0, anyRecord()}) {
      for (Direction direction : Direction.values()) {
        var links = expected.links(record, direction);
        assertThat(snapshot.links(record, direction, Page.ALL).toString()).isEqualTo(links + "");
        assertThat(snapshot.degree(record, direction))
            .isEqualTo(links.values().stream().mapToInt(Set::size).sum());
        LinkCursor cursor = snapshot.cursor();
        cursor.openHandle(snapshot.handle(record), direction);
        assertThat(drain(cursor)).isEqualTo(links);

        String key = anyKey();
        var underKey = links.getOrDefault(key, new TreeSet<>());
        assertThat(snapshot.degree(record, direction, key)).isEqualTo(underKey.size());
        cursor.open(record, direction, key);
        assertThat(drain(cursor)).isEqualTo(underKey.isEmpty() ? Map.of() : Map.of(key, underKey));
        comparePage(snapshot, record, direction, links);
      }
    }
    for (int i = 0; i < 30; i++) {
      Link link = anyLink();
      assertThat(snapshot.hasLink(link.key(), link.source(), link.target()))
          .isEqualTo(expected.has(link.key(), link.source(), link.target()));
    }
    Set<Long> linked = new HashSet<>();
    snapshot.forEachRecord(linked::add);
    assertThat(linked).isEqualTo(expected.records()).hasSize(snapshot.recordCount());
  }

  private void compareKey(GraphSnapshot snapshot, String key) {
    Set<Link> expected = new HashSet<>();
    model.forEach((name, source, target) -> expected.add(new Link(name, source, target)));
    expected.removeIf(link -> !link.key().equals(key));
    long sources = expected.stream().map(Link::source).distinct().count();
    long targets = expected.stream().map(Link::target).distinct().count();
    assertThat(snapshot.cardinality(key))
        .isEqualTo(new Cardinality(expected.size(), sources, targets));
    assertThat(snapshot.forEachLink(key, (from, to) -> expected.remove(new Link(key, from, to))))
        .isTrue();
    assertThat(expected).isEmpty();
  }

  private void comparePage(
      GraphSnapshot snapshot, long record, Direction direction, Map<String, TreeSet<Long>> links) {
    String afterKey = anyKey();
    long after = anyRecord();
    String only = random.nextBoolean() ? anyKey() : null;
    int limit = random.nextInt(90);
    List<String> expected = new ArrayList<>();
    links.forEach(
        (key, ids) -> {
          if ((only == null || only.equals(key)) && key.compareTo(afterKey) >= 0) {
            (key.equals(afterKey) ? ids.tailSet(after, false) : ids)
                .forEach(id -> expected.add(key + id));
          }
        });
    Page page = Page.ALL.after(afterKey, after).withLimit(limit);
    List<String> actual = new ArrayList<>();
    snapshot
        .links(record, direction, only == null ? page : page.withKey(only))
        .forEachLink((key, id) -> actual.add(key + id));
    assertThat(actual).isEqualTo(expected.subList(0, Math.min(limit, expected.size())));
  }

  private static Map<String, Set<Long>> drain(LinkCursor cursor) {
    Map<String, Set<Long>> links = new TreeMap<>();
    while (cursor.next()) {
      if (!links.computeIfAbsent(cursor.key(), key -> new TreeSet<>()).add(cursor.record())) {
        throw new AssertionError("the cursor repeats " + cursor.record());
      }
    }
    return links;
  }

  private Link anyLink() {
    return new Link(
        anyKey(),
        random.nextInt(3) == 0 ? 0 : anyRecord(),
        random.nextInt(3) > 0 ? 0 : anyRecord());
  }

  private String anyKey() {
    return KEYS.get(Math.min(random.nextInt(3), random.nextInt(3)));
  }

  private long anyRecord() {
    long number = random.nextInt(records);
    return dense && number % 10 != 1 ? number - 20 : number * 0x9E3779B97F4A7C15L;
  }
}
