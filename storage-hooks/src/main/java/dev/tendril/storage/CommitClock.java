package dev.tendril.storage;

import java.time.Instant;
import java.time.InstantSource;
import java.util.concurrent.atomic.AtomicLong;

/** Microseconds since the epoch that only rise, even when the wall clock steps back. */
final class CommitClock {
  private final InstantSource wall;
  private final AtomicLong last;

  CommitClock(InstantSource wall, long lastCommitTime) {
    this.wall = wall;
    last = new AtomicLong(lastCommitTime);
  }

  /** A time after all that this clock has given or been told of. */
  long next() {
    return last.accumulateAndGet(wallMicros(), (previous, now) -> Math.max(previous + 1, now));
  }

  boolean isFuture(long time) {
    return time > last.get() && time > wallMicros();
  }

  /** Keeps every later {@link #next} above {@code time}. */
  void passed(long time) {
    last.accumulateAndGet(time, Math::max);
  }

  private long wallMicros() {
    Instant now = wall.instant();
    return now.getEpochSecond() * 1_000_000 + now.getNano() / 1000;
  }
}
