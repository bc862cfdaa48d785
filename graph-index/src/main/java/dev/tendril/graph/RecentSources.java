package dev.tendril.graph;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.function.LongPredicate;

/** The records whose links changed lately, in bounded memory. Not thread-safe. */
final class RecentSources {
  private static final int MOST = 65_536;

  private final Deque<Changed> commits = new ArrayDeque<>();
  private long count;

  /** Every change after this time is here. */
  private long horizon;

  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Changed(long time, long[] sources) {}

  RecentSources(long time) {
    horizon = time;
  }

  void add(long time, long[] sources) {
    commits.addLast(new Changed(time, sources.clone()));
    count += sources.length;
    while (count > MOST) {
      Changed oldest = commits.removeFirst();
      count -= oldest.sources().length;
      horizon = oldest.time();
    }
  }

  /** Whether it is certain that none of these records has changed after {@code time}. */
  boolean noneSince(long time, LongPredicate records) {
    return horizon <= time
        && commits.stream()
            .filter(commit -> commit.time() > time)
            .flatMapToLong(commit -> Arrays.stream(commit.sources()))
            .noneMatch(records);
  }
}
