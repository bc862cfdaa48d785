package dev.tendril.storage;

import com.github.benmanes.caffeine.cache.Cache;
import java.util.concurrent.atomic.AtomicLong;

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
    pipeline = new Pipeline(store, clock);
  }
}
