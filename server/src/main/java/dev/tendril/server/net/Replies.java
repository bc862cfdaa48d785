package dev.tendril.server.net;

import org.apache.thrift.TApplicationException;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TMessageType;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.protocol.TProtocolUtil;
import org.apache.thrift.protocol.TType;

/** The parts of a Thrift reply that every service shares. */
public final class Replies {
  private Replies() {}

  /** The call's name without its multiplexed service. */
  public static String methodName(TMessage call) {
    return call.name.substring(call.name.indexOf(':') + 1);
  }

  /** Starts a normal reply, whose result struct the caller writes next. */
  public static void begin(TMessage call, TProtocol protocol) throws TException {
    protocol.writeMessageBegin(new TMessage(methodName(call), TMessageType.REPLY, call.seqid));
  }

  /** Answers with an error that the method does not declare. */
  public static void fail(TMessage call, TProtocol protocol, int type, String message)
      throws TException {
    protocol.writeMessageBegin(new TMessage(methodName(call), TMessageType.EXCEPTION, call.seqid));
    new TApplicationException(type, message).write(protocol);
  }

  /** Skips the arguments of a call that nobody serves, and says so in Thrift's usual words. */
  public static void unknownMethod(TMessage call, TProtocol protocol) throws TException {
    TProtocolUtil.skip(protocol, TType.STRUCT);
    String message = "Invalid method name: '" + call.name + "'";
    fail(call, protocol, TApplicationException.UNKNOWN_METHOD, message);
  }
}
