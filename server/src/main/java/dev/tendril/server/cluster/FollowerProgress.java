package dev.tendril.server.cluster;

import java.util.Comparator;

/**
 * What the leader knows of one follower.
 *
 * @param next the index of the entry that it is to be sent next
 */
record FollowerProgress(long next, long silentMillis) {
  private static final long SILENCE_MILLIS = 2000;

  /** A follower answers the last piece of a snapshot only once it has synced them all. */
  private static final long SILENCE_IN_A_TRANSFER_MILLIS = 60_000;

  /** One that answers comes before one that does not, however far along that is. */
  static final Comparator<FollowerProgress> FITNESS_TO_LEAD =
      Comparator.comparing(FollowerProgress::answers)
          .thenComparingLong(FollowerProgress::next)
          .thenComparing(FollowerProgress::silentMillis, Comparator.reverseOrder());

  /**
   * Whether it is catching up, and would have to start over from a snapshot if the log, which now
   * starts at {@code first}, were trimmed through {@code trimmed}.
   */
  boolean needsLog(long first, long trimmed) {
    return next < first
        ? silentMillis < SILENCE_IN_A_TRANSFER_MILLIS
        : next <= trimmed && answers();
  }

  private boolean answers() {
    return silentMillis < SILENCE_MILLIS;
  }
}
