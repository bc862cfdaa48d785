package dev.tendril.server.service;

import dev.tendril.server.access.Gate;
import dev.tendril.server.net.CallObserver;
import dev.tendril.server.net.Conversation;
import dev.tendril.server.net.Replies;
import java.net.InetAddress;
import java.util.Set;
import org.apache.thrift.TBase;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TProtocol;
import org.jspecify.annotations.Nullable;

/**
 * Carries one connection's calls to a {@link NativeService}, and its failures back as typed errors.
 * The generated processor is not used, because it goes on reading after a malformed request.
 */
public final class NativeConversation implements Conversation {
  /** What the names of this service's calls start with. */
  public static final String PREFIX = "tendril:";

  /** The arguments of these hold passwords or values, which no log may. */
  private static final Set<String> UNLOGGED =
      Set.of("login", "changeUser", "write", "load", "identify");

  private final CallObserver observer;
  private final NativeSession session;
  private final NativeService service;

  /** Null outside a cluster. */
  private final @Nullable Routing routing;

  /** For a connection that has not logged in yet. */
  public NativeConversation(Gate gate, InetAddress client, CallObserver observer) {
    this(new NativeSession(gate, client), observer);
  }

  NativeConversation(NativeSession session, CallObserver observer) {
    this.session = session;
    this.observer = observer;
    service = new NativeService(session);
    routing = session.gate.node().map(node -> new Routing(node, service)).orElse(null);
  }

  @Override
  public void answer(TMessage call, TProtocol protocol) throws TException {
    NativeMethod<?> method = NativeMethod.named(Replies.methodName(call));
    if (method == null) {
      Replies.unknownMethod(call, protocol);
      return;
    }
    TBase<?, ?> arguments = method.newArguments();
    arguments.read(protocol);
    long start = System.nanoTime();
    TBase<?, ?> result = invoke(method, arguments);
    observer.answered(
        method.name(),
        System.nanoTime() - start,
        NativeMethod.errorIn(result) != null,
        () -> session + (UNLOGGED.contains(method.name()) ? "" : ", " + arguments));
    Replies.begin(call, protocol);
    result.write(protocol);
  }

  @Override
  public boolean isAuthenticated() {
    return session.isLoggedIn();
  }

  @Override
  public void close() {
    session.abort();
    if (routing != null) {
      routing.abortAtTheLeader();
    }
  }

  TBase<?, ?> invoke(NativeMethod<?> method, TBase<?, ?> arguments) throws TException {
    try {
      return routing == null
          ? method.invoke(service, arguments)
          : routing.invoke(method, arguments);
    } catch (RuntimeException | OutOfMemoryError e) {
      return method.failure(e);
    }
  }
}
