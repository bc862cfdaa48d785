package dev.tendril.server.concourse;

import dev.tendril.server.access.AccessException;
import dev.tendril.server.concourse.Shape.Reply;
import dev.tendril.server.net.Conversation;
import dev.tendril.server.net.Replies;
import dev.tendril.storage.DatabaseException;
import java.net.InetAddress;
import java.util.Optional;
import java.util.Set;
import org.apache.thrift.TApplicationException;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TMessage;
import org.apache.thrift.protocol.TProtocol;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Carries one connection's calls to the service, and failures back under their declared ids. */
final class ConcourseConversation implements Conversation {
  private static final Logger LOG = LoggerFactory.getLogger(ConcourseConversation.class);
  private static final Set<String> PREFIXES = Set.of("", "core:", "calculate:", "navigate:");
  private static final Shape<String> EXCEPTION =
      Shape.struct((out, message) -> Shape.STRING.writeField(out, 1, message));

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
      String text = describe(failure);
      Optional<Fault> declared =
          Fault.of(failure, method).stream().filter(method.faults()::contains).findFirst();
      if (declared.isEmpty()) {
        Replies.fail(message, protocol, TApplicationException.INTERNAL_ERROR, text);
        return;
      }
      reply = out -> EXCEPTION.writeField(out, method.faults().indexOf(declared.get()) + 1, text);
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

  private static String describe(Throwable failure) {
    if (failure instanceof IllegalArgumentException
        || failure instanceof Fault.Raised
        || failure instanceof AccessException
        || failure instanceof DatabaseException) {
      return String.valueOf(failure.getMessage());
    }
    LOG.error("A call failed", failure);
    return "the server failed: " + failure;
  }
}
