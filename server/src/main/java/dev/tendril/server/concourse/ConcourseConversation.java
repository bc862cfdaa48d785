package dev.tendril.server.concourse;

import dev.tendril.server.concourse.Shape.Reply;
import dev.tendril.server.net.Conversation;
import dev.tendril.server.net.Replies;
import java.net.InetAddress;
import java.util.Optional;
import java.util.Set;
import org.apache.thrift.TApplicationException;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TProtocol;

/** Carries one connection's calls to the service, and failures back under their declared ids. */
final class ConcourseConversation implements Conversation {

  private static final Set<String> PREFIXES = Set.of("", "core:", "calculate:", "navigate:");
  private final ConcourseService service;
  private final InetAddress client;
  private boolean authenticated;

  ConcourseConversation(ConcourseService service, InetAddress client) {
    this.service = service;
    this.client = client;
  }

  @Override
  public void answer(TMessage message, TProtocol protocol) throws TException {
    Method method = service.methods.get().named(Replies.methodName(message));
    if (method == null
        || !PREFIXES.contains(message.name.substring(0, message.name.indexOf(':') + 1))) {
      Replies.unknownMethod(message, protocol);
      return;
    }
    Call call = new Call(method, Struct.read(protocol), service.gate::now);
    long start = System.nanoTime();
    boolean failed = false;
    Reply reply;
    try {
      reply = service.answer(call, client, () -> authenticated = true);
    } catch (RuntimeException | OutOfMemoryError failure) {
      failed = true;
      String text = Fault.describe(failure);
      Optional<Reply> declared = Fault.declared(failure, method, text);
      if (declared.isEmpty()) {
        Replies.fail(message, protocol, TApplicationException.INTERNAL_ERROR, text);
        return;
      }
      reply = declared.get();
    } finally {
      service.observer.answered(
          method.verb(),
          System.nanoTime() - start,
          failed,
          () -> message.name + " from " + client.getHostAddress() + call.conditionForTheLog());
    }
    Replies.begin(message, protocol);
    reply.write(protocol);
    protocol.writeFieldStop();
  }

  @Override
  public boolean isAuthenticated() {
    return authenticated;
  }

  @Override
  public void close() {
    // Tokens and transactions are not tied to a connection.
  }
}
