package dev.tendril.storage;

import dev.tendril.graph.Internal;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;

/**
 * The steps of looking after a live database. The {@code compaction} module puts them together, and
 * is what programs should use. Thread-safe, and reads and writes go on unless a method says
 * otherwise.
 */
@Internal
public final class Upkeep {
  /** The version of the format that this release writes. */
  public static final int FORMAT = DataDirectory.FORMAT;

  /** The file that marks a folder as a backup, which is never opened as a database. */
  public static final String BACKUP_MANIFEST = "tendril.backup";

  private static final int ROWS_PER_WRITE = 10_000;

  private final Engine engine;
  private final Collection<Environment> environments;
  private final Object checkpointing = new Object();

  /** Work on a folder of the store's files. */
  public interface StoreFiles {
    /** Reads them or, for {@link #install}, writes them. */
    void use(Path folder) throws IOException;
  }

  Upkeep(Engine engine) {
    this.engine = engine;
    environments = engine.environments.all();
  }

  /**
   * Makes the files that {@code filler} writes the store of the database in {@code directory},
   * which must not be open. A store that was there is refused, or with {@code replace} moved aside.
   *
   * @return where the old store now is
   */
  public static Optional<Path> install(Path directory, boolean replace, StoreFiles filler)
      throws IOException {
    try (DataDirectory locked = DataDirectory.lock(directory, true)) {
      return locked.install(replace, filler);
    }
  }

  /** The earliest time that can be read, if history has been pruned. */
  public OptionalLong horizon() {
    long time = engine.horizon.time();
    return time == Long.MIN_VALUE ? OptionalLong.empty() : OptionalLong.of(time);
  }

  /** The data directory, with no links in its path. */
  public Path directory() {
    return Objects.requireNonNull(engine.store.directory.getParent());
  }

  /** Merges all segments, which gives back the space of removed rows. */
  public void mergeSegments() {
    long start = System.nanoTime();
    engine.store.compact();
    engine.activity.merges.increment();
    engine.activity.compactionNanos.add(System.nanoTime() - start);
  }

  /** False for a node of a cluster that does not lead it, and so cannot move the horizon. */
  public boolean decides() {
    return engine.replica == null || engine.replica.leads();
  }

  /** Refuses reads before the time from now on, and then does as {@link #dropPruned}. */
  public long pruneHistory(long before) {
    engine.amend(Amendment.Kind.ADVANCE_HORIZON, "", "", Long.toString(before));
    return dropPruned();
  }

  /**
   * Drops the facts that had been removed by the horizon, except those that a read under way may
   * need. Returns how many it dropped.
   */
  public synchronized long dropPruned() {
    long start = System.nanoTime();
    long dropped = 0;
    for (Environment environment : environments) {
      LiveState state = environment.stateIfServing();
      if (state == null) {
        continue;
      }
      long through = Math.min(state.oldestTime(), engine.horizon.unneededThrough());
      // A state that has been replaced knows nothing of its successor's readers.
      if (environment.stateIfServing() == state) {
        dropped += prune(state.store, Family.RECORD_HISTORY, through);
        prune(state.store, Family.LINK_HISTORY, through);
        prune(state.store, Family.VALUE_HISTORY, through);
      }
    }
    engine.activity.prunedFacts.add(dropped);
    engine.activity.compactionNanos.add(System.nanoTime() - start);
    return dropped;
  }

  /**
   * The links added and removed since the index was built, as a share of those that it has, or of
   * {@code least}.
   */
  public double churn(Environment environment, long least) {
    if (environment.stateIfServing() == null) {
      return 0;
    }
    try (PresentFacts present = environment.present()) {
      return (double) present.state.linkChanges()
          / (double) Math.max(least, present.graph.linkCount());
    }
  }

  /** Packs the index tight and frees its unused slots and keys. False if it cannot be done now. */
  public synchronized boolean repack(Environment environment) {
    long start = System.nanoTime();
    boolean repacked = environment.stateIfServing() != null && Repack.run(environment);
    engine.activity.repacks.add(repacked ? 1 : 0);
    engine.activity.compactionNanos.add(System.nanoTime() - start);
    return repacked;
  }

  /** Reads every segment, and throws an exception that names the first that is damaged. */
  public void verifyChecksums() {
    engine.store.verifyChecksums();
  }

  /**
   * Compares the two stored orders, the index, the heights and the derived values, at one moment.
   */
  public void audit(Environment environment, Consumer<String> problems) {
    record Both(PresentFacts present, Store.Moment moment) {}
    Both both =
        engine.pipeline.alone(
            time -> {
              PresentFacts present = environment.present();
              try {
                return new Both(present, engine.store.moment());
              } catch (RuntimeException e) {
                present.close();
                throw e;
              }
            });
    try (PresentFacts present = both.present();
        Store.Moment moment = both.moment()) {
      StoreAudit stored =
          new StoreAudit(
              present.state,
              moment,
              engine.horizon.time(),
              (problem, fix) -> problems.accept(problem));
      new StateAudit(present, moment, problems).run(stored::run);
    }
  }

  /**
   * Mends each stored order from the other, and rebuilds all that is in memory. The environment is
   * not served meanwhile, and all writes wait.
   */
  public synchronized void repair(Environment environment) {
    engine.pipeline.alone(
        time -> {
          refuseHalfALoad();
          if (environment.stateIfServing() == null) {
            environment.rebuild();
          }
          List<Consumer<Store.Batch>> fixes = new ArrayList<>();
          try (Store.Moment moment = engine.store.moment()) {
            new StoreAudit(
                    environment.state(),
                    moment,
                    engine.horizon.time(),
                    (problem, fix) -> gather(fixes, fix))
                .run(fact -> {});
          }
          flush(fixes);
          environment.rebuild();
          return time;
        });
  }

  /** Lends {@code reader} files that hold the whole store at one moment, and never change. */
  public void readCheckpoint(StoreFiles reader) throws IOException {
    Path folder = engine.store.directory.resolveSibling(DataDirectory.CHECKPOINT);
    synchronized (checkpointing) {
      try {
        // Beforehand, so that writes wait only for what comes in meanwhile.
        engine.store.flush();
        engine.pipeline.alone(
            time -> {
              refuseHalfALoad();
              engine.keepTime(time);
              engine.store.checkpoint(folder);
              return time;
            });
        reader.use(folder);
      } finally {
        Durable.delete(folder);
      }
    }
  }

  private void refuseHalfALoad() {
    if (Segments.areWaiting(engine.store)) {
      throw new DatabaseException(
          DatabaseException.Reason.UNAVAILABLE,
          "a load is waiting for the disk; try again once it takes writes");
    }
  }

  private long prune(FactStore facts, Family family, long through) {
    List<Consumer<Store.Batch>> deletions = new ArrayList<>();
    long[] count = {0};
    facts.scanAll(
        family,
        row -> {
          byte[] key = row.key();
          if (RowFormat.removed(key) <= through) {
            gather(deletions, batch -> batch.delete(family, key));
            count[0]++;
          }
          return true;
        });
    flush(deletions);
    return count[0];
  }

  private void gather(List<Consumer<Store.Batch>> writes, Consumer<Store.Batch> write) {
    writes.add(write);
    if (writes.size() == ROWS_PER_WRITE) {
      flush(writes);
    }
  }

  private void flush(List<Consumer<Store.Batch>> writes) {
    if (!writes.isEmpty()) {
      engine.store.write(batch -> writes.forEach(write -> write.accept(batch)));
      writes.clear();
    }
  }
}
