package dev.tendril.storage;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.storage.DatabaseException.Reason;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The one path of every write. A single thread takes all waiting requests as a group and:
 *
 * <ol>
 *   <li><b>decides</b> each in turn against the state that those before it leave, and stamps it;
 *   <li><b>appends</b> the group to the store with one sync;
 *   <li>runs the <b>hooks</b> and <b>publishes</b>;
 *   <li><b>acknowledges</b>, refusals too, since they may rest on an earlier commit of the group.
 * </ol>
 */
final class Pipeline implements AutoCloseable {
  /**
   * Works out net changes from the latest state, or throws to refuse. Each list becomes a commit;
   * there is nearly always one, and several are stored and published together.
   */
  interface Decision {
    List<List<Change>> decide(Facts latest);
  }

  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);

  /** A group takes no more requests past this, so that small commits do not wait on and on. */
  private static final int GROUP_CHANGES = 10_000;

  private static final long PAUSE_WITHOUT_MEMORY_NANOS = 100_000_000;

  private final Store store;
  private final CommitClock clock;
  private final Queue<Request> waiting = new ConcurrentLinkedQueue<>();
  private final ReentrantLock turn = new ReentrantLock(true);
  private final Thread thread = new Thread(this::run, "tendril-commit");

  private volatile CompletableFuture<Boolean> groupDone = CompletableFuture.completedFuture(true);
  private volatile long settledThrough;
  private volatile boolean closed;
  private volatile long commits;
  private volatile long syncs;

  private static final class Request {
    final Environment environment;
    final boolean needsHooks;
    final Decision decision;
    final CompletableFuture<Boolean> answered = new CompletableFuture<>();
    long time;
    @Nullable Throwable refusal;

    Request(Environment environment, boolean needsHooks, Decision decision) {
      this.needsHooks = needsHooks;
      this.environment = environment;
      this.decision = decision;
    }

    /** Allocates nothing. */
    void answer(@Nullable Throwable groupFailure) {
      if (groupFailure != null) {
        refusal = groupFailure;
      }
      answered.complete(true);
    }
  }

  Pipeline(Store store, CommitClock clock) {
    this.store = store;
    this.clock = clock;
    thread.setDaemon(true);
    thread.start();
  }

  /** Returns the commit's time once it is durable and visible. */
  long commit(Environment environment, Decision decision) {
    return commit(environment, false, decision);
  }

  /** One that {@code needsHooks} is decided only once the hooks have seen all earlier commits. */
  long commit(Environment environment, boolean needsHooks, Decision decision) {
    Request request = new Request(environment, needsHooks, decision);
    waiting.add(request);
    if (closed && waiting.remove(request)) {
      throw DatabaseException.closed();
    }
    LockSupport.unpark(thread);
    request.answered.join();
    if (request.refusal != null) {
      throw forCaller(request.refusal);
    }
    return request.time;
  }

  /** Runs a commit that stores and publishes itself, with its time, while no other runs. */
  <T> T alone(LongFunction<T> commit) {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    turn.lock();
    try {
      if (closed) {
        throw DatabaseException.closed();
      }
      groupDone = done;
      return commit.apply(clock.next());
    } finally {
      done.complete(true);
      turn.unlock();
    }
  }

  /** Makes a read at {@code time} repeatable: no commit at or before it is still to appear. */
  void settle(long time) {
    if (time > settledThrough && !clock.isFuture(time)) {
      clock.passed(time);
      groupDone.join();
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
    turn.lock();
    try {
      closed = true;
    } finally {
      turn.unlock();
    }
    LockSupport.unpark(thread);
    Uninterruptibles.joinUninterruptibly(thread);
  }

  private void run() {
    while (!closed || !waiting.isEmpty()) {
      try {
        if (waiting.isEmpty()) {
          LockSupport.park(this);
        } else {
          turn.lock();
          try {
            commitGroup();
          } finally {
            turn.unlock();
          }
        }
      } catch (RuntimeException | Error e) {
        report(e);
      }
    }
  }

  private void commitGroup() {
    List<Request> requests = new ArrayList<>();
    Map<Environment, CommitGroup> groups = new LinkedHashMap<>();
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    groupDone = done;
    Throwable failure = null;
    try {
      long lastTime;
      try {
        lastTime = decideWaiting(requests, groups);
      } finally {
        groups.values().forEach(CommitGroup::endDecisions);
      }
      groups.values().removeIf(CommitGroup::isEmpty);
      if (!groups.isEmpty()) {
        append(groups, lastTime);
        groups.values().forEach(CommitGroup::publish);
      }
      settledThrough = Math.max(settledThrough, lastTime);
    } catch (RuntimeException | Error e) {
      // First, since all that follows may itself run out of memory.
      failure = e;
      groups.values().forEach(CommitGroup::abandon);
      throw e;
    } finally {
      done.complete(true);
      for (int i = 0; i < requests.size(); i++) {
        requests.get(i).answer(failure);
      }
    }
  }

  /** Returns the last time stamped. */
  private long decideWaiting(List<Request> requests, Map<Environment, CommitGroup> groups) {
    long lastTime = 0;
    int size = 0;
    while (size < GROUP_CHANGES) {
      Request request = waiting.peek();
      if (request == null || (request.needsHooks && groups.containsKey(request.environment))) {
        break;
      }
      // Listed before it is taken, so that running out of memory here cannot lose it.
      requests.add(request);
      if (!waiting.remove(request)) {
        continue;
      }
      size++;
      CommitGroup group;
      List<List<Change>> steps;
      try {
        group = groups.computeIfAbsent(request.environment, CommitGroup::new);
        steps = group.decide(request.decision);
      } catch (RuntimeException | Error e) {
        request.refusal = e;
        continue;
      }
      for (List<Change> changes : steps) {
        lastTime = clock.next();
        if (!changes.isEmpty()) {
          group.add(Commit.stamp(lastTime, changes));
          size += changes.size();
        }
      }
      request.time = lastTime;
    }
    return lastTime;
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Only the pipeline's thread writes the counts.
  private void append(Map<Environment, CommitGroup> groups, long lastTime) {
    store.write(
        batch -> {
          groups.values().forEach(group -> group.appendTo(batch));
          Catalog.putLastCommitTime(batch, lastTime);
        });
    syncs++;
    for (CommitGroup group : groups.values()) {
      group.markDurable();
      commits += group.size();
    }
  }

  /** The thread must outlive any failure, even one in reporting a failure. */
  private static void report(Throwable failure) {
    try {
      if (failure instanceof DatabaseException known && known.reason() == Reason.UNAVAILABLE) {
        return;
      }
      LOG.error("A group of commits failed", failure);
    } catch (OutOfMemoryError e) {
      LockSupport.parkNanos(PAUSE_WITHOUT_MEMORY_NANOS);
    }
  }

  /** The same error with the caller's own stack. */
  private static RuntimeException forCaller(Throwable refusal) {
    if (refusal instanceof DatabaseException known) {
      return new DatabaseException(known.reason(), String.valueOf(known.getMessage()), known);
    }
    if (refusal instanceof IllegalArgumentException invalid) {
      return new IllegalArgumentException(invalid.getMessage(), invalid);
    }
    return new DatabaseException(Reason.FAILED, "the commit failed: " + refusal, refusal);
  }
}
