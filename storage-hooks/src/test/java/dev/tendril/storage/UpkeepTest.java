package dev.tendril.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tendril.graph.GraphWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class UpkeepTest extends DatabaseFixture {
  private static final RowFormat ROWS = new RowFormat(0);
  private static final Fact LINK = new Fact(1, "part", Value.link(2), Map.of(), 0, 0);
  private static final Fact COST = new Fact(2, "cost", Value.of(5), Map.of(), 0, 0);

  private record Damage(String found, Consumer<UpkeepTest> plant) {}

  private long added;
  private long removed;

  static Stream<Damage> damages() {
    return Stream.of(
        new Damage(
            "1 -part-> @2 is missing from links",
            test -> test.delete(Family.LINKS, ROWS.reverseRow(LINK))),
        new Damage(
            "2 -cost-> 5 is missing from values",
            test -> test.delete(Family.VALUES, ROWS.reverseRow(COST))),
        new Damage(
            "1 -part-> @2 differs in links",
            test -> test.put(Family.LINKS, ROWS.reverseRow(LINK), 7)),
        new Damage(
            "2 -cost-> 5 is only in values",
            test -> test.delete(Family.RECORDS, ROWS.recordRow(2, "cost", COST.value()))),
        new Damage(
            "1 -part-> @2 is in the index, but not in records",
            test -> test.delete(Family.RECORDS, ROWS.recordRow(1, "part", LINK.value()))),
        new Damage(
            "1 -part-> @3 was removed, but is still in links",
            test -> test.put(Family.LINKS, ROWS.linkRow(3, "part", 1), test.added)),
        new Damage(
            "1 -part-> @3 was removed, but is still in records",
            test ->
                test.database.engine.store.write(
                    batch ->
                        batch.put(
                            Family.RECORDS,
                            ROWS.recordRow(1, "part", Value.link(3)),
                            RowFormat.recordPayload(
                                new Fact(1, "part", Value.link(3), Map.of(), test.added, 1))))),
        new Damage(
            "1 -part-> @3 is missing from link_history",
            test ->
                test.delete(
                    Family.LINK_HISTORY,
                    RowFormat.historyRow(ROWS.linkRow(3, "part", 1), test.removed))),
        new Damage(
            "1 -part-> @3 is only in link_history",
            test ->
                test.delete(
                    Family.RECORD_HISTORY,
                    RowFormat.historyRow(ROWS.recordRow(1, "part", Value.link(3)), test.removed))),
        new Damage(
            "the catalog lacks the key 'cost'",
            test -> {
              test.delete(Family.METADATA, "value-key/0/cost".getBytes(UTF_8));
              test.reopen();
            }),
        new Damage(
            "1 -part-> @2 is missing from the index",
            test -> test.records.state().index.removeLink("part", 1, 2)),
        new Damage(
            "8 -other-> @9 is in the index, but not",
            test -> test.records.state().index.addLink("other", 8, 9)),
        new Damage(
            "the height of 2 under 'part' is 1, but should be 0", UpkeepTest::misplaceARecord),
        new Damage(
            "'total' of 1 is 6, but should be 5",
            test ->
                test.records
                    .state()
                    .derived
                    .values()
                    .add(test.added, List.of(new Changes.Derived(1, "total", null, Value.of(6))))));
  }

  @ParameterizedTest
  @MethodSource("damages")
  void plantedDamageIsNamedAndRepaired(Damage damage) {
    records.define("total", "coalesce(cost, 0) + sum(out(part), total)");
    added =
        records
            .write(
                List.of(
                    Write.link(1, "part", 2),
                    Write.link(1, "part", 3),
                    Write.set(2, "cost", Value.of(5))))
            .time();
    removed = records.unlink(1, "part", 3).time();
    assertThat(problems()).isEmpty();
    damage.plant().accept(this);
    assertThat(problems()).anyMatch(problem -> problem.contains(damage.found()));
    database.upkeep().repair(records);
    assertThat(problems()).isEmpty();
    assertThat(List.of(records.get(1), records.get(1, "total"), records.trace(3)))
        .hasToString("[{part=[@2]}, [5], {}]");
    assertThat(records.<Object>readAt(added, view -> view.follows(1) + " " + view.trace(3)))
        .isEqualTo("{part=[2, 3]} {part=[1]}");
  }

  @Test
  void repairThatUncoversACycleLeavesADatabaseThatOpens() {
    records.define("depth", "sum(out(part), depth + 1)");
    records.link(1, "part", 2);
    delete(Family.LINKS, ROWS.reverseRow(LINK));
    reopen();
    records.link(2, "part", 1);
    database.upkeep().repair(records);
    reopen();
    assertThatThrownBy(this::problems).hasMessageContaining("is a cycle");
    assertThatThrownBy(() -> records.get(1, "depth")).hasMessageContaining("cycle");
    records.unlink(2, "part", 1);
    database.upkeep().repair(records);
    assertThat(records.get(1, "depth")).hasToString("[1]");
  }

  @Test
  void pruningRefusesEarlierReadsAndKeepsLaterOnes() {
    long first = records.set(1, "n", Value.of(1)).time();
    records.set(1, "n", Value.of(2));
    long horizon = database.now();
    long last = records.set(1, "n", Value.of(3)).time();
    assertThat(database.upkeep().pruneHistory(horizon)).isOne();
    database.upkeep().pruneHistory(first);
    reopen();
    assertThatThrownBy(() -> records.readAt(horizon - 1, view -> view.get(1)))
        .hasMessageContaining("before " + horizon);
    assertThatThrownBy(() -> records.changes(first, Changes.Filter.ALL, Duration.ZERO))
        .hasMessageContaining("before " + horizon);
    assertThat(records.<Object>readAt(horizon, view -> view.get(1))).hasToString("{n=[2]}");
    assertThat(records.<List<Event>>read(view -> view.history(1)))
        .extracting(event -> event.time() + " " + event.isAddition() + " " + event.value())
        .containsExactly(horizon + " true 2", last + " false 2", last + " true 3");
    assertThat(problems()).isEmpty();
  }

  @Test
  void readsUnderWayKeepTheirHistory() {
    long first = records.link(1, "k", 2).time();
    records.unlink(1, "k", 2);
    records.readAt(
        first,
        view -> {
          assertThat(database.upkeep().pruneHistory(database.now())).isZero();
          return assertThat(view.trace(2)).hasToString("{k=[1]}");
        });
    records.set(5, "n", Value.of(0));
    reopen();
    records.read(
        view -> {
          // More commits than a reader looks through, so that it turns to the history.
          IntStream.range(1, 200).forEach(n -> records.set(5, "n", Value.of(n)));
          assertThat(database.upkeep().pruneHistory(database.now())).isOne();
          return assertThat(view.get(5)).hasToString("{n=[0]}");
        });
    assertThat(database.upkeep().pruneHistory(database.now())).isEqualTo(199);
  }

  @Test
  void repackShrinksTheIndexUnderAReaderAndATransaction() {
    records.write(LongStream.range(0, 40_000).mapToObj(id -> Write.link(id * 7, "k", 1)).toList());
    records.write(
        LongStream.range(2, 40_000).mapToObj(id -> Write.unlink(id * 7, "k", 1)).toList());
    long before = records.statistics().indexBytes();
    Transaction survivor = records.begin();
    survivor.link(3, "k", 4);
    Transaction loser = records.begin();
    loser.set(9, "n", Value.of(loser.trace(1).count()));
    records.read(
        view -> {
          assertThat(database.upkeep().repack(records)).isTrue();
          records.unlink(7, "k", 1);
          return assertThat(List.of(view.trace(1), view.get(7)))
              .hasToString("[{k=[0, 7]}, {k=[@1]}]");
        });
    survivor.commit();
    assertFails(DatabaseException.Reason.CONFLICT, loser::commit);
    assertThat(records.statistics().indexBytes()).isLessThan(before / 5);
    assertThat(problems()).isEmpty();
  }

  private void misplaceARecord() {
    try (GraphWriter lie = records.state().index.writer()) {
      lie.addLink("part", 2, 99);
      records
          .state()
          .acyclic
          .lineageOf("part")
          .update(lie, removed, new long[] {2}, new long[] {99});
    }
  }

  private void delete(Family family, byte[] row) {
    database.engine.store.write(batch -> batch.delete(family, row));
  }

  private void put(Family family, byte[] row, long time) {
    database.engine.store.write(
        batch -> batch.put(family, row, new Bytes().putLong(time).toArray()));
  }

  private List<String> problems() {
    List<String> problems = new ArrayList<>();
    database.upkeep().audit(records, problems::add);
    return problems;
  }
}
