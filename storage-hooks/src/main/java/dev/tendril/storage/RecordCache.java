package dev.tendril.storage;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tendril.graph.GraphWriter;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * One environment's share of the cache of decoded records. Thread-safe.
 *
 * <p>An entry is the record's newest state and says since when it has held. Commits update entries
 * instead of dropping them: a field that is set again and again leaves deleted rows in the store,
 * which each reload would have to step over.
 */
final class RecordCache implements Hook {
  /** Larger records are read a field at a time, from the store. */
  static final long MAX_RECORD_BYTES = 32 << 10;

  private static final int HEAP_BYTES_PER_ROUGH_BYTE = 3;
  private static final int ENTRY_BYTES = 160;

  private final Cache<Key, Entry> entries;
  private final RecentCommits recent;

  /** Sets this environment's keys apart, also from its own before a rebuild. */
  private final Object owner = new Object();

  record Key(Object owner, long record) {}

  /** A record's facts since a time, or the note that it is too large to cache. */
  record Entry(List<Fact> facts, long since, boolean isWhole, int heapBytes) {
    static final Entry TOO_LARGE = new Entry(List.of(), Long.MIN_VALUE, false, ENTRY_BYTES);

    static Entry of(List<Fact> facts, long since) {
      long bytes = facts.stream().mapToLong(Fact::roughBytes).sum();
      return bytes > MAX_RECORD_BYTES
          ? TOO_LARGE
          : new Entry(facts, since, true, ENTRY_BYTES + (int) bytes * HEAP_BYTES_PER_ROUGH_BYTE);
    }
  }

  RecordCache(Cache<Key, Entry> entries, RecentCommits recent) {
    this.entries = entries;
    this.recent = recent;
  }

  static Cache<Key, Entry> shared(long heapBytes) {
    return Caffeine.newBuilder()
        .executor(Runnable::run)
        .maximumWeight(heapBytes)
        .weigher((Key key, Entry entry) -> entry.heapBytes())
        .build();
  }

  /** The entry, if it held at {@code time}, which must be published. */
  @Nullable Entry get(long record, long time) {
    Entry entry = entries.getIfPresent(new Key(owner, record));
    return entry != null && entry.since() <= time ? entry : null;
  }

  /** Keeps what a snapshot at {@code time} has read, unless a later commit touches the record. */
  void offer(long record, Entry entry, long time) {
    entries
        .asMap()
        .computeIfAbsent(
            new Key(owner, record),
            key -> {
              List<Change> later = recent.changesTo(record, time);
              return later != null && later.isEmpty() ? entry : null;
            });
  }

  @Override
  public void apply(Commit commit, GraphWriter graph) {
    int at = 0;
    while (at < commit.changes().size()) {
      long record = commit.changes().get(at).fact().record();
      List<Change> changes = commit.changesTo(record);
      // Not computeIfPresent, which would not wait for an offer that is under way.
      entries
          .asMap()
          .compute(
              new Key(owner, record),
              (key, entry) -> entry == null ? null : updated(entry, changes, commit.time()));
      at += changes.size();
    }
  }

  private static @Nullable Entry updated(Entry entry, List<Change> changes, long time) {
    if (!entry.isWhole()) {
      // The record may have become small again.
      return changes.size() > 1 && changes.get(0).after() == null ? null : entry;
    }
    Set<Fact> facts = new TreeSet<>(Fact.READING_ORDER);
    facts.addAll(entry.facts());
    for (Change change : changes) {
      if (change.before() != null) {
        facts.remove(change.before());
      }
      if (change.after() != null) {
        facts.add(change.after());
      }
    }
    return Entry.of(List.copyOf(facts), time);
  }
}
