package dev.tendril.storage;

import dev.tendril.graph.GraphWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The latest commits, kept for watchers in bounded memory. Commits never wait for a watcher: one
 * that falls behind goes to {@link Replay}. Thread-safe.
 */
final class Feed implements Hook {
  private static final long MOST_BYTES = 16L << 20;

  /** Enough for those between a new watcher's start and its first call. */
  private static final long UNWATCHED_BYTES = 256L << 10;

  static final int BYTES_PER_CHANGE = 128;
  private static final long KEPT_UNWATCHED_NANOS = TimeUnit.MINUTES.toNanos(5);

  private final DerivedKeys derived;
  private final ConcurrentNavigableMap<Long, Entry> entries = new ConcurrentSkipListMap<>();
  private volatile long watchedUntil = System.nanoTime();
  private long bytes;

  /** Every commit after this time is here. */
  private volatile long horizon;

  private record Entry(Commit commit, List<Changes.Derived> derived, long bytes) {}

  Feed(DerivedKeys derived, long time) {
    this.derived = derived;
    horizon = time;
  }

  /** About what a fact takes in the heap while it is kept. */
  static long bytesOf(Fact fact) {
    return BYTES_PER_CHANGE + fact.roughBytes();
  }

  @Override
  public void apply(Commit commit, GraphWriter graph) {
    List<Changes.Derived> moved =
        derived.values().between(commit.time() - 1, commit.time()).toList();
    long size = (long) BYTES_PER_CHANGE * moved.size();
    for (Change change : commit.changes()) {
      size += bytesOf(change.fact());
    }
    entries.put(commit.time(), new Entry(commit, moved, size));
    bytes += size;
    long most = System.nanoTime() - watchedUntil < 0 ? MOST_BYTES : UNWATCHED_BYTES;
    while (bytes > most) {
      horizon = entries.firstKey();
      bytes -= entries.pollFirstEntry().getValue().bytes();
    }
  }

  /** A page of the commits in (since, through], or null if some are no longer here. */
  @Nullable Changes read(long since, long through, Changes.Filter filter) {
    watchedUntil = System.nanoTime() + KEPT_UNWATCHED_NANOS;
    List<Changes.Committed> page = new ArrayList<>();
    if (since >= through) {
      return new Changes(page, since, false);
    }
    long last = through;
    int size = 0;
    for (Entry entry : entries.subMap(since, false, through, true).values()) {
      size += filter.select(entry.commit(), entry.derived(), page);
      if (size >= Limits.WATCH_PAGE_CHANGES) {
        last = entry.commit().time();
        break;
      }
    }
    // Afterwards, since the horizon moves before anything is dropped.
    return horizon <= since ? new Changes(page, last, last < through) : null;
  }
}
