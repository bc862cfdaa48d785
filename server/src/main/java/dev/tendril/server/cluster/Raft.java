package dev.tendril.server.cluster;

import com.google.common.base.Throwables;
import com.google.common.collect.Lists;
import dev.tendril.storage.DatabaseException;
import dev.tendril.storage.DatabaseException.Reason;
import dev.tendril.storage.Replica;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.proto.RaftProtos.RaftRpcRequestProto;
import org.apache.ratis.proto.RaftProtos.ServerRpcProto;
import org.apache.ratis.proto.RaftProtos.StartLeaderElectionRequestProto;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.GroupManagementRequest;
import org.apache.ratis.protocol.Message;
import org.apache.ratis.protocol.RaftClientAsynchronousProtocol;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftGroup;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.protocol.SetConfigurationRequest;
import org.apache.ratis.protocol.SnapshotManagementRequest;
import org.apache.ratis.protocol.TransferLeadershipRequest;
import org.apache.ratis.rpc.CallId;
import org.apache.ratis.server.DivisionInfo;
import org.apache.ratis.server.RaftServer;
import org.apache.ratis.server.RaftServerConfigKeys;
import org.apache.ratis.server.raftlog.RaftLog;
import org.apache.ratis.server.storage.RaftStorage.StartupOption;
import org.apache.ratis.thirdparty.com.google.protobuf.UnsafeByteOperations;
import org.apache.ratis.util.ProtoUtils;
import org.jspecify.annotations.Nullable;

/** This node's Ratis server, in the cluster's own terms. Thread-safe. */
final class Raft implements Replica.Log, AutoCloseable {
  private static final long SNAPSHOT_MILLIS = 600_000;
  private static final long HANDOVER_MILLIS = 2000;
  private static final Duration PATIENCE_AT_A_STOP = Duration.ofSeconds(30);

  private final ClientId client = ClientId.randomId();
  private final Member self;
  private final LogFollower follower;
  private final RaftServer server;
  private volatile RaftServer.@Nullable Division division;

  private interface Request {
    CompletableFuture<RaftClientReply> send(RaftGroupId group, long call) throws IOException;
  }

  /** With no identity yet, it only answers that it has no cluster. */
  Raft(
      Member self,
      @Nullable Identity identity,
      LogFollower follower,
      RaftProperties properties,
      Parameters parameters,
      Path folder)
      throws IOException {
    this.self = self;
    this.follower = follower;
    boolean hasLog =
        identity != null
            && (identity.stage() == Identity.Stage.MEMBER
                || Files.exists(folder.resolve(identity.group().getUuid().toString())));
    try {
      server =
          RaftServer.newBuilder()
              .setServerId(self.peer().getId())
              .setGroup(identity == null ? null : groupOf(identity))
              .setOption(hasLog ? StartupOption.RECOVER : StartupOption.FORMAT)
              .setStateMachine(follower)
              .setProperties(properties)
              .setParameters(parameters)
              .build();
      server.start();
    } catch (IOException | RuntimeException e) {
      throw new IOException(
          "cannot start the cluster's log in "
              + folder
              + ": "
              + Throwables.getRootCause(e).getMessage(),
          e);
    }
    division = identity == null ? null : server.getDivision(identity.group());
  }

  /** Ratis would end the process without naming the remedy. */
  static void checkPort(Member self) throws IOException {
    try (ServerSocket socket = new ServerSocket()) {
      socket.bind(new InetSocketAddress(self.address().getHost(), self.address().getPort()));
    } catch (IOException e) {
      throw new IOException(
          "cannot listen on %s (%s); in --peers, give this node a free port of its own machine"
              .formatted(self.address(), e.getMessage()),
          e);
    }
  }

  void enter(Identity identity) throws IOException {
    server.groupManagement(
        GroupManagementRequest.newAdd(
            client, server.getId(), CallId.getAndIncrement(), groupOf(identity), true));
    division = server.getDivision(identity.group());
  }

  RaftGroupId group() {
    return division().getMemberId().getGroupId();
  }

  /** False once the cluster has told it that it was removed. */
  boolean isRunning() {
    RaftServer.Division known = division;
    return known != null && known.getInfo().isAlive();
  }

  @Override
  public boolean leads() {
    return isRunning() && division().getInfo().isLeaderReady();
  }

  /** As far as this node knows. */
  Optional<Member> leader() {
    DivisionInfo info = isRunning() ? division().getInfo() : null;
    RaftPeerId id = info == null ? null : info.getLeaderId();
    if (info == null || id == null || (id.equals(server.getId()) && !info.isLeaderReady())) {
      return Optional.empty();
    }
    return Optional.ofNullable(division().getRaftConf().getPeer(id)).map(Member::of);
  }

  /** In the order of their ids. */
  List<Member> members() {
    return division().getRaftConf().getCurrentPeers().stream()
        .map(Member::of)
        .sorted(Comparator.comparing(Member::id))
        .toList();
  }

  @Override
  public String append(byte[] entry) {
    follower.tookProposal.set(false);
    try {
      return write(entry);
    } catch (Letter.Undelivered e) {
      throw follower.tookProposal.get()
          ? new DatabaseException(
              Reason.FAILED,
              "the leader was deposed during the commit, which may or may not have been made")
          : new DatabaseException(
              Reason.UNAVAILABLE,
              "this node does not lead the cluster, and nothing was written; try again");
    }
  }

  /** See {@link LogFollower}. For the leader. */
  long readIndex() {
    return Long.parseLong(write(new byte[0]));
  }

  /** For the leader. Returns once new nodes have caught up and the change is committed. */
  void setMembers(List<Member> members) {
    try {
      call(
          (group, call) ->
              server.setConfigurationAsync(
                  new SetConfigurationRequest(
                      client,
                      server.getId(),
                      group,
                      call,
                      Lists.transform(members, Member::peer))));
    } catch (Letter.Undelivered e) {
      throw new DatabaseException(
          Reason.FAILED,
          "the change of members did not finish (" + e.getMessage() + "); see 'cluster status'");
    }
  }

  /** Whether, as the leader, it has a follower that needs what a snapshot would trim away. */
  boolean isFeedingAFollower() {
    RaftLog log = division().getRaftLog();
    long applied = division().getInfo().getLastAppliedIndex();
    long kept = RaftServerConfigKeys.Log.purgePreservationLogNum(server.getProperties());
    long trimmed = Math.min(applied, log.getNextIndex() - 1 - kept);
    return followers().values().stream()
        .anyMatch(progress -> progress.needsLog(log.getStartIndex(), trimmed));
  }

  /** Whether it has won an election, but cannot serve until it has applied more of the log. */
  boolean isElectedButBehind() {
    DivisionInfo info = division().getInfo();
    return info.isLeader()
        && !info.isLeaderReady()
        && info.getLastAppliedIndex() < division().getRaftLog().getLastCommittedIndex();
  }

  /** Whether the log has been dropped past what has been applied. */
  boolean isPastTheStore() {
    return division().getRaftLog().getSnapshotIndex()
        > follower.getLastAppliedTermIndex().getIndex();
  }

  /** Also trims the log. */
  void takeSnapshot() {
    call(
        (group, call) ->
            server.snapshotManagementAsync(
                SnapshotManagementRequest.newCreate(
                    client, server.getId(), group, call, SNAPSHOT_MILLIS)));
  }

  /** Has the fittest follower take over, which spares the cluster a time-out. */
  void handOver() {
    followers().entrySet().stream()
        .filter(each -> division().getRaftConf().getPeer(each.getKey()) != null)
        .max(Map.Entry.comparingByValue(FollowerProgress.FITNESS_TO_LEAD))
        .map(Map.Entry::getKey)
        .ifPresent(
            heir ->
                call(
                    (group, call) ->
                        server.transferLeadershipAsync(
                            new TransferLeadershipRequest(
                                client, server.getId(), group, call, heir, HANDOVER_MILLIS))));
  }

  /** The message that ends a handover, which Ratis will not begin before the leader is ready. */
  void askToStand(Member heir) throws IOException {
    server
        .getServerRpc()
        .startLeaderElection(
            StartLeaderElectionRequestProto.newBuilder()
                .setServerRequest(
                    RaftRpcRequestProto.newBuilder()
                        .setRequestorId(server.getId().toByteString())
                        .setReplyId(heir.peer().getId().toByteString())
                        .setRaftGroupId(ProtoUtils.toRaftGroupIdProtoBuilder(group())))
                .setLeaderLastEntry(division().getRaftLog().getLastEntryTermIndex().toProto())
                .build());
  }

  @Override
  public void close() throws IOException {
    if (!Shutdown.close(server, follower.watchProgress(), PATIENCE_AT_A_STOP)) {
      follower.stop("The log is not closing", null);
    }
  }

  /** Empty unless it leads. Includes nodes that are being added. */
  private Map<RaftPeerId, FollowerProgress> followers() {
    DivisionInfo info = division().getInfo();
    long[] next = info.getFollowerNextIndices();
    List<ServerRpcProto> heard;
    try {
      heard = info.getRoleInfoProto().getLeaderInfo().getFollowerInfoList();
    } catch (IllegalStateException deposedMeanwhile) {
      return Map.of();
    }
    Map<RaftPeerId, FollowerProgress> followers = new HashMap<>();
    for (int i = 0; next != null && i < Math.min(next.length, heard.size()); i++) {
      followers.put(
          RaftPeerId.valueOf(heard.get(i).getId().getId()),
          new FollowerProgress(next[i], heard.get(i).getLastRpcElapsedTimeMs()));
    }
    return followers;
  }

  private String write(byte[] entry) {
    RaftClientRequest.Builder request =
        RaftClientRequest.newBuilder()
            .setClientId(client)
            .setServerId(server.getId())
            .setType(RaftClientRequest.writeRequestType())
            .setMessage(Message.valueOf(UnsafeByteOperations.unsafeWrap(entry)));
    // Not through the server, which would first hand the request to another thread.
    return call((group, call) ->
            ((RaftClientAsynchronousProtocol) division())
                .submitClientRequestAsync(request.setGroupId(group).setCallId(call).build()))
        .getMessage()
        .getContent()
        .toStringUtf8();
  }

  private RaftClientReply call(Request request) {
    Throwable failure;
    try {
      RaftClientReply reply = request.send(group(), CallId.getAndIncrement()).join();
      if (reply.isSuccess()) {
        return reply;
      }
      failure = reply.getException();
    } catch (IOException | CompletionException e) {
      failure = Throwables.getRootCause(e);
    }
    throw new Letter.Undelivered(
        failure == null ? "Ratis refused" : String.valueOf(failure.getMessage()));
  }

  private RaftServer.Division division() {
    RaftServer.Division known = division;
    if (known == null) {
      throw new Letter.Undelivered("the node is starting");
    }
    return known;
  }

  /** Any but the founder learns the members from the log. */
  private RaftGroup groupOf(Identity identity) {
    return RaftGroup.valueOf(
        identity.group(),
        identity.stage() == Identity.Stage.FOUNDING ? List.of(self.peer()) : List.of());
  }
}
