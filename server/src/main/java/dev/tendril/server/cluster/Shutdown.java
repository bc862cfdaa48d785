package dev.tendril.server.cluster;

import com.google.common.base.Throwables;
import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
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
    try {
      return Patience.awaitWhile(closing, hasMovedOn, wait);
    } catch (ExecutionException e) {
      throw new IOException(
          "cannot close the cluster's log: " + Throwables.getRootCause(e).getMessage(), e);
    }
  }
}
