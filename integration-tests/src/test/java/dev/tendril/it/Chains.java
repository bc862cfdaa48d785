package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Batch;
import dev.tendril.client.Link;
import dev.tendril.client.LinkQuery;
import dev.tendril.client.ReadQuery;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException;
import dev.tendril.client.TendrilException.Code;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * Writers that each extend a chain, one step a commit, until a call fails. Step n of writer w is a
 * record that links to the step before and to w, and w's {@code head} moves to it.
 */
final class Chains {
  private static final int WRITERS = 4;
  private static final long STEPS_APART = 10_000_000;

  private final AtomicLongArray acknowledged = new AtomicLongArray(WRITERS);
  private final List<Code> endings = new ArrayList<>(List.of(Code.DISCONNECTED, Code.UNAVAILABLE));

  /** Takes the failures that may end a writer, besides the server going away. */
  Chains(Code... expected) {
    endings.addAll(List.of(expected));
  }

  /** Returns once the first writer has made this many more steps. */
  List<CompletableFuture<Void>> startWriters(TendrilClient client, int steps)
      throws InterruptedException {
    long goal = acknowledged.get(0) + steps;
    var writers =
        IntStream.range(0, WRITERS)
            .mapToObj(
                writer ->
                    CompletableFuture.runAsync(
                        () -> write(client, writer), task -> new Thread(task).start()))
            .toList();
    while (acknowledged.get(0) < goal) {
      assertThat(writers.get(0)).isNotDone();
      Thread.sleep(1);
    }
    return writers;
  }

  private void write(TendrilClient client, int writer) {
    try {
      for (long step = acknowledged.get(writer) + 1; step < STEPS_APART; step++) {
        long record = record(writer, step);
        Batch batch =
            new Batch()
                .link(record, "previous", record - 1)
                .link(record, "writer", writer)
                .set(writer, "head", new Link(record));
        if (writer % 2 == 0) {
          client.write(batch);
        } else {
          client.transact(transaction -> transaction.write(batch));
        }
        acknowledged.set(writer, step);
      }
    } catch (TendrilException e) {
      assertThat(e.code()).isIn(endings);
    }
  }

  void check(TendrilClient client, int unacknowledgedAllowed) {
    List<Long> records = new ArrayList<>();
    long links = 0;
    for (int writer = 0; writer < WRITERS; writer++) {
      long first = record(writer, 0);
      long head = client.follows(writer).getOrDefault("head", List.of(first)).get(0);
      long known = acknowledged.get(writer);
      assertThat(head - first).isBetween(known, known + unacknowledgedAllowed);
      assertThat(client.trace(writer).getOrDefault("writer", List.of()))
          .isEqualTo(LongStream.rangeClosed(first + 1, head).boxed().toList());
      acknowledged.set(writer, head - first);
      links += head == first ? 0 : 2 * (head - first) + 1;
      records.add((long) writer);
      LongStream.rangeClosed(first, head + 2).forEach(records::add);
    }
    assertThat(client.stats()).containsEntry("links", links);
    checkIndexEqualsScan(client, records);
  }

  /** {@code get} reads the store's by-record order, and the index was built from the other one. */
  private static void checkIndexEqualsScan(TendrilClient client, List<Long> records) {
    Map<Long, Map<String, List<Long>>> incoming = new TreeMap<>();
    var stored = client.get(records, ReadQuery.ALL);
    var outgoing = client.follows(records, LinkQuery.ALL);
    for (int i = 0; i < records.size(); i++) {
      Map<String, List<Long>> scanned = new TreeMap<>();
      for (var field : stored.get(i).entrySet()) {
        for (Object value : field.getValue()) {
          long target = ((Link) value).target();
          scanned.computeIfAbsent(field.getKey(), key -> new ArrayList<>()).add(target);
          incoming
              .computeIfAbsent(target, key -> new TreeMap<>())
              .computeIfAbsent(field.getKey(), key -> new ArrayList<>())
              .add(records.get(i));
        }
      }
      assertThat(outgoing.get(i)).isEqualTo(scanned);
    }
    assertThat(client.trace(records, LinkQuery.ALL))
        .isEqualTo(records.stream().map(id -> incoming.getOrDefault(id, Map.of())).toList());
  }

  private static long record(int writer, long step) {
    return (writer + 1) * STEPS_APART + step;
  }
}
