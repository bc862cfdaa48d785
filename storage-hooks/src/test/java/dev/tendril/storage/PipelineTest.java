package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.collect.ImmutableList;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.storage.DatabaseException.Reason;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class PipelineTest extends DatabaseFixture {
  private final CountDownLatch inHook = new CountDownLatch(1);
  private final CountDownLatch mayPublish = new CountDownLatch(1);

  @Test
  void commitIsInvisibleEverywhereUntilItIsPublished() throws Exception {
    records.write(List.of(Write.link(1, "k", 2), Write.link(5, "k", 2)));
    holdCommitsInTheLastHook();
    records.get(1);
    Future<?> writing =
        startAndBlock(
            () -> records.write(List.of(Write.set(1, "k", Value.link(3)), Write.clear(5))));
    inHook.await();
    assertThat(records.get(1, "k")).as("cached").containsExactly(Value.link(2));
    assertThat(records.get(5, "k")).as("not cached").containsExactly(Value.link(2));
    assertThat(records.trace(3)).isEmpty();
    mayPublish.countDown();
    writing.get();
    assertThat(records.get(1, "k")).containsExactly(Value.link(3));
    assertThat(records.get(5)).isEmpty();
  }

  @Test
  void waitingCommitsShareOneSyncAndSeeEachOther() throws Exception {
    holdCommitsInTheLastHook();
    startAndBlock(() -> records.set(1, "k", Value.link(0)));
    inHook.await();
    List<Future<WriteResult>> group = new ArrayList<>();
    for (int target : new int[] {1, 0, 2}) {
      group.add(startAndBlock(() -> records.set(1, "k", Value.link(target))));
    }
    Future<WriteResult> deleting = startAndBlock(() -> records.delete(2));
    mayPublish.countDown();

    assertThat(deleting.get().changed()).isTrue();
    assertThat(records.statistics().commits()).isEqualTo(5);
    assertThat(records.statistics().syncs()).isEqualTo(2);
    List<Object> history = new ArrayList<>();
    for (Future<WriteResult> write : group) {
      history.add(records.readAt(write.get().time(), view -> view.follows(1).toString()));
    }
    assertThat(history).containsExactly("{k=[1]}", "{k=[0]}", "{k=[2]}");
    assertThat(records.get(1)).isEmpty();
  }

  @Test
  void transactionConflictsWithAnEarlierCommitOfItsOwnGroup() throws Exception {
    holdCommitsInTheLastHook();
    Transaction transaction = records.begin();
    transaction.set(1, "n", Value.of(1));
    startAndBlock(() -> records.link(8, "k", 9));
    inHook.await();
    startAndBlock(() -> records.set(1, "n", Value.of(2)));
    Future<?> committing = startAndBlock(() -> assertFails(Reason.CONFLICT, transaction::commit));
    mayPublish.countDown();
    committing.get();
    assertThat(records.get(1, "n")).containsExactly(Value.of(2));
  }

  @Test
  void readAtAPastTimeWaitsForACommitStampedBeforeIt() throws Exception {
    holdCommitsInTheLastHook();
    startAndBlock(() -> records.link(1, "k", 2));
    inHook.await();
    long now = database.now();
    Future<Object> reading = startAndBlock(() -> records.readAt(now, view -> view.trace(2)));
    mayPublish.countDown();
    assertThat(reading.get()).isEqualTo(Map.of("k", Set.of(1L)));
  }

  @Test
  void failedHookStopsServiceUntilTheStateIsRebuilt() throws Exception {
    AtomicBoolean failed = new AtomicBoolean();
    Hook failsOnce =
        (commit, graph) -> {
          if (!failed.getAndSet(true)) {
            throw new IllegalStateException("planted");
          }
        };
    reopen(
        new Database.Options()
            .withHooks(
                hooks -> {
                  if (failed.get()) {
                    holdHere();
                  }
                  return ImmutableList.<Hook>builder().add(failsOnce).addAll(hooks).build();
                }));
    Transaction bystander = records.begin();
    bystander.trace(2);
    Future<?> writing = startAndBlock(() -> records.link(1, "k", 2));
    inHook.await();
    assertFails(Reason.UNAVAILABLE, () -> records.trace(2));
    mayPublish.countDown();
    writing.get();
    assertThat(records.trace(2)).isEqualTo(Map.of("k", Set.of(1L)));
    assertThatThrownBy(bystander::commit).isInstanceOf(DatabaseException.class);
  }

  @Test
  void readThatSpansARebuildFailsInsteadOfLosingValues() {
    records.set(1, "n", Value.of(1));
    reopen();
    records.read(
        view -> {
          records.rebuild();
          records.set(1, "n", Value.of(2));
          return assertFails(Reason.UNAVAILABLE, () -> view.get(1));
        });
  }

  @Test
  void groupThatFailsBeforeItIsStoredIsRefusedAndThePipelineGoesOn() {
    AtomicBoolean failing = new AtomicBoolean();
    InstantSource clock =
        () -> {
          if (failing.getAndSet(false)) {
            throw new OutOfMemoryError("planted");
          }
          return Instant.now();
        };
    reopen(new Database.Options().withClock(clock));
    failing.set(true);
    assertFails(Reason.FAILED, () -> records.link(1, "k", 2));
    records.link(3, "k", 2);
    assertThat(records.trace(2)).isEqualTo(Map.of("k", Set.of(3L)));
  }

  @Test
  void transactionThatChangesNothingGetsATimeAtWhichItHeld() throws Exception {
    records.set(1, "n", Value.of(1));
    holdCommitsInTheLastHook();
    Transaction transaction = records.begin();
    transaction.set(1, "n", Value.of(1));
    startAndBlock(() -> records.set(1, "n", Value.of(2)));
    inHook.await();
    long time = transaction.commit();
    mayPublish.countDown();
    assertThat(records.<Object>readAt(time, view -> view.get(1, "n")))
        .isEqualTo(List.of(Value.of(1)));
  }

  private void holdCommitsInTheLastHook() {
    Hook hold = (commit, graph) -> holdHere();
    reopen(
        new Database.Options()
            .withHooks(hooks -> ImmutableList.<Hook>builder().addAll(hooks).add(hold).build()));
  }

  private void holdHere() {
    inHook.countDown();
    Uninterruptibles.awaitUninterruptibly(mayPublish);
  }

  /** Runs the task on its own thread, and returns once it waits on the pipeline or has ended. */
  private static <T> Future<T> startAndBlock(Callable<T> task) throws InterruptedException {
    FutureTask<T> future = new FutureTask<>(task);
    Thread thread = new Thread(future);
    thread.start();
    await(() -> thread.getState() == Thread.State.WAITING || future.isDone());
    return future;
  }
}
