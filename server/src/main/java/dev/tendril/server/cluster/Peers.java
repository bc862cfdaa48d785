package dev.tendril.server.cluster;

import com.google.common.base.Throwables;
import com.google.common.util.concurrent.Futures;
import dev.tendril.storage.DatabaseException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.function.BooleanSupplier;
import javax.net.ssl.SSLException;
import org.apache.ratis.client.RaftClientRpc;
import org.apache.ratis.conf.Parameters;
import org.apache.ratis.conf.RaftProperties;
import org.apache.ratis.grpc.GrpcFactory;
import org.apache.ratis.protocol.ClientId;
import org.apache.ratis.protocol.GroupInfoReply;
import org.apache.ratis.protocol.GroupInfoRequest;
import org.apache.ratis.protocol.GroupListReply;
import org.apache.ratis.protocol.GroupListRequest;
import org.apache.ratis.protocol.RaftClientReply;
import org.apache.ratis.protocol.RaftClientRequest;
import org.apache.ratis.protocol.RaftGroupId;
import org.apache.ratis.protocol.RaftPeerId;
import org.apache.ratis.protocol.exceptions.GroupMismatchException;
import org.apache.ratis.protocol.exceptions.ServerNotReadyException;
import org.apache.ratis.rpc.CallId;
import org.apache.ratis.util.IOUtils;

/** Asks other nodes, through Ratis's ports. Thread-safe. */
final class Peers implements AutoCloseable {
  private static final Duration TIME_BETWEEN_LOOKS = Duration.ofMillis(50);
  private static final Duration TIME_FOR_A_PROBE = Duration.ofSeconds(3);

  private final ClientId self = ClientId.randomId();
  private final RaftProperties properties;
  private final GrpcFactory factory;
  private final ExecutorService threads;
  private final Map<Member, RaftClientRpc> lines = new ConcurrentHashMap<>();

  Peers(RaftProperties properties, Parameters parameters, ExecutorService threads) {
    this.properties = properties;
    this.threads = threads;
    factory = new GrpcFactory(parameters);
  }

  static BooleanSupplier briefly() {
    return within(TIME_FOR_A_PROBE);
  }

  static BooleanSupplier within(Duration time) {
    long start = System.nanoTime();
    return () -> System.nanoTime() - start < time.toNanos();
  }

  /** The cluster that the node belongs to, if it has one yet. Fails as {@link #ask} does. */
  Optional<RaftGroupId> groupOf(Member node) {
    RaftPeerId id = node.peer().getId();
    GroupListRequest request =
        new GroupListRequest(self, id, RaftGroupId.emptyGroupId(), CallId.getAndIncrement());
    return ((GroupListReply) send(node, request, briefly())).getGroupIds().stream().findAny();
  }

  /**
   * Whether the node runs at that address, and knows of the cluster. It need not be a member yet.
   */
  boolean isThere(Member node, RaftGroupId group) {
    try {
      GroupInfoRequest request =
          new GroupInfoRequest(self, node.peer().getId(), group, CallId.getAndIncrement());
      return ((GroupInfoReply) send(node, request, briefly()))
          .getRoleInfoProto()
          .getSelf()
          .getId()
          .equals(node.peer().getId().toByteString());
    } catch (Letter.Undelivered | DatabaseException e) {
      return false;
    }
  }

  /**
   * Waits for the answer for as long as it is wanted.
   *
   * @throws Letter.Undelivered if the node never got the question, or would not act on it
   * @throws DatabaseException FAILED if there is no telling
   */
  byte[] ask(Member node, RaftGroupId group, Topic topic, byte[] body, BooleanSupplier isWanted) {
    RaftClientRequest request =
        RaftClientRequest.newBuilder()
            .setClientId(self)
            .setServerId(node.peer().getId())
            .setGroupId(group)
            .setCallId(CallId.getAndIncrement())
            .setType(RaftClientRequest.staleReadRequestType(-1))
            .setMessage(new Letter(topic.name(), body).message())
            .build();
    return Letter.read(send(node, request, isWanted).getMessage().getContent().toByteArray())
        .result();
  }

  @Override
  public void close() {
    lines.forEach(this::hangUp);
  }

  private RaftClientReply send(Member node, RaftClientRequest request, BooleanSupplier isWanted) {
    RaftClientRpc line = lines.computeIfAbsent(node, this::dial);
    Future<RaftClientReply> call = threads.submit(() -> line.sendRequest(request));
    try {
      if (!Patience.awaitWhile(call, isWanted, TIME_BETWEEN_LOOKS)) {
        throw new ExecutionException(new IOException("no answer"));
      }
      RaftClientReply reply = Objects.requireNonNull(Futures.getDone(call));
      if (!reply.isSuccess()) {
        throw new ExecutionException(reply.getException());
      }
      return reply;
    } catch (ExecutionException e) {
      call.cancel(true);
      String why = "the node %s: %s".formatted(node, Throwables.getRootCause(e).getMessage());
      if (Throwables.getCausalChain(e).stream().anyMatch(SSLException.class::isInstance)) {
        why +=
            " (check that each node has a certificate that names its host, from the same authority)";
      }
      // A line that has failed waits ever longer before it tries again.
      hangUp(node, line);
      throw Throwables.getCausalChain(e).stream().anyMatch(Peers::showsNoDelivery)
          ? new Letter.Undelivered("cannot reach " + why)
          : new DatabaseException(DatabaseException.Reason.FAILED, "lost touch with " + why);
    }
  }

  private static boolean showsNoDelivery(Throwable cause) {
    return cause instanceof ConnectException
        || cause instanceof UnknownHostException
        || cause instanceof GroupMismatchException
        || cause instanceof ServerNotReadyException;
  }

  private RaftClientRpc dial(Member node) {
    RaftClientRpc line = factory.newRaftClientRpc(self, properties);
    line.addRaftPeers(node.peer());
    return line;
  }

  /** Other calls on the line may still finish, so it is closed in the background. */
  private void hangUp(Member node, RaftClientRpc line) {
    if (lines.remove(node, line)) {
      threads.execute(() -> IOUtils.cleanup(null, line));
    }
  }
}
