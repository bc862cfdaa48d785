package dev.tendril.storage;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.storage.DatabaseException.Reason;
import java.util.Collection;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The path of every commit but a {@link BulkCommit}. A single thread takes all waiting requests as
 * a {@link Round} and:
 *
 * <ol>
 *   <li><b>decides</b> each in turn against the state that those before it leave, and stamps it;
 *   <li><b>appends</b> them to the store with one sync;
 *   <li>runs the <b>hooks</b> and <b>publishes</b>;
 *   <li><b>acknowledges</b>, refusals too, since they may rest on an earlier commit of the round.
 * </ol>
 *
 * In a cluster the log lies between the first two, and {@link Replica} calls {@link #store}.
 */
final class Pipeline implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);
  private static final long PAUSE_WITHOUT_MEMORY_NANOS = 100_000_000;

  private static final long LONGEST_GATHERING_NANOS = 2_000_000;

  private final Store store;
  private final CommitClock clock;
  private final @Nullable Replica replica;
  private final Queue<Submission> waiting = new ConcurrentLinkedQueue<>();

  /** How many more requests the thread wants before it is woken. */
  private final AtomicLong awaited = new AtomicLong();

  private final ReentrantLock turn = new ReentrantLock(true);
  private final Thread thread = new Thread(this::run, "tendril-commit");
  private volatile CompletableFuture<Boolean> roundDone = CompletableFuture.completedFuture(true);
  private volatile long settledThrough;
  private volatile boolean closed;
  private volatile long commits;
  private volatile long syncs;

  Pipeline(Store store, CommitClock clock, @Nullable Replica replica) {
    this.store = store;
    this.clock = clock;
    this.replica = replica;
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns the commit's time once it is durable and visible. */
  long commit(Submission request) {
    checkArgument(request.id == null || replica != null, "only a cluster takes a request id");
    waiting.add(request);
    if (closed && waiting.remove(request)) {
      throw DatabaseException.closed();
    }
    if (awaited.decrementAndGet() == 0) {
      LockSupport.unpark(thread);
    }
    return request.await();
  }

  /**
   * Runs a step between commits, with a time of its own, for it to store and publish as it likes.
   */
  <T> T alone(LongFunction<T> commit) {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    return inTurn(
        () -> {
          if (closed) {
            throw DatabaseException.closed();
          }
          roundDone = done;
          try {
            return commit.apply(clock.next());
          } finally {
            done.complete(true);
          }
        });
  }

  /** Runs a step between commits. */
  <T> T inTurn(Supplier<T> step) {
    turn.lock();
    try {
      return step.get();
    } finally {
      turn.unlock();
    }
  }

  /** Appends decided commits and any other rows in one write, and publishes them. In turn. */
  @SuppressWarnings("NonAtomicVolatileUpdate") // Only whoever has the turn writes the counts.
  void store(Collection<CommitGroup> groups, long lastTime, Consumer<Store.Batch> otherRows) {
    // A cluster's log is on disk already, and has again whatever the store loses.
    store.write(
        replica == null,
        batch -> {
          groups.forEach(group -> group.appendTo(batch));
          otherRows.accept(batch);
          Catalog.putLastCommitTime(batch, lastTime);
        });
    syncs++;
    for (CommitGroup group : groups) {
      group.markDurable();
      commits += group.size();
    }
    groups.forEach(CommitGroup::publish);
  }

  /** Makes a read at {@code time} repeatable: no commit at or before it is still to appear. */
  void settle(long time) {
    if (time > settledThrough && replica == null && !clock.isFuture(time)) {
      clock.passed(time);
      roundDone.join();
    }
  }

  long commits() {
    return commits;
  }

  long syncs() {
    return syncs;
  }

  boolean isClosed() {
    return closed;
  }

  /** Refuses new requests and finishes the waiting ones. */
  @Override
  public void close() {
    inTurn(() -> closed = true);
    LockSupport.unpark(thread);
    Uninterruptibles.joinUninterruptibly(thread);
  }

  private void run() {
    while (!closed || !waiting.isEmpty()) {
      try {
        awaited.set(1);
        if (waiting.isEmpty()) {
          LockSupport.park(this);
        } else {
          awaited.set(0);
          runRound();
        }
      } catch (RuntimeException | Error e) {
        report(e);
      }
    }
  }

  private void runRound() {
    ReentrantLock lock = replica == null ? turn : replica.proposing;
    long start;
    lock.lock();
    try {
      start = System.nanoTime();
      finish(new Round(clock, replica));
    } finally {
      lock.unlock();
    }
    if (replica != null) {
      gather(Math.min(System.nanoTime() - start, LONGEST_GATHERING_NANOS));
    }
  }

  /**
   * An entry costs much the same however many commits it has. Those just answered mostly come
   * straight back, and without this wait the clients would split into two crowds that take turns.
   */
  private void gather(long mostNanos) {
    long start = System.nanoTime();
    while (awaited.get() > 0 && System.nanoTime() - start < mostNanos) {
      LockSupport.parkNanos(mostNanos - (System.nanoTime() - start));
    }
  }

  private void finish(Round round) {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    roundDone = done;
    Throwable failure = null;
    try {
      if (replica == null) {
        round.takeFrom(waiting);
        if (!round.groups().isEmpty()) {
          store(round.groups(), round.lastTime, batch -> {});
        }
        settledThrough = Math.max(settledThrough, round.lastTime);
      } else {
        replica.propose(inTurn(() -> decideEntry(round)));
      }
    } catch (RuntimeException | Error e) {
      // First, since all that follows may itself run out of memory.
      failure = e;
      round.abandon();
      throw e;
    } finally {
      done.complete(true);
      awaited.set(replica == null ? 0 : round.requests());
      round.answerAll(failure);
    }
  }

  private byte[] decideEntry(Round round) {
    round.takeFrom(waiting);
    return round.toEntry();
  }

  /** The thread must outlive any failure, even one in reporting a failure. */
  private void report(Throwable failure) {
    try {
      if (failure instanceof DatabaseException known
          && (replica != null || known.reason() == Reason.UNAVAILABLE)) {
        return;
      }
      LOG.error("A group of commits failed", failure);
    } catch (OutOfMemoryError e) {
      LockSupport.parkNanos(PAUSE_WITHOUT_MEMORY_NANOS);
    }
  }
}
