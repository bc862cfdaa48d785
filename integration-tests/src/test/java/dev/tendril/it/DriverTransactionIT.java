package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.cinchapi.concourse.Concourse;
import com.cinchapi.concourse.Timestamp;
import com.cinchapi.concourse.TransactionException;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Transactions, with two clients of the stock driver. */
class DriverTransactionIT extends DriverFixture {
  private static final Timestamp FUTURE = Timestamp.fromMicros(4_000_000_000_000_000L);

  static Stream<Arguments> dependencies() {
    Consumer<Concourse> sameField = db -> db.add("a", 7, 1);
    Consumer<Concourse> newKey = db -> db.add("z", 7, 1);
    Consumer<Concourse> otherRecord = db -> db.add("a", 7, 2);
    Consumer<Concourse> outOfRange = db -> db.add("a", 70, 2);
    Consumer<Concourse> unrelated = db -> db.add("z", 7, 2);
    return Stream.of(
        row("field read", db -> db.get("a", 1), newKey, sameField),
        row("verify", db -> db.verify("a", 9, 1), newKey, sameField),
        row("field write", db -> db.add("a", 9, 1), newKey, sameField),
        row("select", db -> db.select(1), otherRecord, newKey),
        row("select of keys", db -> db.select(List.of("a", "b"), 1), otherRecord, newKey),
        row("describe", db -> db.describe(1), otherRecord, newKey),
        row("ping", db -> db.ping(1), otherRecord, newKey),
        row("review", db -> db.review(1), otherRecord, newKey),
        row("clear", db -> db.clear(1), otherRecord, newKey),
        row("find", db -> db.find("a bw 5 10"), outOfRange, otherRecord),
        row("browse", db -> db.browse("a"), unrelated, outOfRange),
        row("trace", db -> db.trace(1), sameField, db -> db.link("to", 1, 3)),
        row("future read", db -> db.get("a", 1, FUTURE), newKey, sameField),
        row(
            "future chronologize",
            db -> db.chronologize("a", 1, Timestamp.epoch(), FUTURE),
            newKey,
            sameField),
        row("past read", db -> db.select(1, db.time()), sameField, null),
        row("search", db -> db.search("a", "x"), db -> db.add("a", "x", 5), null),
        row("inventory", Concourse::inventory, otherRecord, null));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("dependencies")
  void dependsOnExactlyWhatItUsed(
      String name,
      Consumer<Concourse> use,
      Consumer<Concourse> harmless,
      Consumer<Concourse> dooming) {
    add(1, "a", 1);
    db.stage();
    use.accept(db);
    harmless.accept(other);
    assertThat(db.ping(99)).isFalse();
    if (dooming == null) {
      assertThat(db.commit()).isTrue();
    } else {
      dooming.accept(other);
      assertThatThrownBy(() -> db.ping(99)).isInstanceOf(TransactionException.class);
      assertThat(db.inventory()).contains(1L);
      assertThat(db.time()).isNotNull();
      assertThatThrownBy(db::commit).isInstanceOf(TransactionException.class);
      assertThat(db.ping(99)).isFalse();
    }
  }

  @Test
  void stagedWritesArePrivateAndShareOneStamp() {
    db.stage();
    link(1, "to", 2);
    add(1, "a", "x", "cancelled");
    db.remove("a", "cancelled", 1);
    assertText(List.of(db.trace(2), db.inventory(), db.find("a = x")))
        .isEqualTo("[{to=[1]}, [1], [1]]");
    assertText(List.of(other.trace(2), other.inventory(), other.find("a = x")))
        .isEqualTo("[{}, [], []]");
    other.add("late", 1, 7);
    assertThat(db.ping(7)).as("reads see the latest commits").isTrue();
    db.abort();

    db.stage();
    link(1, "to", 2);
    add(1, "a", "x", "cancelled");
    db.remove("a", "cancelled", 1);
    assertThat(db.commit()).isTrue();
    assertThat(other.review(1).values())
        .singleElement()
        .asString()
        .contains("@2", " x ")
        .doesNotContain("cancelled");
  }

  @Test
  void differentKeysOfOneRecordBothCommit() {
    db.stage();
    other.stage();
    db.set("a", 1, 1);
    other.set("b", 2, 1);
    assertThat(db.commit()).isTrue();
    assertThat(other.commit()).isTrue();
    assertText(db.select(1)).isEqualTo("{a=[1], b=[2]}");
  }

  @Test
  void secondStageAndCloseDiscardTheTransaction() {
    db.stage();
    add(1, "a", 1);
    db.stage();
    add(2, "a", 1);
    db.commit();
    assertThat(db.commit()).isFalse();
    try (Concourse leaving = Concourse.copyExistingConnection(db)) {
      leaving.stage();
      leaving.add("a", 1, 3);
    }
    assertThat(db.inventory()).containsExactly(2L);
    assertThat(client.stats()).containsEntry("openTransactions", 0L);
  }

  @Test
  void racingFindOrAddMakesOneRecord() {
    List<Long> ids =
        Stream.of(db, other)
            .parallel()
            .flatMap(
                each ->
                    Stream.iterate(0, n -> n + 1)
                        .limit(100)
                        .map(n -> each.findOrAdd("n", n))
                        .toList()
                        .stream())
            .toList();
    assertThat(Set.copyOf(ids)).hasSize(100).isEqualTo(db.inventory());
  }

  private static Arguments row(
      String name,
      Consumer<Concourse> use,
      Consumer<Concourse> harmless,
      Consumer<Concourse> dooming) {
    return Arguments.of(name, use, harmless, dooming);
  }
}
