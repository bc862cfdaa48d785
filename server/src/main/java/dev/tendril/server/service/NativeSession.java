package dev.tendril.server.service;

import static com.google.common.base.Preconditions.checkArgument;

import dev.tendril.query.Query;
import dev.tendril.server.access.AccessException;
import dev.tendril.server.access.Caller;
import dev.tendril.server.access.Gate;
import dev.tendril.server.access.Permission;
import dev.tendril.server.cluster.Node;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Records;
import dev.tendril.storage.RequestId;
import dev.tendril.storage.Transaction;
import dev.tendril.thrift.Login;
import java.net.InetAddress;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What one connection has established: who it is, where it works, and its transaction. */
final class NativeSession {
  final Gate gate;

  private final InetAddress address;
  private @Nullable Caller caller;
  private String environment = Database.DEFAULT_ENVIRONMENT;
  private @Nullable Transaction transaction;
  private @Nullable Load load;
  private boolean readsLocally;

  NativeSession(Gate gate, InetAddress address) {
    this.gate = gate;
    this.address = address;
  }

  /** For someone whom another door has let in. */
  NativeSession(Gate gate, Caller caller, String environment) {
    this(gate, InetAddress.getLoopbackAddress());
    this.caller = caller;
    this.environment = environment;
  }

  @Override
  public String toString() {
    return "user " + (caller == null ? "unknown" : caller.user()) + " in '" + environment + "'";
  }

  boolean isLoggedIn() {
    return caller != null;
  }

  void login(Login login) {
    abort();
    caller = null;
    Caller known = gate.login(login.getUser(), login.getPassword(), address);
    environment = login.isSetEnvironment() ? login.getEnvironment() : Database.DEFAULT_ENVIRONMENT;
    readsLocally = login.isLocalReads();
    if (login.isMustExist() && !readsLocally && gate.lacks(known, environment)) {
      gate.node().ifPresent(Node::catchUp);
    }
    if (gate.lacks(known, environment) && login.isMustExist()) {
      throw new IllegalArgumentException("there is no environment '" + environment + "'");
    }
    caller = known;
  }

  Caller caller() {
    if (caller == null) {
      throw AccessException.unknownCaller("log in first");
    }
    return caller;
  }

  String environmentName() {
    return environment;
  }

  boolean wouldCreateEnvironment() {
    return gate.lacks(caller(), environment);
  }

  boolean readsLocally() {
    return readsLocally;
  }

  /** Whether a transaction or a load is open. */
  boolean holdsWork() {
    return transaction != null || load != null;
  }

  /** One user's ids are out of another's reach. */
  @Nullable RequestId ownId(dev.tendril.thrift.@Nullable RequestId given) {
    if (given == null) {
      return null;
    }
    checkArgument(given.getSender().length() <= 64, "a request's sender has at most 64 characters");
    return new RequestId(caller().user() + " " + given.getSender(), given.getNumber());
  }

  Environment environment(Permission need) {
    return gate.enter(caller(), environment, need);
  }

  /** {@code refusal} says what cannot be done in one. */
  Environment outsideATransaction(Permission need, String refusal) {
    if (transaction != null) {
      throw new IllegalArgumentException(refusal + " in a transaction");
    }
    return environment(need);
  }

  /** The transaction if one is open, and otherwise the environment. */
  Records records(Permission need) {
    Environment allowed = environment(need);
    return transaction == null ? allowed : transaction;
  }

  <T> T read(boolean atTime, long time, Function<Query, T> reader) {
    if (atTime && readsLocally) {
      gate.node().ifPresent(node -> node.catchUpTo(time));
    }
    return Query.on(records(Permission.READ), atTime ? time : null, reader);
  }

  /** The connection's bulk load, which this starts if there is none. */
  Load load() {
    Environment allowed = outsideATransaction(Permission.WRITE, "a bulk load cannot run");
    if (load == null) {
      load = new Load(allowed);
    }
    return load;
  }

  void begin() {
    if (transaction != null) {
      throw new IllegalArgumentException("a transaction is already open; commit or abort it first");
    }
    transaction = environment(Permission.READ).begin();
  }

  long commit(@Nullable RequestId id) {
    if (transaction == null && id != null) {
      return environment(Permission.WRITE).timeOf(id);
    }
    try (Transaction ending = transaction) {
      transaction = null;
      environment(ending != null && ending.hasWrites() ? Permission.WRITE : Permission.READ);
      if (ending == null) {
        throw new IllegalArgumentException("no transaction is open");
      }
      return ending.commit(id);
    }
  }

  void abort() {
    if (load != null) {
      load.close();
      load = null;
    }
    if (transaction != null) {
      transaction.abort();
      transaction = null;
    }
  }
}
