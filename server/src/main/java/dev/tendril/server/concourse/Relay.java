package dev.tendril.server.concourse;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tendril.server.access.Caller;
import dev.tendril.server.cluster.Node;
import dev.tendril.server.cluster.Topic;
import dev.tendril.server.concourse.Shape.Reply;
import dev.tendril.server.net.Parcel;
import dev.tendril.storage.DatabaseException;
import java.util.Collections;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TProtocol;

/**
 * Lets a driver, which knows one address, use any node of a cluster. Its token stays on that node.
 * Its writes go to the leader, which also holds its transaction.
 */
final class Relay {
  private static final Set<String> FOR_THE_LEADER =
      Set.of("stage", "commit", "abort", "time", "invokeManagement");

  /**
   * An answer starts with one of these, and goes on with the result's fields or an error's text.
   */
  private static final byte FIELDS = 0;

  private static final byte UNDECLARED = 1;

  private final ConcourseService service;
  private final Node node;

  /** The stamps of transactions that lost a call, and so must never commit. */
  private final Set<Long> cut =
      Collections.newSetFromMap(
          Caffeine.newBuilder().maximumSize(100_000).<Long, Boolean>build().asMap());

  Relay(ConcourseService service, Node node) {
    this.service = service;
    this.node = node;
    node.answer(
        Topic.CONCOURSE_CALL,
        question -> Parcel.pack(out -> answerForPeer(Parcel.open(question), out)));
  }

  Reply answer(Call call, Caller caller, String token) {
    if (call.isGiven("Transaction")
        && !call.method.verb().equals("abort")
        && cut.contains(stampOf(call))) {
      throw cutShort();
    }
    boolean needsTheLeader =
        FOR_THE_LEADER.contains(call.method.verb())
            || call.isGiven("Transaction")
            || service.writes(call)
            || (call.has("Environment") && service.gate.lacks(caller, call.environment()));
    return needsTheLeader && !node.leads()
        ? passOn(call, caller, token)
        : answerHere(call, caller, token);
  }

  private Reply answerHere(Call call, Caller caller, String token) {
    if (!call.isGiven("Transaction")) {
      node.catchUp();
    }
    return service.answerHere(call, caller, token);
  }

  private Reply passOn(Call call, Caller caller, String token) {
    byte[] question =
        Parcel.pack(
            out -> {
              out.writeString(call.method.name());
              out.writeString(service.gate.vouchFor(caller));
              out.writeString(token);
              call.arguments.write(out);
            });
    byte[] answer;
    try {
      answer = node.askLeader(Topic.CONCOURSE_CALL, question);
    } catch (DatabaseException e) {
      String verb = call.method.verb();
      if (verb.equals("abort")) {
        return Reply.VOID;
      } else if (!call.isGiven("Transaction") || e.reason() == DatabaseException.Reason.LIMIT) {
        throw e;
      }
      cut.add(stampOf(call));
      throw verb.equals("commit") && e.reason() == DatabaseException.Reason.FAILED ? e : cutShort();
    }
    if (answer[0] == UNDECLARED) {
      throw new DatabaseException(
          DatabaseException.Reason.FAILED, new String(answer, 1, answer.length - 1, UTF_8));
    }
    return out -> out.getTransport().write(answer, 1, answer.length - 1);
  }

  private static long stampOf(Call call) {
    return call.get("Transaction", Struct.class).get(2, Long.class);
  }

  private static RuntimeException cutShort() {
    return Fault.TRANSACTION.raise("a failover cut the transaction short; run it again");
  }

  private void answerForPeer(TProtocol in, TProtocol out) throws TException {
    Method method = Objects.requireNonNull(service.methods.get().named(in.readString()));
    Caller caller = service.gate.vouchedFor(in.readString());
    String token = in.readString();
    Reply reply;
    try {
      reply = answerHere(new Call(method, Struct.read(in), service.gate::now), caller, token);
    } catch (RuntimeException failure) {
      String text = Fault.describe(failure);
      Optional<Reply> declared = Fault.declared(failure, method, text);
      if (declared.isEmpty()) {
        out.writeByte(UNDECLARED);
        out.getTransport().write(text.getBytes(UTF_8));
        return;
      }
      reply = declared.get();
    }
    out.writeByte(FIELDS);
    reply.write(out);
  }
}
