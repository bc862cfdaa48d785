package dev.tendril.server.cluster;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides when to take a snapshot, which trims the log. Runs for as long as the node does. */
final class LogKeeper implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(LogKeeper.class);
  private static final long USUAL_BYTES = 512L << 20;
  private static final long MOST_BYTES = 16L << 30;
  private static final int STUCK_SECONDS = 10;

  private final int snapshotEvery;
  private final Raft raft;
  private final LogFollower follower;
  private final Lock changingMembers;
  private final BooleanSupplier isClosing;
  private int secondsPastTheStore;

  LogKeeper(
      NodeSetup setup,
      Raft raft,
      LogFollower follower,
      Lock changingMembers,
      BooleanSupplier isClosing) {
    snapshotEvery = setup.snapshotEvery();
    this.raft = raft;
    this.follower = follower;
    this.changingMembers = changingMembers;
    this.isClosing = isClosing;
  }

  @Override
  public void run() {
    while (raft.isRunning()) {
      try {
        stopIfStuck();
        follower.snapshots.dropBrokenTransfers();
        snapshotIfDue();
      } catch (IOException | RuntimeException e) {
        if (!isClosing.getAsBoolean()) {
          LOG.warn("Could not trim the log, and will try again: {}", e.getMessage());
        }
      }
      Uninterruptibles.sleepUninterruptibly(1, TimeUnit.SECONDS);
    }
    if (!isClosing.getAsBoolean()) {
      follower.stop("It has been removed, or Ratis has failed", null);
    }
  }

  private void snapshotIfDue() {
    long bytes = follower.bytesSinceSnapshot.get();
    boolean isDue = follower.entriesSinceSnapshot() >= snapshotEvery || bytes >= USUAL_BYTES;
    if (isDue && (bytes >= MOST_BYTES || !raft.isFeedingAFollower()) && changingMembers.tryLock()) {
      try {
        raft.takeSnapshot();
      } finally {
        changingMembers.unlock();
      }
    }
  }

  /**
   * Ratis can overlook a snapshot that arrives just as another has been installed. A start finds
   * it.
   */
  private void stopIfStuck() {
    secondsPastTheStore =
        raft.isPastTheStore() && !follower.isInstalling ? secondsPastTheStore + 1 : 0;
    if (secondsPastTheStore == STUCK_SECONDS) {
      follower.stop("A snapshot was not installed", null);
    }
  }
}
