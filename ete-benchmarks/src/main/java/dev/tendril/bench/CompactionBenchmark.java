package dev.tendril.bench;

import com.google.common.math.Quantiles;
import dev.tendril.client.TendrilClient;
import dev.tendril.server.Server;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntPredicate;

/** Target 15: the tail of reads over loopback beside a writer, with and without a compaction. */
final class CompactionBenchmark {
  private static final String DURING = "During a compaction";
  private static final String WITHOUT = "Without";

  private CompactionBenchmark() {}

  static void run(Bench bench) throws IOException {
    ExecutorService threads = Executors.newCachedThreadPool();
    AtomicBoolean going = new AtomicBoolean(true);
    try (Server server = ServerBenchmarks.start(bench);
        TendrilClient client = ServerBenchmarks.connect(server, server.address().port())) {
      long[] ids = bench.graph.queries(100_000);
      CompletableFuture<?> writing =
          CompletableFuture.runAsync(
              () -> {
                for (int n = 0; going.get(); n++) {
                  client.link(
                      ids[n % ids.length], "new", ids[(n / ids.length + n + 1) % ids.length]);
                }
              },
              threads);
      LongArrayList quiet = new LongArrayList();
      LongArrayList busy = new LongArrayList();
      int reads = bench.scaled(100_000);
      trace(client, ids, new LongArrayList(), count -> count < reads);
      trace(client, ids, quiet, count -> count < reads);
      CompletableFuture<?> compacting =
          CompletableFuture.runAsync(() -> client.upkeep().compact(Duration.ZERO), threads);
      trace(client, ids, busy, count -> count == 0 || !compacting.isDone());
      compacting.join();
      trace(client, ids, quiet, count -> count < reads);
      going.set(false);
      writing.join();
      Figures tails = new Figures();
      tails.put(DURING, Quantiles.percentiles().index(99).compute(busy.toLongArray()));
      tails.put(WITHOUT, Quantiles.percentiles().index(99).compute(quiet.toLongArray()));
      bench.report.times("trace beside a writer, 99th percentile", tails);
      bench.report.atMost(
          15, "99th percentile during compaction ÷ without", tails.ratio(DURING, WITHOUT), 2);
    } finally {
      going.set(false);
      threads.shutdown();
    }
  }

  private static void trace(
      TendrilClient client, long[] ids, LongArrayList nanos, IntPredicate goesOn) {
    for (int count = 0; goesOn.test(count); count++) {
      long start = System.nanoTime();
      client.trace(ids[count % ids.length]);
      nanos.add(System.nanoTime() - start);
    }
  }
}
