package dev.tendril.server.service;

import dev.tendril.graph.Budget;
import dev.tendril.server.access.AccessException;
import dev.tendril.server.access.Gate;
import dev.tendril.server.net.Conversation;
import dev.tendril.server.net.Replies;
import dev.tendril.storage.DatabaseException;
import dev.tendril.thrift.ErrorCode;
import dev.tendril.thrift.Tendril;
import dev.tendril.thrift.TendrilError;
import java.net.InetAddress;
import java.util.Map;
import org.apache.thrift.ProcessFunction;
import org.apache.thrift.TBase;
import org.apache.thrift.TException;
import org.apache.thrift.TFieldIdEnum;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TProtocol;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Carries one connection's calls to a {@link NativeService}, and its failures back as typed errors.
 * The generated processor is not used, because it goes on reading after a malformed request.
 */
public final class NativeConversation implements Conversation {
  /** What the names of this service's calls start with. */
  public static final String PREFIX = "tendril:";

  private static final Logger LOG = LoggerFactory.getLogger(NativeConversation.class);
  private static final int ERROR_FIELD = 1;

  private final NativeSession session;
  private final NativeService service;
  private final Map<String, ? extends ProcessFunction<Tendril.Iface, ?, ?>> methods;

  /** For a connection that has not logged in yet. */
  public NativeConversation(Gate gate, InetAddress client) {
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
    try {
      return method.getResult(service, arguments);
    } catch (RuntimeException | OutOfMemoryError e) {
      TBase<?, ?> result = method.getEmptyResultInstance();
      setError(result, describe(e));
      return result;
    }
  }

  private static <F extends TFieldIdEnum> void setError(TBase<?, F> result, TendrilError error) {
    result.setFieldValue(result.fieldForId(ERROR_FIELD), error);
  }

  private static TendrilError describe(Throwable failure) {
    ErrorCode code = ErrorCode.FAILED;
    if (failure instanceof IllegalArgumentException) {
      code = ErrorCode.INVALID;
    } else if (failure instanceof Budget.Exceeded) {
      code = ErrorCode.LIMIT;
    } else if (failure instanceof AccessException refused) {
      code = refused.callerIsKnown() ? ErrorCode.FORBIDDEN : ErrorCode.UNAUTHENTICATED;
    } else if (failure instanceof DatabaseException known) {
      code =
          switch (known.reason()) {
            case CONFLICT -> ErrorCode.CONFLICT;
            case EXPIRED -> ErrorCode.EXPIRED;
            case LIMIT -> ErrorCode.LIMIT;
            case UNAVAILABLE -> ErrorCode.UNAVAILABLE;
            default -> ErrorCode.FAILED;
          };
    } else {
      LOG.error("A call failed", failure);
      return new TendrilError(code, "the server failed: " + failure);
    }
    return new TendrilError(code, failure.getMessage());
  }
}
