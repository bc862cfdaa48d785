package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.collect.Maps;
import dev.tendril.graph.Direction;
import dev.tendril.graph.Page;
import dev.tendril.storage.ModelState.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded writes, commits, aborts, held views, past reads and reopens, beside a naive model. */
class RandomDatabaseTest extends DatabaseFixture {
  private static final List<Long> RECORDS =
      List.of(Long.MIN_VALUE, -1L, 0L, 1L, 255L, 256L, Long.MAX_VALUE);
  private static final List<String> KEYS = List.of("a", "ab", "B", "é");
  private static final List<Value> SCALARS =
      List.of(
          Value.of(1),
          Value.of(1L),
          Value.of(1.0),
          Value.of(0.1f),
          Value.of(0.1),
          Value.of(true),
          Value.of("true"),
          Value.of("x"),
          Value.tag("x"),
          Value.of("X"),
          Value.of(""),
          Value.of("long ".repeat(30) + "a"),
          Value.of("long ".repeat(30) + "b"),
          Value.timestamp(1));

  private final NavigableMap<Long, ModelState> history =
      new TreeMap<>(Map.of(0L, new ModelState()));
  private Random random;

  static LongStream seeds() {
    return LongStream.range(0, 6);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void agreesWithTheModel(long seed) {
    random = new Random(seed);
    for (int step = 0; step < 400; step++) {
      switch (random.nextInt(40)) {
        case 0 -> reopen(new Database.Options().withRecordCacheBytes(random.nextInt(3) * 4000L));
        case 1, 2, 3 -> holdAViewThroughCommits();
        default -> change();
      }
      records.read(view -> compare(view, present()));
      List<Long> times = new ArrayList<>(history.keySet());
      long then = Math.max(0, pick(times) + random.nextInt(3) - 1);
      records.readAt(then, view -> compare(view, history.floorEntry(then).getValue()));
      records.state().index.checkInvariants();
    }
    assertThat(records.statistics().links())
        .isEqualTo(present().rows.stream().filter(row -> row.value().isLink()).count());
  }

  private void holdAViewThroughCommits() {
    ModelState then = present();
    records.read(
        view -> {
          for (int i = 0; i < 4; i++) {
            change();
            compare(view, then);
          }
          return view;
        });
  }

  private void change() {
    ModelState next = present().copy();
    if (random.nextBoolean()) {
      history.put(writeBatch(records, next).time(), next);
      return;
    }
    try (Transaction transaction = records.begin()) {
      for (int i = random.nextInt(4); i >= 0; i--) {
        writeBatch(transaction, next);
        transaction.read(view -> compare(view, next));
      }
      records.read(view -> compare(view, present()));
      if (random.nextInt(4) != 0) {
        history.put(transaction.commit(), next);
      }
    }
  }

  private WriteResult writeBatch(Records target, ModelState model) {
    List<Write> writes = new ArrayList<>();
    List<Boolean> expected = new ArrayList<>();
    for (int i = random.nextInt(5); i >= 0; i--) {
      expected.add(anyWrite(writes, model));
    }
    WriteResult result = target.write(writes);
    assertThat(result.changedEach()).isEqualTo(expected);
    return result;
  }

  private boolean anyWrite(List<Write> writes, ModelState model) {
    long record = pick(RECORDS);
    String key = pick(KEYS);
    Value value = anyValue();
    Row equal = model.find(record, key, value);
    int kind = random.nextInt(40);
    if (kind < 14) {
      writes.add(Write.add(record, key, value));
      return equal == null && model.put(new Row(record, key, value, Map.of()), present());
    } else if (kind < 24) {
      Map<String, Value> properties =
          random.nextBoolean() ? Map.of() : Map.of("p", pick(SCALARS.subList(2, 4)));
      long target = pick(RECORDS);
      writes.add(Write.link(record, key, target, properties));
      return model.put(new Row(record, key, Value.link(target), properties), present());
    } else if (kind < 32) {
      writes.add(Write.remove(record, key, value));
      return model.remove(row -> row == equal);
    } else if (kind < 36) {
      writes.add(Write.set(record, key, value));
      Row only = new Row(record, key, value, equal == null ? Map.of() : equal.properties());
      return model.remove(row -> row.record() == record && row.key().equals(key) && row != equal)
          | model.put(only, present());
    } else if (kind < 38) {
      writes.add(Write.clear(record, key));
      return model.remove(row -> row.record() == record && row.key().equals(key));
    } else if (kind < 39) {
      writes.add(Write.clear(record));
      return model.remove(row -> row.record() == record);
    }
    writes.add(Write.delete(record));
    return model.remove(row -> row.record() == record || row.value().equals(Value.link(record)));
  }

  private View compare(View view, ModelState model) {
    long record = pick(RECORDS);
    String key = pick(KEYS);
    assertThat(Maps.transformValues(view.get(record), RandomDatabaseTest::typed))
        .containsExactlyEntriesOf(model.get(record));
    assertThat(typed(view.get(record, key)))
        .isEqualTo(model.get(record).getOrDefault(key, List.of()));
    Value value = anyValue();
    assertThat(view.contains(record, key, value)).isEqualTo(model.find(record, key, value) != null);
    long other = pick(RECORDS);
    assertThat(view.properties(record, key, other))
        .isEqualTo(
            Optional.ofNullable(model.find(record, key, Value.link(other))).map(Row::properties));
    for (Direction direction : Direction.values()) {
      assertThat(view.links(record, direction, Page.ALL)).isEqualTo(model.links(record, direction));
      comparePage(view, model, record, direction);
    }
    compareScan(view, model, key);
    assertThat(view.keys())
        .isEqualTo(model.rows.stream().map(Row::key).distinct().sorted().toList());
    List<String> replayed = new ArrayList<>();
    for (Event event : view.history(record, key)) {
      String typed = ModelState.typed(event.value());
      assertThat(event.isAddition() ? replayed.add(typed) : replayed.remove(typed)).isTrue();
    }
    assertThat(replayed).isEqualTo(typed(view.get(record, key)));
    return view;
  }

  private void compareScan(View view, ModelState model, String key) {
    ValueRange lower =
        random.nextBoolean()
            ? ValueRange.ALL
            : ValueRange.ALL.from(anyValue(), random.nextBoolean());
    ValueRange range =
        pick(
            List.of(
                lower,
                lower.to(anyValue(), random.nextBoolean()),
                ValueRange.only(anyValue()),
                ValueRange.LINKS));
    List<String> scanned = new ArrayList<>();
    view.scan(key, range, (record, value) -> scanned.add(record + ModelState.typed(value)));
    assertThat(scanned)
        .containsExactlyInAnyOrderElementsOf(
            model.rows.stream()
                .filter(row -> row.key().equals(key) && range.contains(row.value()))
                .map(row -> row.record() + ModelState.typed(row.value()))
                .toList());
  }

  private void comparePage(View view, ModelState model, long record, Direction direction) {
    Page start = Page.ALL.after(pick(KEYS), pick(RECORDS)).withLimit(random.nextInt(5));
    Page page = random.nextBoolean() ? start : start.withKey(pick(KEYS));
    List<String> expected = new ArrayList<>();
    model
        .links(record, direction)
        .forEach(
            (key, ids) ->
                ids.stream()
                    .filter(id -> page.admits(key, id))
                    .forEach(id -> expected.add(key + id)));
    List<String> actual = new ArrayList<>();
    view.links(record, direction, page).forEachLink((key, id) -> actual.add(key + id));
    assertThat(actual).isEqualTo(expected.stream().limit(page.limit()).toList());
  }

  private static List<String> typed(List<Value> values) {
    return values.stream().map(ModelState::typed).toList();
  }

  private ModelState present() {
    return history.lastEntry().getValue();
  }

  private Value anyValue() {
    return random.nextBoolean() ? Value.link(pick(RECORDS)) : pick(SCALARS);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
