package dev.tendril.storage;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;

/**
 * Adds values and links in bulk, many times faster than {@link Records#write}. For one thread.
 *
 * <p>Additions gather in memory, and are committed by {@link #finish} or when they fill a third of
 * the heap. A load is therefore not one commit; but it never removes a value, so running it again
 * after a failure ends in the same state. While a large part is being committed, other writes to
 * the database wait, and afterwards the environment's open transactions conflict.
 */
public final class Loader implements AutoCloseable {
  /** Below this, sorting into segments and rebuilding the index cost more than they save. */
  private static final int MIN_BULK_FACTS = 50_000;

  /** About how many links can be rebuilt in the time that one ordinary write takes. */
  private static final int REBUILT_PER_WRITE = 32;

  private static final int WRITES_PER_COMMIT = 50_000;
  private static final long BYTES_PER_COMMIT = Math.min(32L << 20, Limits.COMMIT_BYTES_HERE / 2);
  private static final long MIN_STAGED_BYTES = 1L << 20;

  private final Environment environment;
  private final Engine engine;
  private final LoadCounts counts = new LoadCounts();
  private final long startTime;
  private Staging staging = new Staging();
  private long reservedBytes;
  private boolean hasLostAdditions;

  Loader(Environment environment) {
    this.environment = environment;
    engine = environment.engine;
    startTime = engine.clock.next();
  }

  /** Adds a value to a field, unless it has an equal one. */
  public void add(long record, String key, Value value) {
    if (value.isLink()) {
      link(record, key, value.asLong(), Map.of());
    } else {
      staging.addValue(record, key, value);
      commitIfFull();
    }
  }

  /** Adds a link. Properties, if there are any, replace those that it has. */
  public void link(long source, String key, long target, Map<String, Value> properties) {
    staging.addLink(
        source, key, target, properties.isEmpty() ? properties : Write.checkProperties(properties));
    commitIfFull();
  }

  /** Commits what is left, and returns the counts of the whole load. */
  public LoadCounts finish() {
    commit();
    return counts;
  }

  /** Drops what has not been committed. */
  @Override
  public void close() {
    staging = new Staging();
    engine.stagedBytes.addAndGet(-reservedBytes);
    reservedBytes = 0;
  }

  private void commitIfFull() {
    long more = staging.bytes() - reservedBytes;
    if (more >= Math.min(MIN_STAGED_BYTES, engine.options.loadBytes())) {
      reservedBytes += more;
      if (engine.stagedBytes.addAndGet(more) > engine.options.loadBytes()) {
        commit();
      }
    }
  }

  private void commit() {
    if (hasLostAdditions) {
      throw new IllegalArgumentException("a part of this load has failed; start it again");
    }
    hasLostAdditions = true;
    try {
      staging.sort(counts);
      Sifted sifted = sift();
      // Segments would pass a cluster's log by.
      if (engine.replica == null
          && sifted.additions() >= MIN_BULK_FACTS
          && sifted.additions() >= sifted.indexedLinks / REBUILT_PER_WRITE) {
        sifted = commitInBulk(sifted);
        writeInBatches(sifted.replacements());
      } else {
        writeInBatches(sifted.everything());
      }
      counts.add(sifted.counts);
      hasLostAdditions = false;
    } catch (DatabaseException e) {
      throw e.reason() == DatabaseException.Reason.UNAVAILABLE && engine.replica != null
          ? new DatabaseException(
              DatabaseException.Reason.FAILED,
              "a failover cut the load short, and part of it may be stored; run it again",
              e)
          : e;
    } finally {
      close();
    }
  }

  private Sifted sift() {
    try (PresentFacts present = environment.present()) {
      return new Sifted(staging, present, startTime);
    }
  }

  private Sifted commitInBulk(Sifted earlier) {
    return engine.pipeline.alone(
        time -> {
          // Segments overwrite rows blindly, so they must hold nothing that is there by now.
          Sifted sifted = earlier.holdsFor(environment.state()) ? earlier : sift();
          new BulkCommit(environment, sifted, time).run();
          return sifted;
        });
  }

  private void writeInBatches(Iterator<Fact> facts) {
    List<Write> batch = new ArrayList<>();
    long mostBytes =
        Math.min(
            BYTES_PER_COMMIT, engine.replica == null ? Long.MAX_VALUE : Replica.COMMIT_BYTES / 8);
    long bytes = 0;
    while (facts.hasNext()) {
      Fact fact = facts.next();
      batch.add(
          fact.properties().isEmpty()
              ? Write.add(fact.record(), fact.key(), fact.value())
              : Write.link(fact.record(), fact.key(), fact.value().asLong(), fact.properties()));
      bytes += fact.roughBytes();
      if (batch.size() == WRITES_PER_COMMIT || bytes > mostBytes) {
        environment.write(batch);
        batch.clear();
        bytes = 0;
      }
    }
    environment.write(batch);
  }
}
