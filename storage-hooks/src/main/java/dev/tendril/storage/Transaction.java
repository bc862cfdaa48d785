package dev.tendril.storage;

import dev.tendril.graph.Internal;
import dev.tendril.storage.DatabaseException.Reason;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Reads and writes that commit together, as if nothing else ran meanwhile. Thread-safe.
 *
 * <p>It holds no locks. Each call sees the latest committed state plus the transaction's own
 * writes, which nobody else sees. Once another commit changes something that it has read or
 * written, every further call, {@link #commit} too, fails with {@link Reason#CONFLICT}. Left idle
 * past {@link Database.Options#withTransactionTimeout}, it fails with {@link Reason#EXPIRED}.
 */
public final class Transaction extends Records implements AutoCloseable {
  private final Environment environment;
  private final ReentrantLock lock = new ReentrantLock();

  /** Null once the transaction has ended or failed, so that it holds nothing. */
  private @Nullable Work work;

  private @Nullable DatabaseException failure;
  private long lastUsedNanos = System.nanoTime();
  private boolean isLent;

  private record Work(TrackedFacts committed, Overlay overlay) {}

  Transaction(Environment environment) {
    this.environment = environment;
    TrackedFacts committed = new TrackedFacts(environment);
    work = new Work(committed, new Overlay(committed));
  }

  @Override
  public <T> T read(Function<View, T> reader) {
    return use(open -> View.lend(this, open.overlay(), reader));
  }

  /**
   * As {@link #read}, but what {@code reader} reads cannot cause a conflict, so it may be untrue by
   * the commit. The reader must not write.
   */
  @Internal
  public <T> T peek(Function<View, T> reader) {
    return use(
        open -> {
          try {
            return open.committed().unnoted(() -> View.lend(this, open.overlay(), reader));
          } finally {
            open.overlay().forgetReach();
          }
        });
  }

  /** A past time shows what was committed then, and cannot cause a conflict. */
  @Override
  public <T> T readAt(long time, Function<View, T> reader) {
    return environment.engine.clock.isFuture(time)
        ? read(reader)
        : use(open -> environment.readAt(this, time, reader));
  }

  @Override
  public WriteResult write(List<Write> writes) {
    List<Write> batch = List.copyOf(writes);
    return use(
        open -> {
          // Before anything is staged, so that the transaction lives on.
          Write.refuseDerived(batch, open.overlay());
          try {
            return new WriteResult(
                Write.stageAll(batch, open.overlay()), batch.size(), WriteResult.UNCOMMITTED);
          } catch (RuntimeException | Error e) {
            // Part of the batch may be staged, and must never commit.
            fail(e);
            throw e;
          }
        });
  }

  @Override
  public <T> T transact(Function<Transaction, T> work) {
    return work.apply(this);
  }

  /** Whether it has been committed or aborted. One that has only failed is not over yet. */
  @Internal
  public boolean isOver() {
    lock.lock();
    try {
      return work == null && failure == null;
    } finally {
      lock.unlock();
    }
  }

  /** Whether a commit now would change anything. */
  @Internal
  public boolean hasWrites() {
    lock.lock();
    try {
      return work != null && !work.overlay().isEmpty();
    } finally {
      lock.unlock();
    }
  }

  /**
   * Makes the writes durable and visible. Whatever happens, the transaction is over.
   *
   * @return the commit's time in microseconds, or, if it changed nothing, a time at which its reads
   *     held
   */
  public long commit() {
    return commit(null);
  }

  /** In a cluster, {@link Environment#timeOf} can then tell whether it was made. */
  @Internal
  public long commit(@Nullable RequestId id) {
    lock.lock();
    try {
      return use(
          open -> {
            List<Change> changes = open.overlay().changes();
            if (changes.isEmpty()) {
              return open.committed().published().time;
            }
            Submission request =
                new Submission(
                    environment,
                    latest -> {
                      open.committed().checkCommittable(environment.state());
                      return List.of(changes);
                    });
            request.needsHooks = open.committed().hasReadDerived();
            request.id = id;
            return environment.engine.pipeline.commit(request);
          });
    } catch (DatabaseException e) {
      throw e.reason() == Reason.UNAVAILABLE && environment.engine.replica != null
          ? Submission.neverMade()
          : e;
    } finally {
      abort();
      lock.unlock();
    }
  }

  /** Drops the writes. Does nothing if the transaction is over. */
  public void abort() {
    lock.lock();
    try {
      failure = null;
      release();
    } finally {
      lock.unlock();
    }
  }

  /** The same as {@link #abort}. */
  @Override
  public void close() {
    abort();
  }

  /** Expires an idle transaction, or moves it on so that it holds back no old state. */
  void tend(Duration timeout) {
    if (!lock.tryLock()) {
      return;
    }
    try {
      if (work != null && System.nanoTime() - lastUsedNanos > timeout.toNanos()) {
        fail(
            new DatabaseException(
                Reason.EXPIRED,
                "the transaction was aborted after %s idle; run it again"
                    .formatted(timeout.toMillis() / 1000.0 + " s")));
      } else if (work != null) {
        advance(work);
      }
    } finally {
      lock.unlock();
    }
  }

  private <T> T use(Function<Work, T> action) {
    lock.lock();
    try {
      // A call from within a read must not move the state under that read.
      if (work != null && !isLent) {
        advance(work);
      }
      if (failure != null) {
        throw new DatabaseException(
            failure.reason(), String.valueOf(failure.getMessage()), failure);
      }
      if (work == null) {
        throw new IllegalStateException("the transaction is over");
      }
      return lend(work, action);
    } finally {
      lastUsedNanos = System.nanoTime();
      lock.unlock();
    }
  }

  private <T> T lend(Work open, Function<Work, T> action) {
    boolean wasLent = isLent;
    isLent = true;
    try {
      return action.apply(open);
    } finally {
      isLent = wasLent;
    }
  }

  private void advance(Work open) {
    try {
      open.committed().advance(environment);
    } catch (RuntimeException | Error e) {
      fail(e);
    }
  }

  private void fail(Throwable cause) {
    failure =
        cause instanceof DatabaseException known
            ? known
            : new DatabaseException(Reason.FAILED, "the transaction failed: " + cause, cause);
    release();
  }

  private void release() {
    if (work != null) {
      work.committed().close();
      work = null;
      environment.engine.transactions.forget(this);
    }
  }
}
