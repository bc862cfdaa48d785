package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Batch;
import dev.tendril.client.Link;
import dev.tendril.client.Operations;
import dev.tendril.client.ReadQuery;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException;
import dev.tendril.client.TendrilException.Code;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Writers move records around a ring in transactions, each of which also counts itself, and make
 * plain writes between them. Readers on each node check that they never see a count go stale.
 */
final class RingLoad implements AutoCloseable {
  private static final int SIZE = 24;
  private static final int WRITERS = 3;

  private final AtomicLongArray acknowledged = new AtomicLongArray(WRITERS);
  private final List<CompletableFuture<?>> tasks = new ArrayList<>();
  private volatile boolean isOver;

  static void build(TendrilClient client) {
    Batch ring = new Batch();
    LongStream.range(0, SIZE).forEach(id -> ring.link(id, "next", (id + 1) % SIZE));
    client.write(ring);
  }

  /** {@code cluster} fails over, so a writer takes no failure at all. */
  RingLoad(TendrilClient cluster, List<TendrilClient> eachNode) {
    IntStream.range(0, WRITERS).forEach(writer -> start(() -> write(cluster, writer)));
    for (TendrilClient node : eachNode) {
      start(
          () -> {
            while (!isOver) {
              readIfServed(node);
              LockSupport.parkNanos(30_000_000);
            }
          });
    }
  }

  /** Returns once every writer has had some more commits acknowledged. */
  void awaitProgress() {
    long[] goals =
        IntStream.range(0, WRITERS).mapToLong(writer -> acknowledged.get(writer) + 4).toArray();
    Eventually.passes(
        () -> {
          tasks.stream().filter(CompletableFuture::isDone).forEach(CompletableFuture::join);
          assertThat(IntStream.range(0, WRITERS))
              .allMatch(writer -> acknowledged.get(writer) >= goals[writer]);
        },
        TendrilException.class);
  }

  /** Fails if the node answers with less than was acknowledged before it was asked. */
  void read(TendrilClient node) {
    long before = acknowledged.get(0);
    assertThat(movesOf(node, 0)).isGreaterThanOrEqualTo(before);
  }

  void readIfServed(TendrilClient node) {
    try {
      read(node);
    } catch (TendrilException e) {
      assertThat(e.code()).isIn(Code.UNAVAILABLE, Code.DISCONNECTED);
    }
  }

  /** After {@link #close}: the ring is whole, and each commit was made exactly once. */
  void checkOn(TendrilClient node) {
    long at = 0;
    for (int step = 1; step <= SIZE; step++) {
      long next = node.follows(at).get("next").get(0);
      assertThat(node.trace(next)).isEqualTo(Map.of("next", List.of(at)));
      assertThat(next == 0).isEqualTo(step == SIZE);
      at = next;
    }
    for (int writer = 0; writer < WRITERS; writer++) {
      assertThat(movesOf(node, writer)).isEqualTo(acknowledged.get(writer));
      assertThat(node.get(counterOf(writer)).get("step")).hasSize((int) acknowledged.get(writer));
    }
  }

  @Override
  public void close() {
    isOver = true;
    tasks.forEach(CompletableFuture::join);
  }

  private void write(TendrilClient cluster, int writer) {
    Random random = new Random(writer);
    long lastTime = 0;
    while (!isOver) {
      long moved = random.nextInt(SIZE);
      long anchor = (moved + 1 + random.nextInt(SIZE - 1)) % SIZE;
      cluster.transact(
          ring -> {
            ring.set(
                ring.trace(moved).get("next").get(0), "next", ring.get(moved).get("next").get(0));
            ring.set(moved, "next", new Link(ring.follows(anchor).get("next").get(0)));
            ring.set(anchor, "next", new Link(moved));
            return ring.set(counterOf(writer), "moves", movesOf(ring, writer) + 1);
          });
      // If it were made twice, the second would change nothing.
      var step = cluster.add(counterOf(writer), "step", acknowledged.incrementAndGet(writer));
      assertThat(step.changed()).isTrue();
      assertThat(step.time()).isGreaterThan(lastTime);
      lastTime = step.time();
    }
  }

  private static long movesOf(Operations records, int writer) {
    return (long)
        records
            .get(counterOf(writer), ReadQuery.ALL.keys("moves"))
            .getOrDefault("moves", List.of(0L))
            .get(0);
  }

  private static long counterOf(int writer) {
    return -1 - writer;
  }

  private void start(Runnable task) {
    tasks.add(CompletableFuture.runAsync(task, each -> new Thread(each).start()));
  }
}
