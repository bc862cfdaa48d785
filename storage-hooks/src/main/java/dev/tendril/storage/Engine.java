package dev.tendril.storage;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The machinery that all environments of a database share. */
final class Engine {
  final Database.Options options;
  final Store store;

  /** Held by the one {@link Replay} that runs. */
  final Object replays = new Object();

  final Catalog catalog;
  final CommitClock clock;
  final Horizon horizon;
  final Pipeline pipeline;
  final Environments environments = new Environments(this);

  /** Null outside a cluster. */
  final @Nullable Replica replica;

  volatile Consumer<String> settingsListener = prefix -> {};

  final Activity activity = new Activity();
  final OpenTransactions transactions = new OpenTransactions();
  final Cache<RecordCache.Key, RecordCache.Entry> records;

  /** The heap that all loaders hold. */
  final AtomicLong stagedBytes = new AtomicLong();

  Engine(Store store, Database.Options options) {
    this.options = options;
    this.store = store;
    catalog = new Catalog(store);
    clock = new CommitClock(options.clock(), catalog.lastCommitTime());
    horizon = new Horizon(catalog.horizon());
    records = RecordCache.shared(options.recordCacheBytes());
    replica = options.isReplica() ? new Replica(this) : null;
    pipeline = new Pipeline(store, clock, replica);
  }

  /** Makes the change here, or on every node. Returns whether anything changed. */
  boolean amend(Amendment.Kind kind, String scope, String key, String text) {
    Amendment amendment = new Amendment(kind, scope, key, text);
    if (replica != null) {
      return replica.amend(amendment);
    } else if (amendment.concernsCommits()) {
      return pipeline.alone(now -> amendment.applyTo(this, now));
    }
    // Revoking a user must not wait for a bulk load.
    synchronized (catalog) {
      return amendment.applyTo(this, clock.next());
    }
  }

  /**
   * Keeps later commits above a time across a restart. A node takes its times from the log alone.
   */
  void keepTime(long time) {
    if (replica == null) {
      store.write(batch -> Catalog.putLastCommitTime(batch, time));
    }
  }
}
