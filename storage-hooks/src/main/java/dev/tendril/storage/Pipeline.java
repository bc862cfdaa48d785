package dev.tendril.storage;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.storage.DatabaseException.Reason;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.locks.LockSupport;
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
  /** Works out a commit's net changes from the latest state, or throws to refuse it. */
  interface Decision {
    List<Change> decide(Facts latest);
  }

  private static final Logger LOG = LoggerFactory.getLogger(Pipeline.class);

  /** A group takes no more requests past this, so that small commits do not wait on and on. */
  private static final int GROUP_CHANGES = 10_000;

  private final Store store;
  private final CommitClock clock;
  private final Queue<Request> waiting = new ConcurrentLinkedQueue<>();
  private final Thread thread = new Thread(this::run, "tendril-commit");

  private volatile CompletableFuture<Boolean> groupDone = CompletableFuture.completedFuture(true);
  private volatile long settledThrough;
  private volatile boolean closed;
  private volatile long commits;
  private volatile long syncs;

  private static final class Request {
    final Environment environment;
    final Decision decision;
    final CompletableFuture<Long> answer = new CompletableFuture<>();
    long time;
    @Nullable Throwable refusal;

    Request(Environment environment, Decision decision) {
      this.environment = environment;
      this.decision = decision;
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
    Request request = new Request(environment, decision);
    waiting.add(request);
    if (closed && waiting.remove(request)) {
      throw DatabaseException.closed();
    }
    LockSupport.unpark(thread);
    try {
      return request.answer.join();
    } catch (CompletionException e) {
      throw forCaller(request.refusal);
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
    closed = true;
    LockSupport.unpark(thread);
    Uninterruptibles.joinUninterruptibly(thread);
  }

  private void run() {
    while (!closed || !waiting.isEmpty()) {
      if (waiting.isEmpty()) {
        LockSupport.park(this);
      } else {
        commitGroup();
      }
    }
  }

  private void commitGroup() {
    CompletableFuture<Boolean> done = new CompletableFuture<>();
    groupDone = done;
    List<Request> requests = new ArrayList<>();
    Map<Environment, CommitGroup> groups = new LinkedHashMap<>();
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
      LOG.error("A group of {} commits failed", requests.size(), e);
      groups.values().forEach(CommitGroup::withdraw);
      requests.forEach(request -> request.refusal = e);
    } finally {
      done.complete(true);
      requests.forEach(Pipeline::acknowledge);
    }
  }

  /** Returns the last time stamped. */
  private long decideWaiting(List<Request> requests, Map<Environment, CommitGroup> groups) {
    long lastTime = 0;
    int size = 0;
    while (size < GROUP_CHANGES) {
      Request request = waiting.poll();
      if (request == null) {
        break;
      }
      requests.add(request);
      size++;
      CommitGroup group;
      List<Change> changes;
      try {
        group = groups.computeIfAbsent(request.environment, CommitGroup::new);
        changes = group.decide(request.decision);
      } catch (RuntimeException | Error e) {
        request.refusal = e;
        continue;
      }
      lastTime = clock.next();
      request.time = lastTime;
      if (!changes.isEmpty()) {
        group.add(Commit.stamp(lastTime, changes));
        size += changes.size();
      }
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
      commits += group.size();
    }
  }

  private static void acknowledge(Request request) {
    if (request.refusal == null) {
      request.answer.complete(request.time);
    } else {
      request.answer.completeExceptionally(request.refusal);
    }
  }

  /** The same error with the caller's own stack. */
  private static RuntimeException forCaller(@Nullable Throwable refusal) {
    if (refusal instanceof DatabaseException known) {
      return new DatabaseException(known.reason(), String.valueOf(known.getMessage()), known);
    }
    if (refusal instanceof IllegalArgumentException invalid) {
      return new IllegalArgumentException(invalid.getMessage(), invalid);
    }
    return new DatabaseException(Reason.FAILED, "the commit failed: " + refusal, refusal);
  }
}
