package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** Writers move records around a ring of links while readers walk it. */
class RingTest extends DatabaseFixture {
  private static final int SIZE = 40;

  @Test
  void ringIsAlwaysWholeInBothDirections() throws Exception {
    records.write(
        LongStream.range(0, SIZE).mapToObj(i -> Write.link(i, "next", (i + 1) % SIZE)).toList());
    ExecutorService threads = Executors.newCachedThreadPool();
    List<Future<?>> writers = new ArrayList<>();
    for (int seed = 0; seed < 4; seed++) {
      Random random = new Random(seed);
      writers.add(threads.submit(() -> rewire(random)));
    }
    Runnable reading =
        () -> {
          do {
            long then = database.now();
            records.read(RingTest::walk);
            records.readAt(then, RingTest::walk);
          } while (!writers.stream().allMatch(Future::isDone));
        };
    List<Future<?>> tasks = new ArrayList<>(writers);
    tasks.addAll(List.of(threads.submit(reading), threads.submit(reading)));
    threads.shutdown();
    for (Future<?> task : tasks) {
      task.get();
    }
    assertThat(records.statistics().commits()).isGreaterThan(1000);
    assertThat(records.get(-1, "moves")).containsExactly(Value.of(4 * 100));
    reopen();
    records.read(RingTest::walk);
  }

  private void rewire(Random random) {
    for (int i = 0; i < 400; i++) {
      long moved = random.nextInt(SIZE);
      long anchor = (moved + 1 + random.nextInt(SIZE - 1)) % SIZE;
      boolean counts = i % 4 == 0;
      records.transact(
          ring -> {
            ring.set(ring.trace(moved).record(0), "next", ring.get(moved, "next").get(0));
            ring.set(moved, "next", Value.link(ring.follows(anchor).record(0)));
            if (counts) {
              long moves = ring.get(-1, "moves").stream().mapToLong(Value::asLong).sum();
              ring.set(-1, "moves", Value.of(moves + 1));
            }
            return ring.set(anchor, "next", Value.link(moved));
          });
    }
  }

  private static View walk(View view) {
    Set<Long> seen = new HashSet<>();
    long at = 0;
    while (seen.add(at)) {
      assertThat(view.follows(at).count()).isOne();
      long next = view.follows(at).record(0);
      assertThat(view.trace(next)).isEqualTo(Map.of("next", Set.of(at)));
      assertThat(view.get(at, "next")).containsExactly(Value.link(next));
      at = next;
    }
    assertThat(seen).hasSize(SIZE);
    assertThat(at).isZero();
    return view;
  }
}
