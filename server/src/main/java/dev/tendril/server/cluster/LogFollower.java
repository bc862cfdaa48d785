package dev.tendril.server.cluster;

import dev.tendril.storage.Replica;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicLong;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import org.apache.ratis.proto.RaftProtos.LogEntryProto;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftGroupMemberId;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.protocol.TermIndex;
import org.apache.ratis.server.storage.RaftStorage;
import org.apache.ratis.statemachine.SnapshotInfo;
import org.apache.ratis.statemachine.StateMachineStorage;
import org.apache.ratis.statemachine.TransactionContext;
import org.apache.ratis.statemachine.impl.BaseStateMachine;
import org.apache.ratis.thirdparty.com.google.protobuf.ByteString;
import org.apache.ratis.util.LifeCycle;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The state machine that Ratis drives: it hands each committed entry to the {@link Replica}.
 *
 * <p>An empty entry is a barrier for reads. It answers with the index that was committed when it
 * arrived, and that it commits at all shows that this node still led then. Ratis's own linearizable
 * read will not do: it asks the followers only once for each index, so a deposed leader would go on
 * answering.
 */
final class LogFollower extends BaseStateMachine {
  private static final Logger LOG = LoggerFactory.getLogger(LogFollower.class);

  /** Whether the log took the entry last proposed. Only one is proposed at a time. */
  final AtomicBoolean tookProposal = new AtomicBoolean();

  final AtomicLong bytesSinceSnapshot = new AtomicLong();
  final Snapshots snapshots;
  volatile boolean isInstalling;

  private final Replica replica;

  private final Function<Message, CompletableFuture<Message>> questions;
  private final Runnable halt;
  private final Object progress = new Object();

  private record Arrival(long term, long committed) {}

  LogFollower(
      Replica replica, Function<Message, CompletableFuture<Message>> questions, Runnable halt) {
    this.replica = replica;
    this.questions = questions;
    this.halt = halt;
    snapshots = new Snapshots(replica);
  }

  @Override
  public void initialize(RaftServer server, RaftGroupId group, RaftStorage storage)
      throws IOException {
    super.initialize(server, group, storage);
    getLifeCycle().startAndTransition(() -> snapshots.init(storage), IOException.class);
    resumeAtSnapshot();
  }

  @Override
  public StateMachineStorage getStateMachineStorage() {
    return snapshots;
  }

  @Override
  public TransactionContext startTransaction(RaftClientRequest request) throws IOException {
    RaftServer.Division division = division();
    // The term first: if it still holds when the entry is appended, it held for the index too.
    long term = division.getInfo().getCurrentTerm();
    boolean isReady = division.getInfo().isLeaderReady();
    TransactionContext context = super.startTransaction(request);
    return isReady
        ? context.setStateMachineContext(
            new Arrival(term, division.getRaftLog().getLastCommittedIndex()))
        : context;
  }

  @Override
  public TransactionContext preAppendTransaction(TransactionContext context) {
    if (!context.getStateMachineLogEntry().getLogData().isEmpty()) {
      tookProposal.set(true);
    }
    return context;
  }

  @Override
  public CompletableFuture<Message> applyTransaction(TransactionContext context) {
    LogEntryProto entry = context.getLogEntry();
    ByteString data = entry.getStateMachineLogEntry().getLogData();
    String outcome;
    try {
      outcome =
          data.isEmpty()
              ? Long.toString(readIndexOf(context))
              : replica.apply(data.asReadOnlyByteBuffer());
    } catch (RuntimeException | Error e) {
      stop("Entry " + entry.getIndex() + " could not be applied", e);
      throw e;
    }
    bytesSinceSnapshot.addAndGet(data.size());
    updateLastAppliedTermIndex(entry.getTerm(), entry.getIndex());
    return CompletableFuture.completedFuture(Message.valueOf(outcome));
  }

  /** Returns whether the log has been applied up to the index, after waiting a moment for it. */
  @SuppressWarnings("WaitNotInLoop") // The caller asks again.
  boolean awaitApplied(long index, long millis) throws InterruptedException {
    synchronized (progress) {
      if (getLastAppliedTermIndex().getIndex() < index) {
        progress.wait(millis);
      }
      return getLastAppliedTermIndex().getIndex() >= index;
    }
  }

  /** Other nodes' questions come as Ratis's stale reads, and so share its port and its TLS. */
  @Override
  public CompletableFuture<Message> queryStale(Message question, long unused) {
    return questions.apply(question);
  }

  @Override
  public long takeSnapshot() throws IOException {
    TermIndex applied = getLastAppliedTermIndex();
    try {
      snapshots.take(applied);
    } catch (RuntimeException e) {
      throw new IOException(e);
    }
    bytesSinceSnapshot.set(0);
    return applied.getIndex();
  }

  /** Tells whether it has applied anything since it was last asked, or is installing a snapshot. */
  BooleanSupplier watchProgress() {
    AtomicReference<TermIndex> seen = new AtomicReference<>(getLastAppliedTermIndex());
    return () -> {
      TermIndex applied = getLastAppliedTermIndex();
      return !Objects.equals(seen.getAndSet(applied), applied) || isInstalling;
    };
  }

  long entriesSinceSnapshot() {
    SnapshotInfo latest = getLatestSnapshot();
    return getLastAppliedTermIndex().getIndex() - (latest == null ? 0 : latest.getIndex());
  }

  @Override
  public void pause() {
    try {
      snapshots.syncArrived();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    if (getLifeCycle().compareAndTransition(LifeCycle.State.RUNNING, LifeCycle.State.PAUSING)) {
      getLifeCycle().transition(LifeCycle.State.PAUSED);
    }
  }

  /** A snapshot has arrived. */
  @Override
  public void reinitialize() throws IOException {
    isInstalling = true;
    try {
      snapshots.adoptLatest();
    } catch (IOException | RuntimeException | Error e) {
      stop("A snapshot could not be installed", e);
      throw e;
    }
    resumeAtSnapshot();
    isInstalling = false;
  }

  @Override
  public void notifyLogFailed(Throwable cause, @Nullable LogEntryProto entry) {
    stop("The log could not be written", cause);
  }

  @Override
  public void notifyLeaderChanged(RaftGroupMemberId self, @Nullable RaftPeerId leader) {
    if (leader != null) {
      LOG.info("The cluster's leader is '{}'", Member.idOf(leader));
    }
  }

  /** Ratis calls this after the last entry is applied, and before it closes the log. */
  @Override
  public void close() throws IOException {
    CacheEviction.stop(division().getRaftLog());
  }

  RaftServer.Division division() throws IOException {
    return getServer().join().getDivision(getGroupId());
  }

  @Override
  protected boolean updateLastAppliedTermIndex(TermIndex applied) {
    synchronized (progress) {
      progress.notifyAll();
      return super.updateLastAppliedTermIndex(applied);
    }
  }

  private void resumeAtSnapshot() {
    SnapshotInfo latest = getLatestSnapshot();
    if (latest != null) {
      updateLastAppliedTermIndex(latest.getTermIndex());
    }
  }

  private static long readIndexOf(TransactionContext barrier) {
    LogEntryProto entry = barrier.getLogEntry();
    return barrier.getStateMachineContext() instanceof Arrival arrival
            && arrival.term() == entry.getTerm()
        ? arrival.committed()
        : entry.getIndex();
  }

  void stop(String what, @Nullable Throwable cause) {
    try {
      LOG.error("{}, so this node stops; the cluster goes on without it", what, cause);
    } finally {
      halt.run();
    }
  }
}
