package dev.tendril.compaction;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Comparators;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Upkeep;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Compacts a database while it is in use: once, by {@link #compact}, or from when it is made until
 * it is closed. History is kept unless a time to keep it for is given.
 */
public final class Compactor implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Compactor.class);
  private static final Duration LOOK = Duration.ofSeconds(1);
  private static final Duration LONGEST_BETWEEN_PRUNES = Duration.ofHours(1);

  /** An index is repacked once it has had as many changes as it has links, and at least these. */
  private static final long LEAST_CHURN = 200_000;

  /**
   * RocksDB merges segments by itself as they pile up, which pruning alone may never make them do.
   */
  private static final int BYTES_PER_PRUNED_FACT = 64;

  private static final int PRUNED_SHARE_OF_DISK = 8;

  private final Database database;
  private final @Nullable Duration keepHistory;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          new ThreadFactoryBuilder().setNameFormat("tendril-compact").setDaemon(true).build());
  private long nextPruneNanos = System.nanoTime();
  private long prunedSinceMerge;

  /** In a cluster the leader moves it, and each node drops its own history. */
  private OptionalLong horizonSeen = OptionalLong.empty();

  /**
   * What one compaction did.
   *
   * @param notRepacked the environments whose index the heap had no room to repack
   */
  public record Result(
      long diskBytesBefore,
      long diskBytesAfter,
      long prunedFacts,
      OptionalLong horizon,
      List<String> notRepacked) {}

  /** Starts compacting in the background. Close it before the database. */
  @SuppressWarnings("FutureReturnValueIgnored") // The task logs its own failures.
  public Compactor(Database database, @Nullable Duration keepHistory) {
    this.database = database;
    refuseNegative(keepHistory);
    this.keepHistory = keepHistory;
    thread.scheduleWithFixedDelay(
        this::tend, LOOK.toMillis(), LOOK.toMillis(), TimeUnit.MILLISECONDS);
  }

  /**
   * Prunes the history older than {@code keepHistory}, repacks every index and merges all segments.
   */
  public static Result compact(Database database, @Nullable Duration keepHistory) {
    Upkeep upkeep = database.upkeep();
    refuseNegative(keepHistory);
    long before = database.vitals().diskBytes();
    long pruned = keepHistory == null ? 0 : prune(database, keepHistory);
    List<String> notRepacked =
        database.environments().stream()
            .filter(name -> !upkeep.repack(database.environment(name)))
            .toList();
    upkeep.mergeSegments();
    return new Result(before, database.vitals().diskBytes(), pruned, upkeep.horizon(), notRepacked);
  }

  /** Starts nothing more. Closing the database cuts short what is under way. */
  @Override
  public void close() {
    thread.shutdown();
  }

  private void tend() {
    Upkeep upkeep = database.upkeep();
    try {
      for (String name : database.environments()) {
        Environment environment = database.environment(name);
        if (upkeep.churn(environment, LEAST_CHURN) >= 1 && upkeep.repack(environment)) {
          LOG.info("Repacked the index of '{}'", name);
        }
      }
      if (keepHistory != null && upkeep.decides() && System.nanoTime() - nextPruneNanos >= 0) {
        nextPruneNanos =
            System.nanoTime()
                + Comparators.min(keepHistory.dividedBy(4), LONGEST_BETWEEN_PRUNES).toNanos();
        countPruned(prune(database, keepHistory));
      } else if (!upkeep.decides() && !upkeep.horizon().equals(horizonSeen)) {
        horizonSeen = upkeep.horizon();
        countPruned(upkeep.dropPruned());
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      if (!thread.isShutdown()) {
        LOG.warn("Compaction failed, and will be tried again: {}", e.toString());
      }
    }
  }

  private void countPruned(long facts) {
    prunedSinceMerge += facts;
    if (prunedSinceMerge * BYTES_PER_PRUNED_FACT
        > database.vitals().diskBytes() / PRUNED_SHARE_OF_DISK) {
      database.upkeep().mergeSegments();
      prunedSinceMerge = 0;
    }
  }

  private static long prune(Database database, Duration keepHistory) {
    long now = database.now();
    return database
        .upkeep()
        .pruneHistory(now - Math.min(now, TimeUnit.MICROSECONDS.convert(keepHistory)));
  }

  private static void refuseNegative(@Nullable Duration keepHistory) {
    checkArgument(
        keepHistory == null || !keepHistory.isNegative(),
        "the time to keep history for cannot be negative");
  }
}
