package dev.tendril.server.service;

import dev.tendril.server.access.Gate;
import dev.tendril.server.net.CallObserver;
import dev.tendril.server.net.Conversation;
import dev.tendril.server.net.Replies;
import dev.tendril.thrift.Tendril;
import dev.tendril.thrift.TendrilError;
import java.net.InetAddress;
import java.util.Map;
import java.util.Set;
import org.apache.thrift.ProcessFunction;
import org.apache.thrift.TBase;
import org.apache.thrift.TException;
import org.apache.thrift.TFieldIdEnum;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TProtocol;

/**
 * Carries one connection's calls to a {@link NativeService}, and its failures back as typed errors.
 * The generated processor is not used, because it goes on reading after a malformed request.
 */
public final class NativeConversation implements Conversation {
  /** What the names of this service's calls start with. */
  public static final String PREFIX = "tendril:";

  private static final int ERROR_FIELD = 1;

  /** The arguments of these hold passwords or values, which no log may. */
  private static final Set<String> UNLOGGED =
      Set.of("login", "changeUser", "write", "load", "identify");

  private final CallObserver observer;
  private final NativeSession session;
  private final NativeService service;
  private final Map<String, ? extends ProcessFunction<Tendril.Iface, ?, ?>> methods;

  /** For a connection that has not logged in yet. */
  public NativeConversation(Gate gate, InetAddress client, CallObserver observer) {
    this.observer = observer;
    session = new NativeSession(gate, client);
    service = new NativeService(session);
    methods = new Tendril.Processor<Tendril.Iface>(service).getProcessMapView();
  }

  @Override
  public void answer(TMessage call, TProtocol protocol) throws TException {
    var method = methods.get(Replies.methodName(call));
    if (method == null) {
      Replies.unknownMethod(call, protocol);
    } else {
      TBase<?, ?> result = invoke(method, protocol);
      Replies.begin(call, protocol);
      result.write(protocol);
    }
  }

  @Override
  public boolean isAuthenticated() {
    return session.isLoggedIn();
  }

  @Override
  public void close() {
    session.abort();
  }

  @SuppressWarnings("rawtypes") // Thrift bounds its own type parameters by the raw TBase.
  private <A extends TBase> TBase<?, ?> invoke(
      ProcessFunction<Tendril.Iface, A, ?> method, TProtocol protocol) throws TException {
    A arguments = method.getEmptyArgsInstance();
    arguments.read(protocol);
    long start = System.nanoTime();
    boolean failed = false;
    try {
      return method.getResult(service, arguments);
    } catch (RuntimeException | OutOfMemoryError e) {
      failed = true;
      TBase<?, ?> result = method.getEmptyResultInstance();
      setError(result, Failures.describe(e));
      return result;
    } finally {
      String name = method.getMethodName();
      observer.answered(
          name,
          System.nanoTime() - start,
          failed,
          () -> session + (UNLOGGED.contains(name) ? "" : ", " + arguments));
    }
  }

  private static <F extends TFieldIdEnum> void setError(TBase<?, F> result, TendrilError error) {
    result.setFieldValue(result.fieldForId(ERROR_FIELD), error);
  }
}
