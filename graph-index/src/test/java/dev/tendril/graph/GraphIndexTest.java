package dev.tendril.graph;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GraphIndexTest {
  private final GraphIndex index = new GraphIndex();

  @Test
  void addLinkCreatesOutgoingEntry() {
    assertThat(index.addLink("friend", 1, 2)).isTrue();
    assertThat(index.outgoing(1)).isEqualTo(Map.of("friend", Set.of(2L)));
    assertThat(index.outgoing(2)).isEmpty();
  }

  @Test
  void addLinkCreatesIncomingEntry() {
    index.addLink("friend", 1, 2);
    assertThat(index.incoming(2)).isEqualTo(Map.of("friend", Set.of(1L)));
    assertThat(index.incoming(1)).isEmpty();
  }

  @Test
  void removeLinkDeletesOutgoingEntry() {
    index.addLink("friend", 1, 2);
    index.addLink("boss", 1, 2);
    assertThat(index.removeLink("friend", 1, 2)).isTrue();
    assertThat(index.outgoing(1)).isEqualTo(Map.of("boss", Set.of(2L)));
  }

  @Test
  void removeLinkDeletesIncomingEntry() {
    index.addLink("friend", 1, 2);
    index.addLink("friend", 3, 2);
    index.removeLink("friend", 1, 2);
    assertThat(index.incoming(2)).isEqualTo(Map.of("friend", Set.of(3L)));
  }

  @Test
  void hasLinkReturnsTrueForExistingLink() {
    index.addLink("friend", 1, 2);
    assertThat(index.hasLink("friend", 1, 2)).isTrue();
    assertThat(index.hasLink("friend", 2, 1)).isFalse();
    assertThat(index.hasLink("Friend", 1, 2)).isFalse();
  }

  @Test
  void hasLinkReturnsFalseAfterRemoval() {
    index.addLink("friend", 1, 2);
    index.removeLink("friend", 1, 2);
    assertThat(index.hasLink("friend", 1, 2)).isFalse();
    assertThat(index.removeLink("friend", 1, 2)).isFalse();
  }

  @Test
  void neighborsReturnsAllDestinations() {
    index.addLink("friend", 1, 4);
    index.addLink("friend", 1, 2);
    index.addLink("boss", 1, 4);
    index.addLink("boss", 3, 1);
    assertThat(index.neighbors(1)).containsExactly(2L, 4L);
  }

  @Test
  void neighborsFiltersByKey() {
    index.addLink("friend", 1, 2);
    index.addLink("boss", 1, 3);
    assertThat(index.neighbors(1, "boss")).containsExactly(3L);
    assertThat(index.neighbors(1, "enemy")).isEmpty();
  }

  @Test
  void selfLinkCountsOnceInEachDirection() {
    index.addLink("me", 7, 7);
    assertThat(index.addLink("me", 7, 7)).isFalse();
    for (Direction direction : Direction.values()) {
      assertThat(index.degree(7, direction)).isOne();
      assertThat(index.links(7, direction, Page.ALL)).isEqualTo(Map.of("me", Set.of(7L)));
    }
  }

  @Test
  void extremeIdsAscendAndPage() {
    List<Long> ids = List.of(Long.MIN_VALUE, -1L, 0L, Long.MAX_VALUE);
    ids.forEach(id -> index.addLink("k", 0, id));
    assertThat(index.outgoing(0).get("k")).containsExactlyElementsOf(ids);
    assertThat(index.links(0, Direction.OUT, Page.ALL.after("k", Long.MAX_VALUE))).isEmpty();
  }

  @Test
  void keysAreOrderedByCodePoint() {
    List<String> keys = List.of("B", "a", "ａ", "𠀀");
    for (int i = keys.size() - 1; i >= 0; i--) {
      index.addLink(keys.get(i), 1, 2);
    }
    assertThat(index.outgoing(1).keySet()).containsExactlyElementsOf(keys);
  }

  @Test
  void pagesOfAChangingHubCoverEveryLinkThatStays() {
    LongStream.range(0, 5000).forEach(i -> index.addLink("k", i * 7919 % 5000, -1));
    List<Long> seen = new ArrayList<>();
    Links page = index.links(-1, Direction.IN, Page.ALL.withLimit(100));
    while (!page.isEmpty()) {
      page.forEachLink((key, record) -> seen.add(record));
      page.forEachLink((key, record) -> index.removeLink(key, record, -1));
      Page next = Page.ALL.withLimit(100).after("k", seen.get(seen.size() - 1));
      page = index.links(-1, Direction.IN, next);
    }
    assertThat(seen).isEqualTo(LongStream.range(0, 5000).boxed().toList());
  }

  @Test
  void readersSeeNothingOfACommitUntilItIsWhole() {
    try (GraphWriter writer = index.writer()) {
      writer.addLink("k", 1, 2);
      assertThat(index.outgoing(1)).isEmpty();
      writer.addLink("k", 1, 3);
      writer.commit(42);
    }
    try (GraphSnapshot snapshot = index.snapshot()) {
      assertThat(snapshot.degree(1, Direction.OUT)).isEqualTo(2);
      assertThat(snapshot.time()).isEqualTo(42);
    }
  }

  @Test
  void undoDataIsFreedWhenTheLastOlderSnapshotCloses() {
    LongStream.range(0, 200).forEach(i -> index.addLink("k", i, -1));
    assertThat(index.undoCount()).isZero();
    GraphSnapshot first = index.snapshot();
    GraphSnapshot second = index.snapshot();
    index.removeLink("k", 5, -1);
    try (GraphSnapshot newer = index.snapshot()) {
      first.close();
      first.close();
      assertThat(index.undoCount()).isPositive();
      assertThat(second.hasLink("k", 5, -1)).isTrue();
      second.close();
      assertThat(index.undoCount()).isZero();
      assertThat(newer.hasLink("k", 5, -1)).isFalse();
    }
    assertThatThrownBy(() -> second.hasLink("k", 5, -1)).hasMessageContaining("closed");
  }

  @Test
  void staleHandleFailsInsteadOfNamingAnotherRecord() {
    index.addLink("k", 1, 1);
    long stale = handleOf(1);
    index.removeLink("k", 1, 1);
    index.addLink("k", 2, 2);
    assertThat((int) handleOf(2)).as("the slot is reused").isEqualTo((int) stale);
    try (GraphSnapshot snapshot = index.snapshot()) {
      assertThatThrownBy(() -> snapshot.cursor().openHandle(stale, Direction.OUT))
          .hasMessageContaining("stale handle");
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 9, 10, 100})
  @Timeout(value = 60, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
  void churnThroughNewRecordsTakesNoNewSlots(int atOnce) {
    for (long record = 0; record < 50_000; record++) {
      index.removeLink("k", record - atOnce, record - atOnce);
      index.addLink("k", record, record);
    }
    assertThat(index.slots.limit()).isEqualTo(atOnce);
  }

  @ParameterizedTest
  @ValueSource(longs = {Long.MIN_VALUE, -50, Long.MAX_VALUE - 99})
  void denseIdsWorkAtEitherEndOfTheRange(long first) {
    GraphBuilder builder = new GraphBuilder();
    LongStream.range(0, 100).filter(i -> i != 7).forEach(i -> builder.add("k", first + i, 9999));
    GraphIndex built = builder.build(0);
    built.addLink("k", first + 7, 9999);
    built.addLink("k", first - 1, 9999);
    built.removeLink("k", first, 9999);
    built.addLink("k", first + 100, 9999);
    assertThat(built.incoming(9999).get("k"))
        .containsExactlyElementsOf(
            LongStream.rangeClosed(-1, 100)
                .filter(i -> i != 0)
                .map(i -> first + i)
                .sorted()
                .boxed()
                .toList());
    built.checkInvariants();
  }

  @Test
  void secondWriterOnOneThreadIsRefused() {
    try (GraphWriter writer = index.writer()) {
      assertThatThrownBy(() -> index.addLink("k", 1, 2)).hasMessageContaining("already");
      assertThat(writer.addLink("k", 1, 2)).isTrue();
    }
    assertThat(index.hasLink("k", 1, 2)).isFalse();
  }

  @Test
  void invariantCheckFindsALinkWithOneEnd() {
    index.addLink("k", 1, 2);
    index.addLink("k", 2, 3);
    index.slots.setCell(index.slots.find(2), Direction.IN, null);
    assertThatThrownBy(index::checkInvariants).hasMessageContaining("other end lacks");
  }

  private long handleOf(long record) {
    try (GraphSnapshot snapshot = index.snapshot()) {
      return snapshot.handle(record);
    }
  }
}
