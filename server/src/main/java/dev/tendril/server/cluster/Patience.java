package dev.tendril.server.cluster;

import com.google.common.util.concurrent.Uninterruptibles;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;

/** Waits for a call into Ratis, which has no time limit of its own. */
final class Patience {
  private Patience() {}

  /** Asks {@code isWorthIt} after each {@code wait}. Returns false if it gave up. */
  static boolean awaitWhile(Future<?> call, BooleanSupplier isWorthIt, Duration wait)
      throws ExecutionException {
    while (true) {
      try {
        Uninterruptibles.getUninterruptibly(call, wait);
        return true;
      } catch (TimeoutException e) {
        if (!isWorthIt.getAsBoolean()) {
          return false;
        }
      }
    }
  }
}
