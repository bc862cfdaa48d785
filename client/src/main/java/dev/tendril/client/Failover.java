package dev.tendril.client;

import dev.tendril.client.TendrilException.Code;
import dev.tendril.thrift.RequestId;
import dev.tendril.thrift.Role;
import java.time.Duration;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Function;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** Which of a cluster's addresses to use, and trying again when that changes. Thread-safe. */
final class Failover {
  private static final Duration PATIENCE = Duration.ofSeconds(30);
  private static final Duration TIME_FOR_A_PROBE = Duration.ofSeconds(1);
  private static final long PAUSE_NANOS = TimeUnit.MILLISECONDS.toNanos(50);

  private final List<Address> addresses;
  private final @Nullable SSLContext tls;
  private final boolean wantsTheLeader;

  /** Each is used by one request at a time, so that the cluster keeps few receipts. */
  private final Deque<RequestId> senders = new ConcurrentLinkedDeque<>();

  private volatile Address current;
  private volatile boolean isSuspect = true;
  private boolean hasLooked;

  Failover(List<Address> addresses, @Nullable SSLContext tls, boolean wantsTheLeader) {
    this.addresses = addresses;
    this.tls = tls;
    this.wantsTheLeader = wantsTheLeader;
    current = addresses.get(0);
  }

  /** The address to use, after looking around if the last call failed. */
  Address address() {
    if (isSuspect) {
      synchronized (this) {
        if (isSuspect) {
          lookAround(true);
          isSuspect = false;
        }
      }
    }
    return current;
  }

  /**
   * Moves to the leader if that is elsewhere. Returns the address left, if it no longer answers.
   */
  synchronized Optional<Address> lookAround(boolean hasFailed) {
    Address before = current;
    boolean answeredBefore = false;
    Address fallback = null;
    // After a failure the others come first, since this one may hang or be cut off.
    int first = addresses.indexOf(before) + (hasFailed && hasLooked ? 1 : 0);
    for (int i = 0; i < addresses.size(); i++) {
      Address candidate = addresses.get((first + i) % addresses.size());
      Role role = roleOf(candidate);
      answeredBefore |= role != null && candidate.equals(before);
      if (role == Role.LEADER || (role != null && !wantsTheLeader)) {
        fallback = candidate;
        break;
      } else if (role != null && fallback == null) {
        fallback = candidate;
      }
    }
    hasLooked = true;
    current = fallback == null ? before : fallback;
    return answeredBefore || current.equals(before) ? Optional.empty() : Optional.of(before);
  }

  /**
   * Runs the attempt until it gets through. One that is not {@code repeatable} must not have been
   * sent.
   */
  <T> T persist(boolean repeatable, Supplier<T> attempt) {
    long start = 0;
    TendrilException inDoubt = null;
    for (boolean isFirst = true; ; isFirst = false) {
      try {
        return attempt.get();
      } catch (TendrilException e) {
        if (!note(e) || (!repeatable && e.code() != Code.UNAVAILABLE)) {
          throw e;
        }
        start = isFirst ? System.nanoTime() : start;
        inDoubt = e.code() == Code.UNAVAILABLE ? inDoubt : e;
        if (System.nanoTime() - start > PATIENCE.toNanos()
            || Thread.currentThread().isInterrupted()) {
          throw inDoubt == null ? e : inDoubt;
        }
      }
      LockSupport.parkNanos(PAUSE_NANOS);
    }
  }

  /** Returns whether another node might do better. */
  boolean note(TendrilException failure) {
    boolean isOfTheNode =
        failure.code() == Code.UNAVAILABLE
            || failure.code() == Code.DISCONNECTED
            || failure.code() == Code.FAILED;
    if (isOfTheNode) {
      isSuspect = true;
    }
    return isOfTheNode;
  }

  /** Lends a request id that no other commit has. */
  <T> T withNewId(Function<RequestId, T> request) {
    RequestId last = senders.pollFirst();
    RequestId id =
        last == null
            ? new RequestId(UUID.randomUUID().toString(), 1)
            : new RequestId(last.getSender(), last.getNumber() + 1);
    try {
      return request.apply(id);
    } finally {
      senders.addFirst(id);
    }
  }

  /** Null if it does not answer. */
  private @Nullable Role roleOf(Address address) {
    Role role;
    try {
      role = Connection.askRole(address, tls, TIME_FOR_A_PROBE);
    } catch (TendrilException e) {
      return null;
    }
    if (role == Role.SINGLE) {
      throw new TendrilException(
          Code.INVALID,
          address + " is a single server, not a node of a cluster; give its address alone",
          null);
    }
    return role;
  }
}
