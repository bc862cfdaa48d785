package dev.tendril.server.service;

import dev.tendril.server.cluster.Node;
import dev.tendril.server.cluster.Topic;
import dev.tendril.server.net.Parcel;
import dev.tendril.storage.DatabaseException;
import dev.tendril.thrift.CompactOptions;
import dev.tendril.thrift.Tendril;
import java.util.Objects;
import java.util.Set;
import org.apache.thrift.TBase;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TProtocol;
import org.slf4j.LoggerFactory;

/**
 * Where a connection's calls run in a cluster. Reads run here, once this node has caught up.
 * Writes, and all of a transaction or a load, run on the leader; see {@link RelayedCalls}.
 */
final class Routing {
  private static final String ABORT = "abortTransaction";
  private static final String COMMIT = "commitTransaction";

  private static final Set<String> FOR_THE_LEADER =
      Set.of(
          "write",
          "consolidate",
          "setAcyclic",
          "defineKey",
          "undefineKey",
          "changeUser",
          "identify",
          "load",
          "finishLoad",
          "beginTransaction",
          COMMIT);

  /** These are about the node that was reached, whatever state it is in. */
  private static final Set<String> ABOUT_THIS_NODE = Set.of("login", "role", "nodes", ABORT);

  /** The log itself refuses these if the leader's state was out of date. */
  private static final Set<String> CHECKED_BY_THE_LOG = Set.of("write", "now", COMMIT);

  private static final Set<String> UPKEEP = Set.of("backup", "check", "compact");

  private static final Set<String> ENDINGS = Set.of("login", "finishLoad", ABORT, COMMIT);

  private final Node node;
  private final NativeService service;
  private final NativeSession session;

  /** The name of this connection's transaction or load on the leader, or empty. */
  private String held = "";

  /** A call to what is held was lost, so nothing more of it may take effect. */
  private boolean isCut;

  Routing(Node node, NativeService service) {
    this.node = node;
    this.service = service;
    session = service.session;
  }

  static DatabaseException cut() {
    return new DatabaseException(
        DatabaseException.Reason.CONFLICT,
        "a failover cut the transaction or the load short; run it again");
  }

  TBase<?, ?> invoke(NativeMethod<?> method, TBase<?, ?> arguments) throws TException {
    String name = method.name();
    if (name.equals("login") || name.equals(ABORT)) {
      abortAtTheLeader();
    }
    if (ABOUT_THIS_NODE.contains(name)) {
      return method.invoke(service, arguments);
    }
    // Nobody unknown may cause work on other nodes.
    session.caller();
    boolean isElsewhere =
        !held.isEmpty()
            || (!session.holdsWork() && !node.leads() && needsTheLeader(name, arguments));
    return isElsewhere ? relay(method, arguments) : invokeHere(method, arguments);
  }

  TBase<?, ?> invokeHere(NativeMethod<?> method, TBase<?, ?> arguments) throws TException {
    String name = method.name();
    boolean isLocalRead = session.readsLocally() && !FOR_THE_LEADER.contains(name);
    if (!session.holdsWork()
        && !isLocalRead
        && !CHECKED_BY_THE_LOG.contains(name)
        && !name.equals(ABORT)) {
      node.catchUp();
    }
    return method.invoke(service, arguments);
  }

  void abortAtTheLeader() {
    try {
      if (!held.isEmpty() && node.hasLeader()) {
        NativeMethod<?> abort = Objects.requireNonNull(NativeMethod.named(ABORT));
        send(abort, abort.newArguments());
      }
    } catch (RuntimeException | TException e) {
      LoggerFactory.getLogger(Routing.class).debug("The leader will let it expire", e);
    } finally {
      held = "";
      isCut = false;
    }
  }

  private boolean needsTheLeader(String name, TBase<?, ?> arguments) {
    CompactOptions compaction =
        arguments instanceof Tendril.compact_args given ? given.getOptions() : null;
    return FOR_THE_LEADER.contains(name)
        || (name.equals("now") && !session.readsLocally())
        || (compaction != null && compaction.isSetKeepHistorySeconds())
        || (session.wouldCreateEnvironment() && !UPKEEP.contains(name));
  }

  private TBase<?, ?> relay(NativeMethod<?> method, TBase<?, ?> arguments) throws TException {
    try {
      if (isCut) {
        throw cut();
      }
      return send(method, arguments);
    } catch (DatabaseException e) {
      isCut = !held.isEmpty();
      boolean isInDoubt =
          e.reason() == DatabaseException.Reason.FAILED && method.name().equals(COMMIT);
      throw isCut && !isInDoubt && e.reason() != DatabaseException.Reason.LIMIT ? cut() : e;
    } finally {
      if (ENDINGS.contains(method.name())) {
        abortAtTheLeader();
      }
    }
  }

  private TBase<?, ?> send(NativeMethod<?> method, TBase<?, ?> arguments) throws TException {
    byte[] question =
        Parcel.pack(
            out -> {
              out.writeString(held);
              out.writeString(session.gate.vouchFor(session.caller()));
              out.writeString(session.environmentName());
              out.writeString(method.name());
              arguments.write(out);
            });
    TProtocol answer = Parcel.open(node.askLeader(Topic.NATIVE_CALL, question));
    held = answer.readString();
    TBase<?, ?> result = method.newResult();
    result.read(answer);
    return result;
  }
}
