package dev.tendril.server.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.storage.Database;
import dev.tendril.storage.Replica;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.server.RaftServerConfigKeys.Log;
import org.apache.ratis.server.raftlog.segmented.SegmentedRaftLog;
import org.apache.ratis.util.AutoCloseableLock;
import org.apache.ratis.util.AwaitToRun;
import org.apache.ratis.util.SizeInBytes;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RaftTest {
  @TempDir Path folder;
  private final AtomicBoolean hasHalted = new AtomicBoolean();

  @Test
  void stopsWhileItsLogIsAboutToEvict() throws Exception {
    try (Database database = Database.open(folder, new Database.Options().asReplica())) {
      Replica replica = database.replica().orElseThrow();
      LogFollower follower =
          new LogFollower(replica, CompletableFuture::completedFuture, () -> hasHalted.set(true));
      Raft raft = loneNodeThatCachesNothing(follower, replica.folder());
      Clusters.await(raft::leads);
      for (int entries = 0; entries < 50; entries++) {
        raft.readIndex();
      }
      SegmentedRaftLog log = (SegmentedRaftLog) follower.division().getRaftLog();
      FutureTask<Boolean> stop =
          new FutureTask<>(
              () -> {
                raft.close();
                return raft.isRunning();
              });

      // The lock is fair, so the stop gets it before the eviction that the cache miss sets off.
      try (AutoCloseableLock unused = log.readLock()) {
        Thread stopper = new Thread(stop);
        stopper.setDaemon(true);
        stopper.start();
        Clusters.await(RaftTest::isWaitingToCloseTheLog);
        assertThat(log.get(1).getIndex()).isEqualTo(1);
      }

      assertThat(stop.get(1, TimeUnit.MINUTES)).as("is running").isFalse();
      assertThat(hasHalted).isFalse();
    }
  }

  @Test
  void progressIsAnEntrySinceTheLastLookOrASnapshotUnderWay() throws IOException {
    try (Database database = Database.open(folder, new Database.Options().asReplica())) {
      LogFollower follower =
          new LogFollower(
              database.replica().orElseThrow(), CompletableFuture::completedFuture, () -> {});
      BooleanSupplier hasMovedOn = follower.watchProgress();
      assertThat(hasMovedOn.getAsBoolean()).isFalse();
      follower.notifyTermIndexUpdated(1, 1);
      assertThat(hasMovedOn.getAsBoolean()).isTrue();
      assertThat(hasMovedOn.getAsBoolean()).isFalse();
      follower.isInstalling = true;
      assertThat(hasMovedOn.getAsBoolean()).isTrue();
    }
  }

  private static Raft loneNodeThatCachesNothing(LogFollower follower, Path folder)
      throws Exception {
    List<Member> members = Clusters.onFreePorts("a");
    NodeSetup setup = new NodeSetup("a", members, null, false, 1000, () -> {});
    RaftProperties properties = RatisSettings.properties(setup, folder);
    Log.setSegmentSizeMax(properties, SizeInBytes.valueOf(256));
    Log.setSegmentCacheSizeMax(properties, SizeInBytes.valueOf(1));
    Identity identity = new Identity("a", RaftGroupId.randomId(), Identity.Stage.FOUNDING);
    return new Raft(setup.self(), identity, follower, properties, new Parameters(), folder);
  }

  private static boolean isWaitingToCloseTheLog() {
    List<String> closers =
        Stream.of(SegmentedRaftLog.class, AwaitToRun.class).map(Class::getName).toList();
    return Thread.getAllStackTraces().entrySet().stream()
        .filter(thread -> thread.getKey().getState() == Thread.State.WAITING)
        .flatMap(thread -> Arrays.stream(thread.getValue()))
        .anyMatch(
            frame ->
                frame.getMethodName().equals("close") && closers.contains(frame.getClassName()));
  }
}
