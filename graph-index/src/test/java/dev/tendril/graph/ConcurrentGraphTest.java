package dev.tendril.graph;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

class ConcurrentGraphTest {
  private static final long HUB = -1;
  private static final long OTHER_HUB = -2;

  private final GraphIndex index = new GraphIndex();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  @AfterEach
  void stopThreads() {
    threads.shutdownNow();
  }

  @Test
  void concurrentAddAndRemoveLoseNothing() throws Exception {
    List<Future<Set<Long>>> results = new ArrayList<>();
    for (int thread = 0; thread < 4; thread++) {
      int seed = thread;
      results.add(threads.submit(() -> toggleOwnLinks(seed)));
    }
    Set<Long> expected = new HashSet<>();
    for (Future<Set<Long>> result : results) {
      expected.addAll(result.get());
    }
    assertThat(index.incoming(HUB).get("k")).isEqualTo(expected);
    assertThat(index.undoCount()).isZero();
    index.checkInvariants();
  }

  /** Each commit swaps a member of two hubs for a new record, so slots are reused all along. */
  @Test
  void snapshotsOfChurningHubsAreAlwaysOneWholeCommit() throws Exception {
    int members = 300;
    try (GraphWriter writer = index.writer()) {
      for (long member = 0; member < members; member++) {
        writer.addLink("k", scrambled(member), HUB);
        writer.addLink("k", OTHER_HUB, scrambled(member));
      }
      writer.commit();
    }
    Future<?> writing =
        threads.submit(
            () -> {
              for (long time = 1; time <= 200_000; time++) {
                try (GraphWriter writer = index.writer()) {
                  writer.removeLink("k", scrambled(time - 1), HUB);
                  writer.removeLink("k", OTHER_HUB, scrambled(time - 1));
                  writer.addLink("k", scrambled(time - 1 + members), HUB);
                  writer.addLink("k", OTHER_HUB, scrambled(time - 1 + members));
                  writer.commit(time);
                }
              }
            });
    Runnable reading =
        () -> {
          do {
            checkSnapshot(members);
          } while (!writing.isDone());
        };
    for (Future<?> task : List.of(threads.submit(reading), threads.submit(reading), writing)) {
      task.get();
    }
    assertThat(index.undoCount()).isZero();
  }

  private void checkSnapshot(int members) {
    try (GraphSnapshot snapshot = index.snapshot()) {
      Set<Long> expected = new HashSet<>();
      for (long member = snapshot.time(); member < snapshot.time() + members; member++) {
        expected.add(scrambled(member));
      }
      assertThat(snapshot.links(HUB, Direction.IN, Page.ALL).get("k")).isEqualTo(expected);
      assertThat(snapshot.hasLink("k", scrambled(snapshot.time() + members), HUB)).isFalse();
      LinkCursor cursor = snapshot.cursor();
      for (cursor.open(OTHER_HUB, Direction.OUT); cursor.next(); ) {
        assertThat(expected.remove(cursor.record())).isTrue();
      }
      assertThat(expected).isEmpty();
    }
    index.checkInvariants();
  }

  private Set<Long> toggleOwnLinks(int thread) {
    Random random = new Random(thread);
    Set<Long> linked = new HashSet<>();
    for (int i = 0; i < 20_000; i++) {
      long source = random.nextInt(200) * 4L + thread;
      if (random.nextBoolean()) {
        assertThat(index.addLink("k", source, HUB)).isEqualTo(linked.add(source));
      } else {
        assertThat(index.removeLink("k", source, HUB)).isEqualTo(linked.remove(source));
      }
    }
    return linked;
  }

  private static long scrambled(long member) {
    return member * 0x9E3779B97F4A7C15L;
  }
}
