package dev.tendril.client;

import dev.tendril.thrift.Login;
import dev.tendril.thrift.Tendril;
import java.util.Deque;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentLinkedDeque;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** As many connections as there are callers at once, reused. Thread-safe. */
final class ConnectionPool {
  private static final long WATCH_MILLIS = 100;

  /** A connection quiet for longer is tried first, so that a restart fails no call. */
  private static final long TRUST_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private static final long KEEP_IDLE_NANOS = TimeUnit.MINUTES.toNanos(1);

  private static final long LOOK_AROUND_MILLIS = 500;

  /** Null with one address. */
  final @Nullable Failover failover;

  private final Address first;
  private final Function<Address, Connection> dial;
  private final Login login;
  private final Set<Connection> all = ConcurrentHashMap.newKeySet();
  private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();
  private final ScheduledExecutorService watchdog =
      Executors.newScheduledThreadPool(
          2,
          task -> {
            Thread thread = new Thread(task, "tendril-client-watchdog");
            thread.setDaemon(true);
            return thread;
          });

  @SuppressWarnings("FutureReturnValueIgnored") // The task throws nothing and ends with the pool.
  ConnectionPool(
      Address first, @Nullable Failover failover, Function<Address, Connection> dial, Login login) {
    this.first = first;
    this.failover = failover;
    this.dial = dial;
    this.login = login;
    watchdog.scheduleWithFixedDelay(this::watch, WATCH_MILLIS, WATCH_MILLIS, TimeUnit.MILLISECONDS);
    if (failover != null) {
      watchdog.scheduleWithFixedDelay(
          () -> followLeader(failover),
          LOOK_AROUND_MILLIS,
          LOOK_AROUND_MILLIS,
          TimeUnit.MILLISECONDS);
    }
  }

  /** Runs the attempt once, or with several addresses until it gets through. */
  <T> T persist(boolean repeatable, Supplier<T> attempt) {
    return failover == null ? attempt.get() : failover.persist(repeatable, attempt);
  }

  <T> T call(Connection.Call<T> call) {
    Connection connection = borrow();
    try {
      return connection.call(call);
    } finally {
      giveBack(connection);
    }
  }

  Connection borrow() {
    Address wanted = failover == null ? first : failover.address();
    for (Connection reused = idle.pollFirst(); reused != null; reused = idle.pollFirst()) {
      if (!reused.address.equals(wanted)) {
        reused.close();
      } else if (!reused.isClosed() && (reused.quietNanos() < TRUST_NANOS || answers(reused))) {
        return reused;
      }
    }
    checkOpen();
    Connection fresh = dial.apply(wanted);
    all.add(fresh);
    try {
      checkOpen();
      fresh.login(login);
      return fresh;
    } catch (RuntimeException e) {
      fresh.close();
      if (e instanceof TendrilException lost && lost.code() == TendrilException.Code.DISCONNECTED) {
        // The caller's own request was never sent.
        throw new TendrilException(TendrilException.Code.UNAVAILABLE, "" + e.getMessage(), e);
      }
      throw e;
    }
  }

  void giveBack(Connection connection) {
    if (!connection.isClosed()) {
      idle.addFirst(connection);
    }
  }

  void close() {
    watchdog.shutdownNow();
    all.forEach(Connection::close);
  }

  private void checkOpen() {
    if (watchdog.isShutdown()) {
      throw new IllegalStateException("the client is closed");
    }
  }

  private static boolean answers(Connection connection) {
    try {
      connection.call(Tendril.Iface::role);
      return true;
    } catch (TendrilException e) {
      connection.close();
      return false;
    }
  }

  /** A node that hangs closes no socket, so the calls that wait for it are ended here. */
  private void followLeader(Failover cluster) {
    try {
      if (all.stream().anyMatch(Connection::isInUse)) {
        cluster
            .lookAround(false)
            .ifPresent(
                silent ->
                    all.stream()
                        .filter(each -> each.address.equals(silent))
                        .forEach(Connection::close));
      }
    } catch (TendrilException e) {
      LoggerFactory.getLogger(ConnectionPool.class).debug("The next call will report this", e);
    }
  }

  private void watch() {
    all.removeIf(Connection::isClosed);
    all.forEach(Connection::closeIfOverdue);
    Connection stalest = idle.peekLast();
    if (stalest != null && stalest.quietNanos() > KEEP_IDLE_NANOS && idle.remove(stalest)) {
      stalest.close();
    }
  }
}
