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
import java.util.function.Supplier;

/** As many connections as there are callers at once, reused. Thread-safe. */
final class ConnectionPool {
  private static final long WATCH_MILLIS = 100;

  /** A connection quiet for longer is tried first, so that a restart fails no call. */
  private static final long TRUST_NANOS = TimeUnit.MILLISECONDS.toNanos(250);

  private static final long KEEP_IDLE_NANOS = TimeUnit.MINUTES.toNanos(1);

  private final Supplier<Connection> dial;
  private final Login login;
  private final Set<Connection> all = ConcurrentHashMap.newKeySet();
  private final Deque<Connection> idle = new ConcurrentLinkedDeque<>();
  private final ScheduledExecutorService watchdog =
      Executors.newSingleThreadScheduledExecutor(
          task -> {
            Thread thread = new Thread(task, "tendril-client-watchdog");
            thread.setDaemon(true);
            return thread;
          });

  @SuppressWarnings("FutureReturnValueIgnored") // The task throws nothing and ends with the pool.
  ConnectionPool(Supplier<Connection> dial, Login login) {
    this.dial = dial;
    this.login = login;
    watchdog.scheduleWithFixedDelay(this::watch, WATCH_MILLIS, WATCH_MILLIS, TimeUnit.MILLISECONDS);
  }

  Connection borrow() {
    for (Connection reused = idle.pollFirst(); reused != null; reused = idle.pollFirst()) {
      if (!reused.isClosed() && (reused.quietNanos() < TRUST_NANOS || answers(reused))) {
        return reused;
      }
    }
    checkOpen();
    Connection fresh = dial.get();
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
      connection.call(Tendril.Iface::now);
      return true;
    } catch (TendrilException e) {
      connection.close();
      return false;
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
