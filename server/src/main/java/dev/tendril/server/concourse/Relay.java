package dev.tendril.server.concourse;

import dev.tendril.server.access.Caller;
import dev.tendril.server.cluster.Node;
import dev.tendril.server.cluster.Topic;
import dev.tendril.server.concourse.Shape.Reply;
import dev.tendril.server.net.Parcel;
import dev.tendril.storage.DatabaseException;
import java.util.Objects;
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

  private final ConcourseService service;
  private final Node node;

  Relay(ConcourseService service, Node node) {
    this.service = service;
    this.node = node;
    node.answer(
        Topic.CONCOURSE_CALL,
        question -> Parcel.pack(out -> answerForPeer(Parcel.open(question), out)));
  }

  Reply answer(Call call, Caller caller, String token) {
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
    try {
      byte[] fields = node.askLeader(Topic.CONCOURSE_CALL, question);
      return out -> out.getTransport().write(fields);
    } catch (DatabaseException e) {
      String verb = call.method.verb();
      if (verb.equals("abort")) {
        return Reply.VOID;
      }
      boolean isInDoubt = verb.equals("commit") && e.reason() == DatabaseException.Reason.FAILED;
      throw call.isGiven("Transaction") && !isInDoubt
          ? Fault.TRANSACTION.raise("a failover cut the transaction short; run it again")
          : e;
    }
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
      reply =
          Fault.declared(failure, method, text)
              .orElseThrow(() -> new DatabaseException(DatabaseException.Reason.FAILED, text));
    }
    reply.write(out);
  }
}
