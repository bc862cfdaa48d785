package dev.tendril.server.concourse;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.common.base.Suppliers;
import dev.tendril.server.access.Caller;
import dev.tendril.server.access.Gate;
import dev.tendril.server.access.Permission;
import dev.tendril.server.concourse.Shape.Reply;
import dev.tendril.server.concourse.StagedTransactions.Staged;
import dev.tendril.server.net.CallObserver;
import dev.tendril.server.net.Conversation;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Transaction;
import java.net.InetAddress;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Concourse's service: sessions and transactions here, and the rest by {@link DataVerbs}.
 * Thread-safe.
 */
public final class ConcourseService {
  private static final String VERSION = "0.12.0-tendril";
  private static final Shape<String> ACCESS_TOKEN =
      Shape.struct((out, token) -> Shape.STRING.writeField(out, 1, token));
  private static final Shape<Staged> TRANSACTION_TOKEN =
      Shape.struct(
          (out, staged) -> {
            ACCESS_TOKEN.writeField(out, 1, staged.token());
            Shape.I64.writeField(out, 2, staged.stamp());
          });

  final Gate gate;
  final CallObserver observer;

  /** Built on first use, which most single commands never make. */
  final Supplier<Methods> methods = Suppliers.memoize(Methods::new);

  private final Supplier<DataVerbs> verbs = Suppliers.memoize(DataVerbs::new);
  private final StagedTransactions transactions = new StagedTransactions();

  /** Null outside a cluster. */
  private final @Nullable Relay relay;

  /** Serves what {@code gate} guards. */
  public ConcourseService(Gate gate, CallObserver observer) {
    this.observer = observer;
    this.gate = gate;
    relay = gate.node().map(node -> new Relay(this, node)).orElse(null);
  }

  /** The conversation for a new connection from {@code client}. */
  public Conversation converseWith(InetAddress client) {
    return new ConcourseConversation(this, client);
  }

  /** Runs {@code identified} once the caller is known. */
  Reply answer(Call call, InetAddress client, Runnable identified) {
    String verb = call.method.verb();
    if (verb.equals("getServerVersion")) {
      return Shape.STRING.reply(VERSION);
    }
    String token =
        verb.equals("login")
            ? gate.issueToken(gate.login(call.text("Username"), call.text("Password"), client))
            : tokenOf(call.get("Token", Struct.class));
    Caller caller = gate.redeem(token);
    identified.run();
    return switch (verb) {
      case "login" -> ACCESS_TOKEN.reply(token);
      case "logout" -> logout(token);
      default ->
          relay == null ? answerHere(call, caller, token) : relay.answer(call, caller, token);
    };
  }

  boolean writes(Call call) {
    return verbs.get().writes(call.method.verb());
  }

  Reply answerHere(Call call, Caller caller, String token) {
    return switch (call.method.verb()) {
      case "stage" -> stage(call, caller, token);
      case "commit" -> commit(call, caller);
      case "abort" -> abort(call, caller);
      case "time" ->
          Shape.I64.reply(
              call.has("Phrase") ? call.phrase(call.text("Phrase")) : gate.promiseNow());
      case "getServerEnvironment" -> Shape.STRING.reply(call.environment());
      case "invokeManagement" -> Management.invoke(gate, caller, call);
      case "invokePlugin" -> throw Fault.INVALID_ARGUMENT.raise("plugins are not supported");
      default -> onRecords(call, caller);
    };
  }

  static String tokenOf(Struct accessToken) {
    return ISO_8859_1.decode(accessToken.get(1, ByteBuffer.class).duplicate()).toString();
  }

  private Reply onRecords(Call call, Caller caller) {
    if (call.method.verb().equals("ping") && !call.has("Record") && !call.has("Records")) {
      return Shape.BOOL.reply(true);
    }
    DataVerbs.Verb verb = verbs.get().named(call.method.verb());
    Staged staged = call.isGiven("Transaction") ? stagedOf(call, caller) : null;
    Environment environment =
        gate.enter(caller, staged == null ? call.environment() : staged.environment(), verb.need());
    return verb.action()
        .run(call, staged == null ? environment : staged.transaction(), environment);
  }

  private Reply logout(String token) {
    transactions.endFor(token);
    gate.revoke(token);
    return Reply.VOID;
  }

  private Reply stage(Call call, Caller caller, String token) {
    Transaction transaction = gate.enter(caller, call.environment(), Permission.READ).begin();
    Staged staged = new Staged(token, call.tick(), caller.user(), call.environment(), transaction);
    transactions.add(staged);
    return TRANSACTION_TOKEN.reply(staged);
  }

  private Reply commit(Call call, Caller caller) {
    Staged staged = stagedOf(call, caller);
    try {
      gate.enter(
          caller,
          staged.environment(),
          staged.transaction().hasWrites() ? Permission.WRITE : Permission.READ);
      staged.transaction().commit();
      return Shape.BOOL.reply(true);
    } finally {
      transactions.end(staged);
    }
  }

  private Reply abort(Call call, Caller caller) {
    if (call.isGiven("Transaction")) {
      transactions.find(call.get("Transaction", Struct.class), caller).ifPresent(transactions::end);
    }
    return Reply.VOID;
  }

  private Staged stagedOf(Call call, Caller caller) {
    return Optional.of(call)
        .filter(given -> given.isGiven("Transaction"))
        .flatMap(given -> transactions.find(given.get("Transaction", Struct.class), caller))
        .filter(staged -> !staged.transaction().isOver())
        .orElseThrow(() -> Fault.TRANSACTION.raise("the transaction is over"));
  }
}
