package dev.tendril.server.net;

import java.io.IOException;
import java.io.InputStream;
import org.jspecify.annotations.Nullable;

/**
 * Spares a lone, chatty client the time that the system takes to wake its thread, which is much of
 * a small call. The thread watches the socket for a moment before it sleeps, but only while its
 * client keeps coming straight back and no other is being served. So at most one core is spent on
 * it.
 */
final class Vigil {
  private static final long LONGEST_NANOS = 100_000;
  private static final boolean HAS_A_SPARE_CORE = Runtime.getRuntime().availableProcessors() > 1;

  private static volatile @Nullable Vigil lastServed;

  private boolean cameStraightBack;
  private long startNanos;

  /** Returns when a read would not block, or when it may as well. */
  void keep(InputStream in) throws IOException {
    startNanos = System.nanoTime();
    while (cameStraightBack
        && lastServed == this
        && System.nanoTime() - startNanos < LONGEST_NANOS
        && in.available() == 0) {
      Thread.onSpinWait();
    }
  }

  void requestArrived(long nanos) {
    boolean isAlone = lastServed == this;
    cameStraightBack = HAS_A_SPARE_CORE && isAlone && nanos - startNanos < 2 * LONGEST_NANOS;
    if (!isAlone) {
      lastServed = this;
    }
  }
}
