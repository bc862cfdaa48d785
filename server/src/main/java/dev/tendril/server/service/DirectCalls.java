package dev.tendril.server.service;

import dev.tendril.server.access.Caller;
import dev.tendril.server.access.Gate;
import dev.tendril.server.net.CallObserver;
import dev.tendril.thrift.GraphOptions;
import dev.tendril.thrift.Paths;
import dev.tendril.thrift.Tendril;
import dev.tendril.thrift.Write;
import dev.tendril.thrift.WriteResult;
import java.util.List;
import java.util.Objects;
import org.apache.thrift.TException;

/** Native calls for someone whom another door has let in. */
public final class DirectCalls {
  private final NativeSession session;

  /** For one request. */
  public DirectCalls(Gate gate, Caller caller, String environment) {
    session = new NativeSession(gate, caller, environment);
  }

  /** On this node's state. */
  public Paths paths(long source, long target, GraphOptions options) {
    return new NativeService(session).paths(source, target, options);
  }

  /** Through the leader, if there is one. */
  public WriteResult write(List<Write> writes) throws TException {
    NativeMethod<?> method = Objects.requireNonNull(NativeMethod.named("write"));
    try (NativeConversation own = new NativeConversation(session, CallObserver.NONE)) {
      var result =
          (Tendril.write_result) own.invoke(method, new Tendril.write_args().setWrites(writes));
      if (result.isSetError()) {
        throw result.getError();
      }
      return result.getSuccess();
    }
  }
}
