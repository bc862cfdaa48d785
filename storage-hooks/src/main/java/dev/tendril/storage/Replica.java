package dev.tendril.storage;

import com.google.common.collect.Multimaps;
import dev.tendril.graph.Internal;
import dev.tendril.storage.DatabaseException.Reason;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import org.jspecify.annotations.Nullable;

/**
 * A database as one node of a cluster. The leader decides as a single database does, but only
 * proposes the result to a log. Every node, the leader too, changes by {@link #apply} alone.
 *
 * <p>The store counts the entries that have taken effect, and each entry names the count that it
 * was decided on. One that names a lower count is void. That covers an entry that is applied again
 * after a crash, and one from a leader whose state was out of date.
 */
@Internal
public final class Replica {
  /** The most that one request's commits take in an entry. */
  public static final int COMMIT_BYTES = 32 << 20;

  /** An entry takes no further request past this. */
  static final int GROUP_BYTES = 2 << 20;

  private static final String VOID = "void";
  private static final String CHANGED = "changed";
  private static final String UNCHANGED = "unchanged";
  private static final String INVALID = "invalid ";
  private static final String LIMIT = "limit ";

  /** Held from deciding an entry until it is applied, and taken before the pipeline's turn. */
  final ReentrantLock proposing = new ReentrantLock(true);

  private final Engine engine;
  private volatile @Nullable Log log;
  private volatile long sequence;
  private volatile long appliedTime;
  private Receipts receipts;

  /** The log that the nodes share. */
  public interface Log {
    /** Whether this node may propose, as far as it knows. */
    boolean leads();

    /**
     * Returns what {@link #apply} gave on this node, once a majority has the entry on disk.
     *
     * @throws DatabaseException UNAVAILABLE if it did not enter the log, or FAILED if it may have
     */
    String append(byte[] entry);
  }

  Replica(Engine engine) {
    this.engine = engine;
    appliedTime = engine.catalog.lastCommitTime();
    sequence = engine.catalog.sequence();
    receipts = new Receipts(engine.catalog);
  }

  /** Until this is called, every change is refused. */
  public void proposeTo(Log shared) {
    log = shared;
  }

  /** The folder for the log and its snapshots. While it exists, only a node opens the database. */
  public Path folder() {
    return engine.store.directory.resolveSibling(DataDirectory.CLUSTER);
  }

  /** The number of entries that have taken effect. */
  public long sequence() {
    return sequence;
  }

  /** Whether the database has never been written to, alone or in a cluster. */
  public boolean isBlank() {
    return engine.catalog.isBlank();
  }

  /** Counts what the database holds as one entry, so that only a snapshot gives a new node that. */
  public void found() {
    engine.store.write(batch -> Catalog.putSequence(batch, sequence + 1));
    sequence = engine.catalog.sequence();
  }

  /** As {@link Database#now}, but true of the whole cluster. For the leader. */
  public long stampTime() {
    return engine.environments.get(Database.DEFAULT_ENVIRONMENT).write(List.of()).time();
  }

  /** The latest time that an entry applied here has given out. */
  public long appliedTime() {
    return appliedTime;
  }

  /**
   * Applies the log's next entry, and says what came of it. One thread at a time. If this throws,
   * the node must stop, and apply the entry again after a restart.
   */
  public String apply(ByteBuffer bytes) {
    LogEntry entry = LogEntry.read(bytes);
    if (entry.base() < sequence) {
      return VOID;
    } else if (entry.base() > sequence) {
      throw new IllegalStateException(
          "the store has %d entries, but the log goes on from %d"
              .formatted(sequence, entry.base()));
    }
    return engine.pipeline.inTurn(
        () -> {
          engine.clock.passed(entry.time());
          String outcome =
              entry.amendment() == null ? CHANGED : amendHere(entry.amendment(), entry.time());
          commitHere(entry);
          appliedTime = entry.time();
          sequence = entry.base() + 1;
          return outcome;
        });
  }

  /** Links the store's files as they are now into a new folder. Not during {@link #apply}. */
  public void checkpoint(Path folder) {
    engine.store.flush();
    engine.store.checkpoint(folder);
  }

  /** Replaces all data by another node's {@link #checkpoint}. Not during {@link #apply}. */
  public void install(List<Path> files) throws IOException {
    StoreSwap swap = new StoreSwap(engine.store.directory);
    swap.prepare(files);
    engine.pipeline.inTurn(
        () -> {
          if (!engine.store.reopen(
              () -> engine.environments.all().forEach(Environment::stopServing), swap::finish)) {
            throw new DatabaseException(Reason.FAILED, "the store did not reopen on the snapshot");
          }
          engine.clock.passed(engine.catalog.lastCommitTime());
          engine.horizon.advanceTo(engine.catalog.horizon());
          receipts = new Receipts(engine.catalog);
          engine.environments.load();
          engine.settingsListener.accept("");
          appliedTime = engine.catalog.lastCommitTime();
          sequence = engine.catalog.sequence();
          return true;
        });
  }

  boolean leads() {
    Log shared = log;
    return shared != null && shared.leads();
  }

  /** For whoever has the pipeline's turn. */
  Receipts receipts() {
    return receipts;
  }

  boolean amend(Amendment amendment) {
    proposing.lock();
    try {
      LogEntry.Draft draft = new LogEntry.Draft(sequence);
      draft.add(amendment);
      return propose(draft.finish(engine.clock.next()));
    } finally {
      proposing.unlock();
    }
  }

  /** Returns whether an amendment changed anything. */
  boolean propose(byte[] entry) {
    Log shared = log;
    String outcome = shared == null ? VOID : shared.append(entry);
    if (outcome.equals(VOID)) {
      throw new DatabaseException(
          Reason.UNAVAILABLE, "the cluster's leader changed, and nothing was written; try again");
    } else if (outcome.startsWith(INVALID)) {
      throw new IllegalArgumentException(outcome.substring(INVALID.length()));
    } else if (outcome.startsWith(LIMIT)) {
      throw new DatabaseException(Reason.LIMIT, outcome.substring(LIMIT.length()));
    }
    return outcome.equals(CHANGED);
  }

  private String amendHere(Amendment amendment, long time) {
    try {
      return amendment.applyTo(engine, time) ? CHANGED : UNCHANGED;
    } catch (IllegalArgumentException refusal) {
      return INVALID + refusal.getMessage();
    } catch (DatabaseException e) {
      // Running out of heap or disk is this node's own, and the others have gone on.
      if (e.reason() != Reason.LIMIT || e.getCause() != null) {
        throw e;
      }
      return LIMIT + e.getMessage();
    }
  }

  private void commitHere(LogEntry entry) {
    List<CommitGroup> groups = new ArrayList<>();
    try {
      Multimaps.asMap(entry.commits())
          .forEach(
              (name, commits) -> {
                CommitGroup group = new CommitGroup(engine.environments.get(name));
                groups.add(group);
                group.endDecisions();
                commits.forEach(group::add);
              });
      engine.pipeline.store(
          groups,
          entry.time(),
          batch -> {
            entry.receipts().forEach(receipt -> receipts.add(receipt, batch));
            Catalog.putSequence(batch, entry.base() + 1);
          });
    } catch (RuntimeException | Error e) {
      groups.forEach(CommitGroup::abandon);
      throw e;
    }
    // This throws for one that could not be rebuilt, which a leader would refuse all writes to.
    entry.commits().keySet().forEach(name -> engine.environments.get(name).state());
  }
}
