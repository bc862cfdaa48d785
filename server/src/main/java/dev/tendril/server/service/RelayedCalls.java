package dev.tendril.server.service;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.RemovalCause;
import com.github.benmanes.caffeine.cache.Scheduler;
import dev.tendril.server.access.Gate;
import dev.tendril.server.access.Secrets;
import dev.tendril.server.cluster.Node;
import dev.tendril.server.net.Parcel;
import java.time.Duration;
import java.util.Objects;
import java.util.function.UnaryOperator;
import org.apache.thrift.TBase;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TProtocol;
import org.jspecify.annotations.Nullable;

/**
 * The leader's side of {@link Routing}: runs the native calls that other nodes pass on.
 * Thread-safe.
 */
public final class RelayedCalls implements UnaryOperator<byte[]> {
  private final Gate gate;
  private final Node node;

  /** Sessions with a transaction or a load. One is taken out for the length of a call. */
  private final Cache<String, NativeService> held =
      Caffeine.newBuilder()
          .expireAfterWrite(Duration.ofHours(1))
          .scheduler(Scheduler.systemScheduler())
          .evictionListener(RelayedCalls::abandon)
          .build();

  /** For what {@code gate} guards. */
  public RelayedCalls(Gate gate, Node node) {
    this.gate = gate;
    this.node = node;
  }

  @Override
  public byte[] apply(byte[] question) {
    return Parcel.pack(out -> answer(Parcel.open(question), out));
  }

  private void answer(TProtocol in, TProtocol out) throws TException {
    String name = in.readString();
    NativeService fresh =
        new NativeService(
            new NativeSession(gate, gate.vouchedFor(in.readString()), in.readString()));
    NativeMethod<?> method =
        Objects.requireNonNull(NativeMethod.named(in.readString()), "a call of a newer release");
    TBase<?, ?> arguments = method.newArguments();
    arguments.read(in);
    NativeService service = name.isEmpty() ? fresh : held.asMap().remove(name);
    if (service == null) {
      throw Routing.cut();
    }
    TBase<?, ?> result;
    try {
      result = new Routing(node, service).invokeHere(method, arguments);
    } catch (RuntimeException | OutOfMemoryError e) {
      result = method.failure(e);
    }
    String next = service.session.holdsWork() ? Secrets.random() : "";
    if (!next.isEmpty()) {
      held.put(next, service);
    }
    out.writeString(next);
    result.write(out);
  }

  private static void abandon(
      @Nullable String name, @Nullable NativeService service, RemovalCause cause) {
    if (service != null) {
      service.session.abort();
    }
  }
}
