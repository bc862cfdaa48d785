package dev.tendril.storage;

import dev.tendril.graph.GraphSnapshot;
import dev.tendril.graph.Internal;
import java.util.Collection;
import java.util.Objects;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;

/**
 * How a whole database is doing, read as it is asked. Totals count from its opening, and sizes add
 * up all environments that are served. Thread-safe, and cheap unless a method says otherwise.
 */
@Internal
public final class Vitals {
  private static final double NANOS = 1e9;
  private static final double MICROS = 1e6;

  private final Engine engine;
  private final Activity activity;
  private final Collection<Environment> environments;

  Vitals(Engine engine) {
    this.engine = engine;
    this.activity = engine.activity;
    environments = engine.environments.all();
  }

  /** False while any environment waits for its index to be rebuilt. */
  public boolean isServing() {
    return environments.stream().allMatch(each -> each.stateIfServing() != null);
  }

  /** False from a failed write until the disk works again. */
  public boolean isWritable() {
    return !engine.store.hasFailed();
  }

  /** Commits that changed something. */
  public long commits() {
    return engine.pipeline.commits();
  }

  /** The writes to the log that those commits shared. */
  public long syncs() {
    return engine.pipeline.syncs();
  }

  /** Transactions that failed because of another commit. */
  public long conflicts() {
    return activity.conflicts.sum();
  }

  /** Transactions open now. */
  public long openTransactions() {
    return engine.transactions.count();
  }

  /** Present links. */
  public long links() {
    return sum(
        state -> {
          try (GraphSnapshot graph = state.index.snapshot()) {
            return graph.linkCount();
          }
        });
  }

  /** An estimate of the heap that the indexes take. Visits every linked record. */
  public long indexBytes() {
    return sum(state -> state.index.sizeInBytes());
  }

  /** Changes that the indexes keep invertible for open snapshots. */
  public long undoEntries() {
    return sum(state -> state.index.undoCount());
  }

  /** Times that an environment's state was built from the store, the start included. */
  public long rebuilds() {
    return activity.rebuilds.sum();
  }

  /** How long the states now in use took to build. */
  public double rebuildSeconds() {
    return (double) sum(state -> state.buildNanos) / NANOS;
  }

  /** Nodes in the stabilizers. */
  public long stabilizerNodes() {
    return sum(state -> state.derived.nodes());
  }

  /** Nodes that commits have made the stabilizers run. */
  public long recomputedNodes() {
    return activity.recomputedNodes.sum();
  }

  /** The time that they took. */
  public double stabilizerSeconds() {
    return activity.stabilizerNanos.doubleValue() / NANOS;
  }

  /** Indexes that have been repacked. */
  public long repacks() {
    return activity.repacks.sum();
  }

  /** Times that all segments have been merged. */
  public long merges() {
    return activity.merges.sum();
  }

  /** Facts dropped from the history. */
  public long prunedFacts() {
    return activity.prunedFacts.sum();
  }

  /** The time spent on repacks, merges and pruning. */
  public double compactionSeconds() {
    return activity.compactionNanos.doubleValue() / NANOS;
  }

  /** The size of the store's files. */
  public long diskBytes() {
    return engine.store.bytesOf("");
  }

  /** For how long the oldest open snapshot has been out of date. Zero if none is. */
  public double oldestSnapshotSeconds() {
    long now = engine.clock.next();
    long since = served().mapToLong(LiveState::firstUnseenCommit).reduce(now, Math::min);
    return (double) (now - since) / MICROS;
  }

  private long sum(ToLongFunction<LiveState> measure) {
    return served().mapToLong(measure).sum();
  }

  private Stream<LiveState> served() {
    return environments.stream().map(Environment::stateIfServing).filter(Objects::nonNull);
  }
}
