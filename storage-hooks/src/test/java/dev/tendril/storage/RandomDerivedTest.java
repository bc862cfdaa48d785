package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Iterables;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Derived keys and the feed, beside formulas written out by hand over a plain model. */
class RandomDerivedTest extends DatabaseFixture {
  private static final int RECORDS = 12;
  private static final Map<String, String> FORMULAS =
      ImmutableMap.of(
          "total", "coalesce(cost, 0) + sum(out(part), total * link.qty)",
          "users", "count(in(part))",
          "cheapest", "min(out(part), cost)",
          "spread", "max(in(part), total - users) - cheapest + sum(in(part), link.qty)");

  /** Each record's costs, oldest first, and each link's quantity. */
  private record Model(Map<Long, List<Long>> costs, Map<List<Long>, Long> parts) {
    Model copy() {
      Map<Long, List<Long>> copied = new HashMap<>();
      costs.forEach((record, values) -> copied.put(record, new ArrayList<>(values)));
      return new Model(copied, new HashMap<>(parts));
    }

    Long cost(long record) {
      return Iterables.getLast(costs.getOrDefault(record, List.of()), null);
    }

    long total(long record) {
      return Objects.requireNonNullElse(cost(record), 0L)
          + links(0, record).mapToLong(link -> total(link.get(1)) * parts.get(link)).sum();
    }

    Long value(String key, long record) {
      Long cheapest =
          links(0, record)
              .map(link -> cost(link.get(1)))
              .filter(Objects::nonNull)
              .min(Long::compare)
              .orElse(null);
      return switch (key) {
        case "total" -> (Long) total(record);
        case "users" -> (Long) links(1, record).count();
        case "cheapest" -> cheapest;
        default ->
            links(1, record)
                .filter(link -> cheapest != null)
                .map(link -> total(link.get(0)) - links(1, link.get(0)).count())
                .max(Long::compare)
                .map(most -> most - cheapest + links(1, record).mapToLong(parts::get).sum())
                .orElse(null);
      };
    }

    boolean exists(long record) {
      return cost(record) != null
          || parts.keySet().stream().anyMatch(link -> link.contains(record));
    }

    boolean reaches(long from, long to) {
      return from == to || links(0, from).anyMatch(link -> reaches(link.get(1), to));
    }

    Stream<List<Long>> links(int end, long record) {
      return parts.keySet().stream().filter(link -> link.get(end) == record);
    }
  }

  private Random random;
  private Model model = new Model(new HashMap<>(), new HashMap<>());
  private final NavigableMap<Long, Model> past = new TreeMap<>();

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void everyValueAndEveryReportedChangeAgrees(int seed) {
    random = new Random(seed);
    FORMULAS.forEach(records::define);
    long start = database.now();
    past.put(start, model);
    List<Changes.Committed> watched = new ArrayList<>();
    long position = start;
    for (int round = 0; round < 250; round++) {
      step();
      records.read(view -> compare(view, model));
      long then = new ArrayList<>(past.keySet()).get(random.nextInt(past.size()));
      records.readAt(then, view -> compare(view, past.get(then)));
      records.state().derived.stabilizer().checkInvariants();
      if (random.nextInt(80) == 0) {
        reopen();
      } else if (random.nextInt(3) == 0) {
        position = drain(position, watched);
      }
    }
    drain(position, watched);
    compareFeed(watched);
    reopen();
    List<Changes.Committed> replayed = new ArrayList<>();
    drain(start, replayed);
    assertThat(describe(replayed)).isEqualTo(describe(watched));
    LongStream.range(0, RECORDS).forEach(records::delete);
    assertThat(records.state().derived.stabilizer().size()).isZero();
  }

  private void step() {
    Model next = model.copy();
    try (Transaction transaction = records.begin()) {
      for (int writes = 1 + random.nextInt(4); writes > 0; writes--) {
        transaction.write(List.of(change(next)));
        if (random.nextInt(4) == 0) {
          transaction.read(view -> compare(view, next));
        }
      }
      if (transaction.hasWrites() && random.nextInt(5) > 0) {
        past.put(transaction.commit(), next);
        model = next;
      }
    }
  }

  private Write change(Model next) {
    long record = random.nextInt(RECORDS);
    long other = random.nextInt(RECORDS);
    // Never seen before, so that no write puts back a value with its old age.
    long fresh = random.nextInt(1_000_000_000);
    List<Long> costs = next.costs().computeIfAbsent(record, unused -> new ArrayList<>());
    int kind = random.nextInt(10);
    if (kind < 4 && !next.reaches(other, record)) {
      next.parts().put(List.of(record, other), fresh % 3);
      return Write.link(record, "part", other, Map.of("qty", Value.of(fresh % 3)));
    } else if (kind < 5) {
      next.parts().remove(List.of(record, other));
      return Write.unlink(record, "part", other);
    } else if (kind == 5) {
      costs.clear();
      next.parts().keySet().removeIf(link -> link.contains(record));
      return Write.delete(record);
    } else if (kind < 8 && !costs.isEmpty()) {
      return Write.remove(
          record, "cost", Value.of((long) costs.remove(random.nextInt(costs.size()))));
    }
    costs.add(fresh);
    return Write.add(record, "cost", Value.of(fresh));
  }

  private static Void compare(View view, Model expected) {
    for (String key : FORMULAS.keySet()) {
      Map<Long, Long> found = new HashMap<>();
      Map<Long, Long> positive = new HashMap<>();
      view.scan(key, ValueRange.ALL, (record, value) -> found.put(record, value.asLong()) == null);
      view.scan(
          key,
          ValueRange.ALL.from(Value.of(0), false),
          (record, value) -> positive.put(record, value.asLong()) == null);
      for (long record = 0; record < RECORDS; record++) {
        Long value = expected.value(key, record);
        assertThat(view.get(record, key))
            .as(key)
            .hasToString(value == null ? "[]" : "[" + value + "]");
        assertThat(found.get(record)).isEqualTo(expected.exists(record) ? value : null);
        assertThat(positive.get(record)).isEqualTo(value != null && value > 0 ? value : null);
      }
    }
    return null;
  }

  private long drain(long since, List<Changes.Committed> commits) {
    Changes page = records.changes(since, Changes.Filter.ALL, Duration.ZERO);
    commits.addAll(page.commits());
    return page.through();
  }

  private void compareFeed(List<Changes.Committed> commits) {
    assertThat(commits.stream().map(Changes.Committed::time))
        .containsExactlyElementsOf(past.tailMap(past.firstKey(), false).keySet());
    for (Changes.Committed commit : commits) {
      List<Changes.Derived> moved = new ArrayList<>();
      for (String key : FORMULAS.keySet()) {
        for (long record = 0; record < RECORDS; record++) {
          Long before = past.lowerEntry(commit.time()).getValue().value(key, record);
          Long after = past.get(commit.time()).value(key, record);
          if (!Objects.equals(before, after)) {
            moved.add(new Changes.Derived(record, key, orNull(before), orNull(after)));
          }
        }
      }
      assertThat(commit.derived()).containsExactlyInAnyOrderElementsOf(moved);
    }
  }

  private static Value orNull(Long number) {
    return number == null ? null : Value.of(number);
  }

  private static List<List<Object>> describe(List<Changes.Committed> commits) {
    return commits.stream()
        .map(
            commit ->
                List.<Object>of(
                    commit.time(),
                    commit.derived(),
                    commit.events().stream()
                        .map(
                            e ->
                                List.of(
                                    e.isAddition(), e.record(), e.key(), e.value(), e.properties()))
                        .toList()))
        .toList();
  }
}
