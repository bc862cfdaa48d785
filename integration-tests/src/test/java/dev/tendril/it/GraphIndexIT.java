package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Batch;
import dev.tendril.client.Link;
import dev.tendril.client.LinkQuery;
import dev.tendril.client.ReadQuery;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException.Code;
import dev.tendril.client.Transaction;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

class GraphIndexIT extends SharedServer {
  @Test
  void traceUsesGraphIndex() {
    long then = client.write(new Batch().link(1, "a", 9).link(2, "a", 9).link(2, "b", 9)).time();
    client.link(7, "a", 8);
    Map<String, List<Long>> expected = Map.of("a", List.of(1L, 2L), "b", List.of(2L));
    assertThat(storeReadsOf(() -> assertThat(client.trace(9)).isEqualTo(expected))).isZero();
    LinkQuery past = LinkQuery.ALL.at(then);
    assertThat(storeReadsOf(() -> assertThat(client.trace(9, past)).isEqualTo(expected)))
        .isPositive();
  }

  @Test
  void followsUsesGraphIndex() {
    long then = client.write(new Batch().link(1, "a", 3).link(1, "a", 2).add(1, "a", 4)).time();
    client.link(7, "a", 8);
    Map<String, List<Long>> expected = Map.of("a", List.of(2L, 3L));
    assertThat(storeReadsOf(() -> assertThat(client.follows(1)).isEqualTo(expected))).isZero();
    LinkQuery past = LinkQuery.ALL.at(then);
    assertThat(storeReadsOf(() -> assertThat(client.follows(1, past)).isEqualTo(expected)))
        .isPositive();
  }

  @Test
  void graphIndexSurvivesRestartAndTheClientReconnects() throws Exception {
    long then = client.write(new Batch().link(1, "a", 9).link(2, "a", 9)).time();
    client.unlink(2, "a", 9);
    assertThat(server.stop()).isZero();
    server.start();
    assertThat(client.trace(9)).isEqualTo(Map.of("a", List.of(1L)));
    assertThat(client.trace(9, LinkQuery.ALL.at(then))).isEqualTo(Map.of("a", List.of(1L, 2L)));
    assertThat(server.log()).contains("Rebuilt the index of '" + environment + "': 1 links");
  }

  @Test
  void graphIndexConsistentAfterTransaction() {
    client.link(1, "a", 2);
    try (Transaction transaction = client.begin()) {
      transaction.set(1, "a", new Link(3));
      assertThat(transaction.trace(3)).isEqualTo(Map.of("a", List.of(1L)));
      assertThat(client.trace(3)).isEmpty();
      transaction.commit();
    }
    assertThat(client.trace(List.of(2L, 3L), LinkQuery.ALL))
        .containsExactly(Map.of(), Map.of("a", List.of(1L)));
  }

  @Test
  void graphIndexConsistentAfterRollback() {
    client.link(1, "a", 2);
    try (Transaction transaction = client.begin()) {
      transaction.write(new Batch().delete(2).link(1, "a", 3));
      assertThat(transaction.trace(2)).isEmpty();
    }
    assertThat(client.follows(List.of(1L, 3L), LinkQuery.ALL))
        .containsExactly(Map.of("a", List.of(2L)), Map.of());
    assertThat(client.stats()).containsEntry("records", 2L).containsEntry("openTransactions", 0L);
  }

  @Test
  void graphIndexConsistentDuringCompaction() {
    int size = 50;
    Batch ring = new Batch();
    LongStream.range(0, size).forEach(id -> ring.link(id, "next", (id + 1) % size));
    client.write(ring);
    CompletableFuture<?> compacting =
        CompletableFuture.runAsync(
            () -> IntStream.range(0, 15).forEach(i -> client.upkeep().compact()));
    List<Long> all = LongStream.range(0, size).boxed().toList();
    for (long turn = 2; !compacting.isDone() || turn < 10; turn++) {
      long step = turn;
      client.transact(
          tx -> {
            Batch turned = new Batch();
            all.forEach(id -> turned.set(id, "next", new Link((id + step) % size)));
            return tx.write(turned);
          });
      assertThat(client.trace(all, LinkQuery.ALL))
          .isEqualTo(
              all.stream()
                  .map(id -> Map.of("next", List.of((long) Math.floorMod(id - step, size))))
                  .toList());
    }
    compacting.join();
    assertThat(client.upkeep().check(false).problems()).isEmpty();
  }

  @Test
  void conflictIsTypedAndLeavesNothing() {
    try (Transaction transaction = client.begin()) {
      transaction.trace(2);
      transaction.link(5, "a", 6);
      client.link(1, "a", 2);
      assertFails(Code.CONFLICT, () -> transaction.link(5, "a", 7));
      assertFails(Code.CONFLICT, transaction::commit);
    }
    assertThat(client.follows(5)).isEmpty();
  }

  @Test
  void transactRetriesConflictsFromManyThreads() {
    client.set(1, "n", 0);
    var threads = Executors.newCachedThreadPool();
    Runnable counting =
        () -> {
          for (int i = 0; i < 50; i++) {
            client.transact(tx -> tx.set(1, "n", (Long) tx.get(1).get("n").get(0) + 1));
          }
        };
    IntStream.range(0, 6)
        .mapToObj(thread -> CompletableFuture.runAsync(counting, threads))
        .toList()
        .forEach(CompletableFuture::join);
    threads.shutdown();
    assertThat(client.get(1)).isEqualTo(Map.of("n", List.of(300L)));
  }

  @Test
  void transactionOfAVanishedClientIsFreed() throws InterruptedException {
    try (TendrilClient vanishing = server.connect(environment)) {
      vanishing.begin().link(1, "a", 2);
      assertThat(client.stats()).containsEntry("openTransactions", 1L);
    }
    while (client.stats().get("openTransactions") > 0) {
      Thread.sleep(10);
    }
    assertThat(client.trace(2)).isEmpty();
  }

  @Test
  void everyTypeOfValueComesBackInOrder() {
    List<Object> values =
        List.of(
            "naïve\n😀\0",
            true,
            Long.MIN_VALUE,
            1.5,
            Instant.parse("1901-02-03T04:05:06.000007Z"),
            new Link(-1));
    values.forEach(value -> client.add(1, "größe", value));
    client.link(1, "part", 2, Map.of("qty", 4, "unit", "kg"));
    assertThat(client.get(1, ReadQuery.ALL.keys("größe", "none")))
        .isEqualTo(Map.of("größe", values));
    assertThat(client.properties(1, "part", 2, ReadQuery.ALL))
        .contains(Map.of("qty", 4L, "unit", "kg"));
    assertThat(client.properties(2, "part", 1, ReadQuery.ALL)).isEmpty();
  }

  @Test
  void hubIsPagedInOrder() {
    Batch batch = new Batch();
    LongStream.range(0, 2500).forEach(i -> batch.link(i * 7919 % 2500, "a", -1));
    client.write(batch);
    List<Long> seen = new ArrayList<>();
    LinkQuery page = LinkQuery.ALL.limit(1000);
    for (var links = client.trace(-1, page); !links.isEmpty(); ) {
      seen.addAll(links.get("a"));
      links = client.trace(-1, page.after("a", seen.get(seen.size() - 1)));
    }
    assertThat(seen).isEqualTo(LongStream.range(0, 2500).boxed().toList());
  }

  @Test
  void batchWithABadWriteChangesNothing() {
    assertFails(Code.INVALID, () -> client.write(new Batch().link(1, "a", 2).add(1, "a b", 2)))
        .hasMessageContaining("'a b'");
    assertThat(client.trace(2)).isEmpty();
  }

  @Test
  void wrongPasswordIsRefused() {
    assertFails(Code.UNAUTHENTICATED, () -> server.client().connect("admin", "admin"));
    assertFails(Code.UNAUTHENTICATED, () -> server.client().connect("nobody", ""));
  }

  /** Leaves out the reads that asking for the count makes itself. */
  private long storeReadsOf(Runnable action) {
    long first = client.stats().get("storeReads");
    long second = client.stats().get("storeReads");
    action.run();
    return client.stats().get("storeReads") - second - (second - first);
  }
}
