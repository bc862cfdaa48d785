package dev.tendril.server.net;

import com.google.common.util.concurrent.ThreadFactoryBuilder;
import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.util.Comparator;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Accepts connections and gives each a thread. Thrift's own servers bound neither threads nor
 * request sizes, and cannot drain.
 */
public final class Listener implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Listener.class);
  private static final Duration SWEEP = Duration.ofMillis(500);

  private final ServerSocket socket = new ServerSocket();
  private final Function<InetAddress, Conversation> conversations;
  private final @Nullable SSLContext tls;
  private final Set<Connection> connections = ConcurrentHashMap.newKeySet();
  private final Thread acceptor = new Thread(this::acceptUntilClosed, "tendril-accept");
  private final ExecutorService threads =
      Executors.newCachedThreadPool(
          new ThreadFactoryBuilder().setNameFormat("tendril-client-%d").setDaemon(true).build());

  /** Opens the port. {@code conversations} is given each client's address. */
  public Listener(
      InetSocketAddress address,
      @Nullable SSLContext tls,
      Function<InetAddress, Conversation> conversations)
      throws IOException {
    this.conversations = conversations;
    this.tls = tls;
    try {
      socket.setReuseAddress(true);
      socket.setSoTimeout((int) SWEEP.toMillis());
      socket.bind(address, WireLimits.CONNECTIONS);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
    acceptor.setDaemon(true);
    acceptor.start();
  }

  /** The port, which the system chose if 0 was asked for. */
  public int port() {
    return socket.getLocalPort();
  }

  /** Stops accepting, lets calls under way finish, then closes every connection. */
  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      LOG.warn("Could not close the port", e);
    }
    Uninterruptibles.joinUninterruptibly(acceptor);
    connections.forEach(Connection::drain);
    threads.shutdown();
    if (!Uninterruptibles.awaitTerminationUninterruptibly(threads, WireLimits.TIME_TO_DRAIN)) {
      LOG.warn("Cutting off {} calls that did not finish in time", connections.size());
      connections.forEach(Connection::close);
    }
  }

  private void acceptUntilClosed() {
    long sweptNanos = System.nanoTime();
    while (!socket.isClosed()) {
      try {
        admit(socket.accept());
      } catch (SocketTimeoutException e) {
        LOG.trace("No new connection");
      } catch (IOException | RuntimeException | Error e) {
        if (!socket.isClosed()) {
          LOG.warn("Could not accept a connection: {}", e.toString());
          Uninterruptibles.sleepUninterruptibly(SWEEP);
        }
      }
      if (System.nanoTime() - sweptNanos >= SWEEP.toNanos()) {
        connections.forEach(Connection::closeIfOverdue);
        sweptNanos = System.nanoTime();
      }
    }
  }

  private void admit(Socket client) throws IOException {
    boolean admitted = false;
    try {
      if (connections.size() < WireLimits.CONNECTIONS || evictStranger() || evictIdler()) {
        start(new Connection(client), client.getInetAddress());
        admitted = true;
      } else {
        LOG.warn("Refused a connection: {} are open, which is the limit", WireLimits.CONNECTIONS);
      }
    } finally {
      if (!admitted) {
        client.close();
      }
    }
  }

  private void start(Connection connection, InetAddress client) {
    connections.add(connection);
    try {
      threads.execute(
          () -> {
            try {
              connection.serve(conversations.apply(client), tls);
            } finally {
              connections.remove(connection);
            }
          });
    } catch (RuntimeException | Error e) {
      connections.remove(connection);
      throw e;
    }
  }

  /** Makes room at the cost of the oldest connection that never logged in. */
  private boolean evictStranger() {
    Optional<Connection> stranger =
        connections.stream()
            .filter(connection -> !connection.isAuthenticated())
            .min(Comparator.comparingLong(connection -> connection.openedNanos));
    stranger.ifPresent(Connection::close);
    stranger.ifPresent(connections::remove);
    return stranger.isPresent();
  }

  private boolean evictIdler() {
    Optional<Connection> idler =
        connections.stream()
            .max(Comparator.comparingLong(Connection::idleNanos))
            .filter(
                connection -> connection.idleNanos() > WireLimits.TIME_IDLE_WHEN_FULL.toNanos());
    idler.ifPresent(Connection::drain);
    idler.ifPresent(connections::remove);
    return idler.isPresent();
  }
}
