package dev.tendril.server;

import dev.tendril.server.net.Conversation;
import dev.tendril.server.service.NativeConversation;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TProtocol;

/** Sends each call to the native service or, by any other name, to Concourse's. */
record Doors(Conversation own, Conversation concourse) implements Conversation {
  @Override
  public void answer(TMessage call, TProtocol protocol) throws TException {
    (call.name.startsWith(NativeConversation.PREFIX) ? own : concourse).answer(call, protocol);
  }

  @Override
  public boolean isAuthenticated() {
    return own.isAuthenticated() || concourse.isAuthenticated();
  }

  @Override
  public void close() {
    try (concourse) {
      own.close();
    }
  }
}
