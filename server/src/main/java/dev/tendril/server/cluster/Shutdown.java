package dev.tendril.server.cluster;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;

/**
 * Closes Ratis, which first applies all that is committed, and waits for ever if it cannot. Giving
 * up loses nothing, since the log is synced.
 */
final class Shutdown {
  private Shutdown() {}

  /**
   * Returns false if it gave up, because {@code hasMovedOn} was false after a whole {@code wait}.
   */
  static boolean close(Closeable ratis, BooleanSupplier hasMovedOn, Duration wait)
      throws IOException {
    FutureTask<Boolean> closing =
        new FutureTask<>(
            () -> {
              ratis.close();
              return true;
            });
    Thread closer = new Thread(closing, "tendril-close-log");
    closer.setDaemon(true);
    closer.start();
    while (!endsWithin(closing, wait)) {
      if (!hasMovedOn.getAsBoolean()) {
        return false;
      }
    }
    return true;
  }

  private static boolean endsWithin(FutureTask<Boolean> closing, Duration time) throws IOException {
    try {
      Uninterruptibles.getUninterruptibly(closing, time);
      return true;
    } catch (TimeoutException e) {
      return false;
    } catch (ExecutionException e) {
      throw new IOException(
          "cannot close the cluster's log: " + Throwables.getRootCause(e).getMessage(), e);
    }
  }
}
