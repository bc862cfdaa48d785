package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tendril.storage.Changes.Filter;
import dev.tendril.storage.DatabaseException.Reason;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class FeedTest extends DatabaseFixture {
  @Test
  void filtersKeepARecordsOwnChangesAndLinksToIt() {
    records.define("users", "count(in(k))");
    long start = database.now();
    records.link(1, "k", 2);
    records.set(1, "n", Value.of(1));
    records.set(2, "n", Value.of(2));
    for (int pass = 0; pass < 2; pass++) {
      assertThat(keysSince(start, Filter.ALL.record(2))).containsExactly("k users", "n");
      assertThat(keysSince(start, Filter.ALL.record(1))).containsExactly("k", "n");
      assertThat(keysSince(start, Filter.ALL.keys(List.of("users")))).containsExactly("users");
      assertThat(keysSince(start, Filter.ALL.record(1).keys(List.of("users")))).isEmpty();
      reopen();
    }
  }

  @Test
  void watcherThatKeepsUpSeesEachCommitOnceWithoutTheStore() {
    long start = records.changes(0, Filter.ALL, Duration.ZERO).through();
    CompletableFuture<List<Long>> written =
        CompletableFuture.supplyAsync(
            () ->
                LongStream.range(0, 500).mapToObj(id -> records.link(id, "k", 0).time()).toList());
    List<Long> seen = new ArrayList<>();
    for (long position = start; seen.size() < 500; ) {
      Changes page = records.changes(position, Filter.ALL, Duration.ofMinutes(1));
      page.commits().forEach(commit -> seen.add(commit.time()));
      position = page.through();
    }
    assertThat(seen).isEqualTo(written.join());
    assertThat(storeReadsOf(() -> assertThat(keysSince(start, Filter.ALL)).hasSize(500))).isZero();
  }

  @Test
  void watcherFarBehindIsPagedFromTheStoreWithNoGap() {
    long start = records.changes(0, Filter.ALL, Duration.ZERO).through();
    Value large = Value.of("x".repeat(1 << 20));
    List<Long> written =
        LongStream.range(0, 40).mapToObj(id -> records.set(id, "t", large).time()).toList();
    Changes first = records.changes(start, Filter.ALL, Duration.ZERO);
    Changes second = records.changes(first.through(), Filter.ALL, Duration.ZERO);
    assertThat(second.commits()).isNotEmpty();
    assertThat(Stream.concat(first.commits().stream(), second.commits().stream()))
        .extracting(Changes.Committed::time)
        .isEqualTo(written);
  }

  @Test
  void bulkLoadIsReportedOrSaidToBeTooLarge() {
    long start = database.now();
    try (Loader loader = records.loader()) {
      LongStream.range(0, 60_000).forEach(id -> loader.link(id, "k", 0, Map.of()));
      loader.finish();
    }
    Changes.Committed load = records.changes(start, Filter.ALL, Duration.ZERO).commits().get(0);
    assertThat(load.events()).hasSize(60_000);
    records.link(7, "other", 1);
    reopen(new Database.Options().withLoadBytes(1 << 20));
    assertFails(Reason.LIMIT, () -> keysSince(start, Filter.ALL))
        .hasMessageContaining("at " + load.time());
    assertThat(keysSince(load.time(), Filter.ALL)).containsExactly("other");
    assertThat(keysSince(start, Filter.ALL.record(7))).containsExactly("k", "other");
  }

  @Test
  void pastCycleStopsOnlyThoseWhoWantDerivedChanges() {
    long start = database.now();
    records.set(1, "n", Value.of(1));
    long first = records.link(1, "k", 2).time();
    records.link(2, "k", 1);
    records.unlink(2, "k", 1);
    records.define("depth", "sum(out(k), depth + 1)");
    reopen();
    assertThat(keysSince(start, Filter.ALL)).containsExactly("n", "k depth");
    assertFails(Reason.LIMIT, () -> keysSince(first, Filter.ALL)).hasMessageContaining("cycle");
    assertThat(keysSince(first, Filter.ALL.keys(List.of("k")))).hasSize(2);
  }

  @Test
  void newWatcherNeedsNoReplayForTheLastFewCommits() {
    long start = database.now();
    records.link(1, "k", 2);
    assertThat(storeReadsOf(() -> assertThat(keysSince(start, Filter.ALL)).hasSize(1))).isZero();
  }

  @Test
  void closingEndsAWait() {
    long now = database.now();
    CompletableFuture<Changes> waiting =
        CompletableFuture.supplyAsync(() -> records.changes(now, Filter.ALL, Duration.ofDays(1)));
    database.close();
    assertThatThrownBy(waiting::join).hasCauseInstanceOf(DatabaseException.class);
  }

  private List<String> keysSince(long time, Filter filter) {
    return records.changes(time, filter, Duration.ZERO).commits().stream()
        .map(
            commit ->
                Stream.concat(
                        commit.events().stream().map(Event::key),
                        commit.derived().stream().map(Changes.Derived::key))
                    .collect(Collectors.joining(" ")))
        .toList();
  }
}
