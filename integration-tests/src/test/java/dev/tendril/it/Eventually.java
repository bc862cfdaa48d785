package dev.tendril.it;

import java.time.Duration;
import java.util.concurrent.locks.LockSupport;

/** Waits for what another process does in its own time. */
final class Eventually {
  private static final Duration PATIENCE = Duration.ofSeconds(60);

  private Eventually() {}

  /** Runs the check until it neither fails an assertion nor throws the given exception. */
  static void passes(Runnable check, Class<? extends RuntimeException> passing) {
    long start = System.nanoTime();
    while (true) {
      try {
        check.run();
        return;
      } catch (AssertionError | RuntimeException e) {
        boolean mayPass = e instanceof AssertionError || passing.isInstance(e);
        if (!mayPass || System.nanoTime() - start > PATIENCE.toNanos()) {
          throw e;
        }
      }
      LockSupport.parkNanos(Duration.ofMillis(40).toNanos());
    }
  }
}
