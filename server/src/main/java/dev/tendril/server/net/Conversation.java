package dev.tendril.server.net;

import org.apache.thrift.TException;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TProtocol;

/** What the calls on one connection mean. Used by that connection's thread only. */
public interface Conversation extends AutoCloseable {
  /**
   * Reads the arguments that follow {@code call}'s header, and writes the reply without flushing.
   *
   * @throws TException if the request cannot be read, which closes the connection
   */
  void answer(TMessage call, TProtocol protocol) throws TException;

  /** Until this is true, the connection gets little room and little time. */
  boolean isAuthenticated();

  /** The connection has ended. */
  @Override
  void close();
}
