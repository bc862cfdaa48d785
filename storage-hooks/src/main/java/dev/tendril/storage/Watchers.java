package dev.tendril.storage;

import java.time.Duration;
import java.util.concurrent.TimeUnit;

/**
 * Those who wait for an environment's next commits. Outlives its {@link LiveState}. Thread-safe.
 */
final class Watchers {
  /** A watcher looks this often by itself, in case the database has closed. */
  private static final long LOOK_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private final Environment environment;
  private final Object wakeUp = new Object();
  private long publications;

  Watchers(Environment environment) {
    this.environment = environment;
  }

  /** After commits are published. */
  void wake() {
    synchronized (wakeUp) {
      publications++;
      wakeUp.notifyAll();
    }
  }

  Changes poll(long since, Changes.Filter filter, Duration wait) {
    long start = System.nanoTime();

    long position = since;
    while (true) {
      long seen = publications();
      Changes page = read(position, filter);
      position = page.through();
      long left = TimeUnit.NANOSECONDS.convert(wait) - (System.nanoTime() - start);
      if (!page.commits().isEmpty() || left <= 0 || Thread.currentThread().isInterrupted()) {
        return page;
      }
      if (!page.more()) {
        awaitAfter(seen, Math.min(left, LOOK_NANOS));
      }
    }
  }

  private Changes read(long since, Changes.Filter filter) {
    try (PresentFacts present = environment.present()) {
      if (filter.wantsAnyOf(present.derived.definitions)) {
        present.derived.checkHeld();
      }
      Changes kept = present.state.feed.read(since, present.time, filter);
      if (kept != null) {
        return kept;
      }
    }
    // One at a time, since each holds a second set of derived values.
    synchronized (environment.engine.replays) {
      Replay replay;
      try (PresentFacts present = environment.present()) {
        replay = new Replay(present, since, filter, environment.engine.options.loadBytes() / 3);
      }
      try (var unused = environment.engine.horizon.hold(since)) {
        return replay.run();
      }
    }
  }

  private long publications() {
    synchronized (wakeUp) {
      return publications;
    }
  }

  @SuppressWarnings("WaitNotInLoop") // The caller looks again after any wake-up.
  private void awaitAfter(long seen, long nanos) {
    synchronized (wakeUp) {
      try {
        if (publications == seen) {
          TimeUnit.NANOSECONDS.timedWait(wakeUp, nanos);
        }
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
