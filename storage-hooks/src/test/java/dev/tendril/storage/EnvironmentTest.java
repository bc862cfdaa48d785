package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Page;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class EnvironmentTest extends DatabaseFixture {
  @Test
  void rebuildFromStoreRestoresPresentLinksOnly() {
    records.link(1, "part", 2);
    records.link(3, "part", 2);
    records.link(2, "maker", 2);
    records.unlink(3, "part", 2);
    reopen();
    assertThat(records.trace(2)).isEqualTo(Map.of("maker", Set.of(2L), "part", Set.of(1L)));
    assertThat(records.follows(3)).isEmpty();
    records.state().index.checkInvariants();
  }

  @Test
  void rebuildReadsNoHistory() {
    for (int i = 0; i < 100; i++) {
      records.set(1, "next", Value.link(i));
    }
    assertThat(storeReadsOf(records::rebuild)).isLessThan(10);
  }

  @Test
  void presentTraceAndFollowsNeverReadTheStore() {
    records.link(1, "part", 2);
    assertThat(storeReadsOf(() -> assertThat(records.trace(2)).hasSize(1))).isZero();
    assertThat(storeReadsOf(() -> assertThat(records.follows(1)).hasSize(1))).isZero();
  }

  @Test
  void pastTraceReadsOnlyItsOwnRecordsHistory() {
    records.write(LongStream.range(10, 2000).mapToObj(i -> Write.link(i, "k", i)).toList());
    long then = records.link(1, "k", 2).time();
    records.write(LongStream.range(0, 1000).mapToObj(Write::clear).toList());
    long reads =
        storeReadsOf(
            () ->
                assertThat(records.<Object>readAt(then, view -> view.trace(2)))
                    .isEqualTo(Map.of("k", Set.of(1L))));
    assertThat(reads).isBetween(1L, 4L);
  }

  @Test
  void firstPastPageOfAHubReadsOnlyThatPage() {
    long then =
        records
            .write(LongStream.range(0, 2000).mapToObj(i -> Write.link(i, "k", -1)).toList())
            .time();
    records.link(1, "other", 2);
    Page page = Page.ALL.after("k", 1000).withLimit(3);
    long reads =
        storeReadsOf(
            () ->
                assertThat(records.<Object>readAt(then, v -> v.links(-1, Direction.IN, page)))
                    .isEqualTo(Map.of("k", Set.of(1001L, 1002L, 1003L))));
    assertThat(reads).isLessThan(10);
  }

  @Test
  void setAndClearLeaveNoReverseEntry() {
    records.link(1, "boss", 2);
    records.set(1, "boss", Value.link(3));
    assertThat(records.trace(2)).isEmpty();
    records.clear(1, "boss");
    assertThat(records.trace(3)).isEmpty();
  }

  @Test
  void clearKeepsIncomingLinksAndDeleteRemovesThem() {
    records.link(1, "k", 2);
    records.link(2, "k", 3);
    records.clear(2);
    assertThat(records.trace(2)).isEqualTo(Map.of("k", Set.of(1L)));
    assertThat(records.delete(2).changed()).isTrue();
    assertThat(records.get(1)).isEmpty();
    assertThat(records.delete(2).changed()).isFalse();
  }

  @Test
  void linkingAgainReplacesPropertiesAndHistoryKeepsBoth() {
    long first = records.link(1, "part", 2, Map.of("qty", Value.of(4))).time();
    assertThat(records.link(1, "part", 2, Map.of("qty", Value.of(4))).changed()).isFalse();
    assertThat(records.add(1, "part", Value.link(2)).changed()).isFalse();
    records.link(1, "part", 2, Map.of("kg", Value.of(0.5)));
    reopen();
    assertThat(records.<Object>read(view -> view.properties(1, "part", 2)))
        .isEqualTo(Optional.of(Map.of("kg", Value.of(0.5))));
    assertThat(records.<Object>readAt(first, view -> view.properties(1, "part", 2)))
        .isEqualTo(Optional.of(Map.of("qty", Value.of(4))));
  }

  @Test
  void fieldKeepsTheTypeFirstWritten() {
    records.add(1, "n", Value.of(1L));
    assertThat(records.add(1, "n", Value.of(1.0)).changed()).isFalse();
    assertThat(records.get(1, "n").get(0).type()).isEqualTo(Value.Type.LONG);
    assertThat(records.remove(1, "n", Value.of(1f)).changed()).isTrue();
  }

  @Test
  void largeRecordIsReadAFieldAtATime() {
    records.write(LongStream.range(0, 5000).mapToObj(i -> Write.link(1, "k", i)).toList());
    records.set(1, "name", Value.of("hub"));
    assertThat(storeReadsOf(() -> records.get(1, "name"))).isLessThan(5);
    assertThat(records.get(1, "k")).hasSize(5000);
  }

  @Test
  void cachedRecordFollowsWritesWithoutBeingReloaded() {
    records.set(1, "n", Value.of(0));
    records.get(1);
    assertThat(storeReadsOf(() -> records.set(1, "n", Value.of(1)))).isZero();
    assertThat(storeReadsOf(() -> assertThat(records.get(1, "n")).containsExactly(Value.of(1))))
        .isZero();
  }

  @Test
  void viewStaysAtItsMomentThroughFewAndManyCommits() {
    reopen(new Database.Options().withRecordCacheBytes(0));
    records.set(1, "n", Value.of(-1));
    records.read(
        view -> {
          for (int i = 0; i < 200; i++) {
            records.set(1, "n", Value.of(i));
            assertThat(view.get(1, "n")).containsExactly(Value.of(-1));
            assertThat(view.contains(1, "n", Value.of(-1))).isTrue();
            assertThat(view.<Object>at(Long.MAX_VALUE, same -> same.get(1, "n")))
                .isEqualTo(List.of(Value.of(-1)));
            assertThat(view.contains(1, "n", Value.of(i))).isFalse();
          }
          return view;
        });
  }

  @Test
  void viewCannotOutliveItsCall() {
    View escaped = records.read(view -> view);
    assertThatThrownBy(() -> escaped.get(1)).isInstanceOf(IllegalStateException.class);
  }

  @Test
  void commitPastItsLimitWritesNothing() {
    String big = "x".repeat(Limits.TEXT_BYTES);
    List<Write> writes =
        LongStream.range(0, 65).mapToObj(i -> Write.add(i, "k", Value.of(big))).toList();
    assertFails(DatabaseException.Reason.LIMIT, () -> records.write(writes));
    assertThat(records.statistics().records()).isZero();
  }

  @Test
  void environmentsAreSeparateAndLast() {
    database.environment("other").link(1, "k", 2);
    records.link(3, "k", 2);
    reopen();
    assertThat(database.environments()).containsExactly("default", "other");
    assertThat(database.environment("other").trace(2)).isEqualTo(Map.of("k", Set.of(1L)));
    assertThat(database.environment("third").get(1)).isEmpty();
    assertThat(records.get(1)).isEmpty();
    assertThatThrownBy(() -> database.environment("a/b")).hasMessageContaining("environment name");
  }

  @Test
  void statisticsCountLinkedAndUnlinkedRecordsOnce() {
    records.write(
        List.of(
            Write.link(1, "k", 2),
            Write.add(1, "name", Value.of("a")),
            Write.add(3, "name", Value.of("b")),
            Write.add(3, "size", Value.of(1))));
    assertThat(records.statistics().records()).isEqualTo(3);
    assertThat(records.statistics().links()).isOne();
  }
}
