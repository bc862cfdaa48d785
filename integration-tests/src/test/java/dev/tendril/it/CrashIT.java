package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Batch;
import dev.tendril.client.Link;
import dev.tendril.client.LinkQuery;
import dev.tendril.client.ReadQuery;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException;
import dev.tendril.client.TendrilException.Code;
import dev.tendril.client.Transaction;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Writers each extend a chain, one step a commit, while the server is stopped under them. Step n of
 * writer w is a record that links to the step before and to w, and w's {@code head} moves to it.
 */
class CrashIT {
  private static final int WRITERS = 4;
  private static final long STEPS_APART = 10_000_000;

  @TempDir Path folder;
  private final AtomicLongArray acknowledged = new AtomicLongArray(WRITERS);
  private final ExecutorService threads = Executors.newCachedThreadPool();

  @AfterEach
  void stopThreads() {
    threads.shutdownNow();
  }

  @Test
  void killDuringCommitsLosesNoAcknowledgedOneAndLeavesNonePartial() throws Exception {
    Random random = new Random(7);
    Cli cli = new Cli(folder);
    Path scratch = Files.createDirectory(folder.resolve("native"));
    cli.variables.put("ROCKSDB_SHAREDLIB_DIR", scratch.toString());
    try (ServerProcess server = new ServerProcess(cli);
        TendrilClient client = server.connect()) {
      for (int round = 0; round < 8; round++) {
        var writers = startWriters(client, 10 + random.nextInt(150));
        server.kill();
        writers.forEach(CompletableFuture::join);
        server.start();
        check(client, 1);
      }
    }
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void sigtermAnswersEveryCallThatItLetsCommit() throws Exception {
    try (ServerProcess server = new ServerProcess(new Cli(folder));
        TendrilClient client = server.connect()) {
      Transaction leftOpen = client.begin();
      leftOpen.link(-1, "never", -2);
      var writers = startWriters(client, 100);
      assertThat(server.stop()).isZero();
      writers.forEach(CompletableFuture::join);
      assertThat(server.log()).contains("Stopped").doesNotContain("ERROR", "WARN");
      server.start();
      check(client, 0);
    }
  }

  @Test
  void silentTransactionExpires() throws Exception {
    try (ServerProcess server = new ServerProcess(new Cli(folder), "--transaction-timeout", 1);
        TendrilClient client = server.connect();
        Transaction silent = client.begin()) {
      silent.link(1, "a", 2);
      while (client.stats().get("openTransactions") > 0) {
        Thread.sleep(50);
      }
      SharedServer.assertFails(Code.EXPIRED, () -> silent.link(3, "a", 2));
      assertThat(client.trace(2)).isEmpty();
    }
  }

  /** Returns once the first writer has made this many more steps. */
  private List<CompletableFuture<Void>> startWriters(TendrilClient client, int steps)
      throws InterruptedException {
    long goal = acknowledged.get(0) + steps;
    var writers =
        IntStream.range(0, WRITERS)
            .mapToObj(writer -> CompletableFuture.runAsync(() -> write(client, writer), threads))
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
      assertThat(e.code()).isIn(Code.DISCONNECTED, Code.UNAVAILABLE);
    }
  }

  private void check(TendrilClient client, int unacknowledgedAllowed) {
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
