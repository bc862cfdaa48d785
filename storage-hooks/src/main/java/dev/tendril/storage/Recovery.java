package dev.tendril.storage;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Collection;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Brings writes back after the disk has failed one. RocksDB refuses all writes from then until it
 * is reopened, and the failed one may turn out to be in its log, so every environment is then
 * rebuilt. For the upkeep thread.
 */
final class Recovery {
  private static final Logger LOG = LoggerFactory.getLogger(Recovery.class);
  private static final long SPARE_BYTES = 16L << 20;
  private static final int PROBE_BYTES = 64 << 10;
  private static final long FIRST_PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(500);
  private static final long LONGEST_PAUSE_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final Engine engine;
  private final Collection<Environment> environments;
  private long pauseNanos = FIRST_PAUSE_NANOS;
  private long lastTryNanos = System.nanoTime() - LONGEST_PAUSE_NANOS;

  Recovery(Engine engine) {
    this.engine = engine;
    environments = engine.environments.all();
  }

  void tend() {
    long quiet = System.nanoTime() - lastTryNanos;
    if (!engine.store.hasFailed() || quiet < pauseNanos || !diskTakesWrites()) {
      return;
    }
    // A disk that fails again and again must not keep the database rebuilding.
    pauseNanos =
        quiet > 2 * LONGEST_PAUSE_NANOS
            ? FIRST_PAUSE_NANOS
            : Math.min(2 * pauseNanos, LONGEST_PAUSE_NANOS);
    try {
      engine.pipeline.alone(time -> reopen());
    } finally {
      lastTryNanos = System.nanoTime();
    }
  }

  private boolean reopen() {
    try {
      if (engine.store.reopen(() -> environments.forEach(Environment::stopServing), () -> {})) {
        Segments.recover(engine.store);
        engine.horizon.advanceTo(engine.catalog.horizon());
        LOG.warn("The disk takes writes again, and the store has been reopened");
      }
    } catch (IOException | RuntimeException e) {
      engine.store.noteFailure(e.toString());
    }
    // Half of a load must never be served.
    if (!Segments.areWaiting(engine.store)) {
      environments.stream()
          .filter(each -> each.stateIfServing() == null)
          .forEach(Recovery::rebuild);
    }
    return true;
  }

  private static void rebuild(Environment environment) {
    try {
      environment.rebuild();
    } catch (RuntimeException e) {
      LOG.error("'{}' is down until a restart or 'check --repair'", environment.name(), e);
    }
  }

  /** Reopening writes the log out as segments, and so needs that much room. */
  private boolean diskTakesWrites() {
    Path probe = engine.store.directory.resolveSibling("tendril.probe");
    try (FileChannel file =
        FileChannel.open(
            probe,
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      int written = file.write(ByteBuffer.allocate(PROBE_BYTES));
      file.force(false);
      return written == PROBE_BYTES
          && Files.getFileStore(engine.store.directory).getUsableSpace()
              > SPARE_BYTES + engine.store.bytesOf(".log");
    } catch (IOException e) {
      return false;
    }
  }
}
