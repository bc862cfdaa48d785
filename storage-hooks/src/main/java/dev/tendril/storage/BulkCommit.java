package dev.tendril.storage;

import com.google.common.util.concurrent.Futures;
import dev.tendril.graph.GraphBuilder;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;

/**
 * One commit of very many new facts. Its rows go straight into sorted segments, past the log and
 * the memory buffers, and the environment's state is then built anew in place of running the hooks.
 * Readers go on meanwhile, since they ignore rows later than their snapshot. No other commit may
 * run.
 */
final class BulkCommit {
  /** Sources are fetched this many at a time, so that their cache misses overlap. */
  private static final int GATHERED = 4096;

  private final Environment environment;
  private final Sifted sifted;
  private final Staging staging;
  private final RowFormat rows;
  private final long time;

  BulkCommit(Environment environment, Sifted sifted, long time) {
    this.environment = environment;
    this.sifted = sifted;
    this.staging = sifted.staging;
    this.rows = environment.state().store.rows;
    this.time = time;
  }

  void run() {
    Store store = environment.engine.store;
    try (Segments segments = new Segments(store, time)) {
      CompletableFuture<Void> byRecord =
          CompletableFuture.runAsync(
              () -> writeByRecord(segments), task -> new Thread(task, "tendril-load").start());
      try {
        writeByTarget(segments);
        writeByValue(segments);
      } finally {
        byRecord.exceptionally(failure -> null).join();
      }
      Futures.getUnchecked(byRecord);
      // Harmless if the segments never follow.
      store.write(
          batch -> {
            Catalog.putLastCommitTime(batch, time);
            environment.state().keys.append(sampleOfEachKey().stream(), batch);
          });
      boolean served = false;
      try {
        segments.commit();
        environment.rebuildWhileServing(time, this::addNewLinks);
        served = true;
      } catch (DatabaseException e) {
        if (e.reason() != DatabaseException.Reason.LIMIT) {
          store.noteFailure(e.getMessage());
        }
        throw e;
      } finally {
        if (!served) {
          // Recovery or the next start finishes or drops the segments, and no commit may come in
          // between.
          environment.stopServing();
        }
      }
    }
  }

  private void addNewLinks(GraphBuilder index) {
    sifted.newLinks.stream()
        .forEach(link -> index.add(staging.key(link), staging.source(link), staging.target(link)));
  }

  private void writeByRecord(Segments segments) {
    try (Segments.Run run = segments.newRun(Family.RECORDS, "links")) {
      sifted.newLinks.stream().forEach(link -> putRecordRow(run, staging.link(link, time)));
      run.finish();
    }
    try (Segments.Run run = segments.newRun(Family.RECORDS, "values")) {
      sifted.newValues.forEach(value -> putRecordRow(run, value.addedAt(time)));
      run.finish();
    }
  }

  private void putRecordRow(Segments.Run run, Fact fact) {
    run.put(rows.recordRow(fact.record(), fact.key(), fact.value()), RowFormat.recordPayload(fact));
  }

  private void writeByTarget(Segments segments) {
    int[] links = sifted.newLinks.stream().toArray();
    long[] targets = new long[links.length];
    long[] order = new long[links.length];
    Arrays.setAll(targets, i -> staging.target(links[i]));
    // Links are numbered by source, so this orders them by key and then by source.
    Arrays.setAll(order, i -> (long) staging.keyNumber(links[i]) << Integer.SIZE | links[i]);
    LongArrays.radixSort(targets, order);
    byte[] payload = new Bytes().putLong(time).toArray();
    long[] sources = new long[GATHERED];
    try (Segments.Run run = segments.newRun(Family.LINKS, "links")) {
      for (int start = 0; start < links.length; start += GATHERED) {
        int count = Math.min(GATHERED, links.length - start);
        for (int i = 0; i < count; i++) {
          sources[i] = staging.source((int) order[start + i]);
        }
        for (int i = 0; i < count; i++) {
          String key = staging.keys().get((int) (order[start + i] >>> Integer.SIZE));
          run.put(rows.linkRow(targets[start + i], key, sources[i]), payload);
        }
      }
      run.finish();
    }
  }

  private void writeByValue(Segments segments) {
    List<Map.Entry<byte[], Fact>> sorted = new ArrayList<>();
    sifted.newValues.forEach(value -> sorted.add(Map.entry(rows.reverseRow(value), value)));
    sorted.sort(Map.Entry.comparingByKey(Arrays::compareUnsigned));
    try (Segments.Run run = segments.newRun(Family.VALUES, "values")) {
      sorted.forEach(
          row -> run.put(row.getKey(), RowFormat.reversePayload(row.getValue().addedAt(time))));
      run.finish();
    }
  }

  private List<Fact> sampleOfEachKey() {
    Map<String, Fact> values = new HashMap<>();
    sifted.newValues.forEach(value -> values.putIfAbsent(value.key(), value));
    List<Fact> samples = new ArrayList<>(values.values());
    boolean[] sampled = new boolean[staging.keys().size()];
    for (int link = 0; link < staging.links(); link++) {
      if (!sampled[staging.keyNumber(link)]) {
        sampled[staging.keyNumber(link)] = true;
        samples.add(staging.link(link, time));
      }
    }
    return samples;
  }
}
