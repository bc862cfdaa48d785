package dev.tendril.query;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Records;
import dev.tendril.storage.Transaction;
import dev.tendril.storage.Value;
import dev.tendril.storage.View;
import dev.tendril.storage.Write;
import dev.tendril.text.Times;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.LongPredicate;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random condition text, under every strategy, now, in the past and in a transaction. */
class RandomQueryTest {
  private static final List<String> KEYS = List.of("a", "b", "in");
  private static final List<String> OPERATORS =
      List.of("=", "=", "!=", ">", ">=", "<", "<=", "><", "->", "like", "nlike", "~", "!~");
  private static final List<Value> SCALARS =
      List.of(
          Value.of(1),
          Value.of(2),
          Value.of(2.5),
          Value.of("ab"),
          Value.of("AB"),
          Value.tag("b"),
          Value.of(true));

  private final TreeMap<Long, NaiveRecords> history = new TreeMap<>();
  private Random random;
  private int size;

  private record Case(String text, LongPredicate holds) {}

  @ParameterizedTest
  @ValueSource(ints = {6, 12, 40, 150})
  void agreesWithTheNaiveEvaluator(int size, @TempDir Path directory) {
    this.size = size;
    random = new Random(size);
    try (Database database = Database.open(directory)) {
      Environment records = database.environment("default");
      NaiveRecords model = new NaiveRecords();
      for (int round = 0; round < 8; round++) {
        history.put(write(records, model, round == 0 ? 5 * size : size), model.copy());
        records.read(view -> compare(view, model));
        long then = pick(new ArrayList<>(history.keySet()));
        records.readAt(then, view -> compare(view, history.get(then)));
        try (Transaction transaction = records.begin()) {
          NaiveRecords staged = model.copy();
          write(transaction, staged, size / 2);
          transaction.read(view -> compare(view, staged));
        }
      }
    }
  }

  /** Touches each field at most once, so that no two writes cancel. */
  private long write(Records records, NaiveRecords model, int count) {
    List<Write> writes = new ArrayList<>();
    Stream.generate(() -> List.of(random.nextInt(size), random.nextInt(KEYS.size())))
        .limit(count)
        .distinct()
        .toList()
        .forEach(
            place -> {
              long record = place.get(0);
              String key = KEYS.get(place.get(1));
              if (random.nextInt(4) == 0) {
                writes.add(Write.clear(record, key));
                model.field(record, key).clear();
                return;
              }
              for (int i = random.nextInt(3); i >= 0; i--) {
                Value value = anyValue();
                writes.add(Write.add(record, key, value));
                model.field(record, key).add(value);
                model.inventory.add(record);
              }
            });
    return records.write(writes).time();
  }

  private View compare(View view, NaiveRecords model) {
    for (int i = 0; i < 25; i++) {
      Case wanted = condition(model, 2);
      Condition condition = ConditionText.parse(wanted.text(), Times.local(0), null);
      List<Long> expected = LongStream.range(0, size + 2).filter(wanted.holds()).boxed().toList();
      for (Strategy strategy : Strategy.values()) {
        assertThat(new Query(view).find(condition, strategy))
            .as("%s %s", strategy, wanted.text())
            .isEqualTo(expected);
      }
      long record = random.nextInt(size);
      KeyPath path = new KeyPath(hops(), pick(KEYS), null);
      assertThat(new Query(view).select(record, path))
          .isEqualTo(
              model.ends(record, path.hops()).stream()
                  .flatMap(end -> model.field(end, path.last()).stream())
                  .distinct()
                  .toList());
    }
    return view;
  }

  private Case condition(NaiveRecords model, int depth) {
    if (depth == 0 || random.nextInt(3) == 0) {
      return clause(model);
    }
    Case left = condition(model, depth - 1);
    Case right = condition(model, depth - 1);
    return random.nextBoolean()
        ? new Case(
            left.text() + pick(List.of(" and ", "&&")) + right.text(),
            left.holds().and(right.holds()))
        : new Case("(" + left.text() + " OR " + right.text() + ")", left.holds().or(right.holds()));
  }

  private Case clause(NaiveRecords present) {
    boolean byId = random.nextInt(10) == 0;
    String key = byId ? "$id$" : pick(KEYS);
    String operator = byId ? pick(List.of("=", "!=")) : pick(OPERATORS);
    Value first =
        byId || operator.equals("->")
            ? Value.of(random.nextInt(size + 2))
            : operator.contains("like") || operator.contains("~")
                ? Value.of(pick(List.of("a%", "b", "%1")))
                : anyValue();
    Value second = anyValue();
    Long time = random.nextInt(6) == 0 ? pick(new ArrayList<>(history.keySet())) : null;
    NaiveRecords model = time == null ? present : history.get(time);
    List<String> hops = hops();
    String space = operator.contains("like") || random.nextBoolean() ? " " : "";
    String text =
        new KeyPath(hops, key, null)
            + space
            + operator
            + space
            + first
            + (operator.equals("><") ? " " + second : "")
            + (time == null ? "" : " at " + time);
    return new Case(text, record -> model.meets(record, hops, key, operator, first, second));
  }

  private List<String> hops() {
    return Stream.generate(() -> pick(KEYS)).limit(random.nextInt(4)).toList();
  }

  private Value anyValue() {
    return random.nextBoolean() ? Value.link(random.nextInt(size + 2)) : pick(SCALARS);
  }

  private <T> T pick(List<T> choices) {
    return choices.get(random.nextInt(choices.size()));
  }
}
