package dev.tendril.server.cluster;

import dev.tendril.storage.Replica;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.apache.ratis.client.RaftClientConfigKeys;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.grpc.GrpcConfigKeys;
import org.apache.ratis.grpc.GrpcTlsConfig;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.server.RaftServerConfigKeys.Log;
import org.apache.ratis.server.RaftServerConfigKeys.Rpc;
import org.apache.ratis.server.RaftServerConfigKeys.Snapshot;
import org.apache.ratis.util.SizeInBytes;
import org.apache.ratis.util.TimeDuration;

/** How Ratis is tuned. */
final class RatisSettings {
  /** Of a message between nodes, such as a request that is passed to the leader, or its reply. */
  static final int MESSAGE_BYTES = 96 << 20;

  private static final int ENTRY_BYTES = Replica.COMMIT_BYTES + (8 << 20);
  private static final int MOST_ENTRIES_KEPT = 1000;
  private static final TimeDuration NO_LIMIT = TimeDuration.valueOf(7, TimeUnit.DAYS);

  /** gRPC logs here, in a format of its own. The setting lasts only while the logger is held. */
  private static final Logger GRPC_LOG = Logger.getLogger("org.apache.ratis");

  static {
    GRPC_LOG.setLevel(Level.OFF);
  }

  private RatisSettings() {}

  static RaftProperties properties(NodeSetup setup, Path folder) {
    RaftProperties all = new RaftProperties();
    RaftServerConfigKeys.setStorageDir(all, List.of(folder.toFile()));
    GrpcConfigKeys.Server.setHost(all, setup.self().address().getHost());
    GrpcConfigKeys.Server.setPort(all, setup.self().address().getPort());
    GrpcConfigKeys.setMessageSizeMax(all, SizeInBytes.valueOf(MESSAGE_BYTES));
    // Whoever asks stops waiting when the leader changes.
    RaftClientConfigKeys.Rpc.setRequestTimeout(all, NO_LIMIT);
    tuneElections(all);
    tuneLog(all);
    tuneSnapshots(all, setup.snapshotEvery());
    return all;
  }

  static Parameters parameters(NodeSetup setup) {
    Parameters parameters = new Parameters();
    NodeSetup.PemFiles pem = setup.tls();
    if (pem != null) {
      GrpcConfigKeys.TLS.setConf(
          parameters,
          new GrpcTlsConfig(
              pem.key().toFile(), pem.certificates().toFile(), pem.authorities().toFile(), true));
    }
    return parameters;
  }

  private static void tuneElections(RaftProperties all) {
    Rpc.setTimeoutMin(all, millis(900));
    Rpc.setTimeoutMax(all, millis(1500));
    Rpc.setFirstElectionTimeoutMin(all, millis(200));
    Rpc.setFirstElectionTimeoutMax(all, millis(600));
    Rpc.setRequestTimeout(all, millis(10_000));
    RaftServerConfigKeys.LeaderElection.setLeaderStepDownWaitTime(all, millis(2000));
    // By default a node that was paused for a minute shuts itself down.
    RaftServerConfigKeys.setCloseThreshold(all, NO_LIMIT);
    RaftServerConfigKeys.setStagingTimeout(all, millis(60_000));
    RaftServerConfigKeys.LeaderElection.setMemberMajorityAdd(all, true);
  }

  private static void tuneLog(RaftProperties all) {
    Log.Appender.setBufferByteLimit(all, SizeInBytes.valueOf(ENTRY_BYTES));
    Log.setWriteBufferSize(all, SizeInBytes.valueOf(ENTRY_BYTES + 1024L));
    Log.setSegmentSizeMax(all, SizeInBytes.valueOf(8L << 20));
    Log.setSegmentCacheNumMax(all, 2);
    Log.Appender.setWaitTimeMin(all, TimeDuration.ZERO);
    Log.Appender.setRetryPolicy(all, "1ms,10, 200ms,1000000000");
    // It would cost a second sync for each commit, and a restart learns the same from the leader.
    Log.setLogMetadataEnabled(all, false);
    // No entry is sent twice.
    RaftServerConfigKeys.RetryCache.setExpiryTime(all, millis(1000));
  }

  private static void tuneSnapshots(RaftProperties all, int snapshotEvery) {
    // A node that is down must not keep the log from being trimmed.
    Log.setPurgeUptoSnapshotIndex(all, true);
    Log.setPurgeGap(all, 1);
    Log.setPurgePreservationLogNum(all, Math.min(MOST_ENTRIES_KEPT, snapshotEvery / 10));
    Snapshot.setCreationGap(all, 1);
    Log.Appender.setSnapshotChunkSizeMax(all, SizeInBytes.valueOf(4L << 20));
    // For each of the 8 chunks in flight, and a follower hears nothing until all have timed out.
    GrpcConfigKeys.Server.setInstallSnapshotRequestTimeout(all, millis(5000));
  }

  private static TimeDuration millis(long count) {
    return TimeDuration.valueOf(count, TimeUnit.MILLISECONDS);
  }
}
