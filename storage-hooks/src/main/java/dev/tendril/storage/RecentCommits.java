package dev.tendril.storage;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import org.jspecify.annotations.Nullable;

/**
 * The commits of one environment that some open snapshot does not see. A commit enters before it
 * reaches the store, so whoever finds its effect there also finds it here. Thread-safe.
 */
final class RecentCommits {
  /** Past this many commits, reading a record's history is cheaper than looking through them. */
  private static final int MAX_SEARCHED = 128;

  private final ConcurrentSkipListMap<Long, Commit> commits = new ConcurrentSkipListMap<>();

  private volatile boolean retired;

  /** Later commits go to another state, so a read that still uses this one could miss them. */
  void retire() {
    retired = true;
  }

  void add(Commit commit) {
    commits.put(commit.time(), commit);
  }

  /** For a commit that never reached the store. */
  void withdraw(Commit commit) {
    commits.remove(commit.time());
  }

  void forgetThrough(long time) {
    commits.headMap(time, true).clear();
  }

  /** The time of the next commit that is kept, or else the last long. */
  long firstAfter(long time) {
    return Objects.requireNonNullElse(commits.higherKey(time), Long.MAX_VALUE);
  }

  /** The commits in (after, through], oldest first. */
  Collection<Commit> between(long after, long through) {
    if (retired) {
      throw new DatabaseException(
          DatabaseException.Reason.UNAVAILABLE, "the index was dropped during the read; try again");
    }
    return commits.subMap(after, false, through, true).values();
  }

  /** The changes to a record after {@code time}, or null if there are too many commits to tell. */
  @Nullable List<Change> changesTo(long record, long time) {
    List<Change> changes = new ArrayList<>(0);
    int searched = 0;
    for (Commit commit : between(time, Long.MAX_VALUE)) {
      if (++searched > MAX_SEARCHED) {
        return null;
      }
      changes.addAll(commit.changesTo(record));
    }
    return changes;
  }
}
