package dev.tendril.server;

import com.github.benmanes.caffeine.cache.Ticker;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.compaction.Compactor;
import dev.tendril.server.access.Gate;
import dev.tendril.server.access.Secrets;
import dev.tendril.server.cluster.Node;
import dev.tendril.server.cluster.Topic;
import dev.tendril.server.concourse.ConcourseService;
import dev.tendril.server.http.HttpPort;
import dev.tendril.server.monitor.Metrics;
import dev.tendril.server.net.CallObserver;
import dev.tendril.server.net.Listener;
import dev.tendril.server.service.NativeConversation;
import dev.tendril.server.service.RelayedCalls;
import dev.tendril.storage.Database;
import dev.tendril.storage.DatabaseException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A database behind its ports. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);
  private static final String PASSWORD_FILE = "admin.password";

  private final Path directory;
  private final Database database;
  private final Gate gate;
  private final Listener listener;
  private final LocalAddress address;
  private final Compactor compactor;
  private final @Nullable HttpPort http;
  private final @Nullable Node node;

  private Server(
      Setup setup,
      Database database,
      @Nullable Node node,
      @Nullable Metrics metrics,
      @Nullable HttpPort http)
      throws IOException {
    directory = setup.directory;
    this.database = database;
    this.http = http;
    this.node = node;
    gate = new Gate(database, node, Ticker.systemTicker());
    if (node != null) {
      node.answer(Topic.NATIVE_CALL, new RelayedCalls(gate, node));
    }
    LocalAddress.erase(directory);
    listener = listen(setup, gate, metrics);
    InetAddress host =
        setup.bind.isAnyLocalAddress() ? InetAddress.getLoopbackAddress() : setup.bind;
    address = new LocalAddress(host.getHostAddress(), listener.port(), gate.localSecret());
    compactor = new Compactor(database, setup.keepHistory);
    if (metrics != null) {
      metrics.follow(database.vitals());
      gate.node().ifPresent(metrics::follow);
    }
    if (setup.keepHistory != null) {
      LOG.info("History older than {} s is dropped for good", setup.keepHistory.toSeconds());
    }
    if (setup.tls == null && !setup.bind.isLoopbackAddress()) {
      LOG.warn(
          "Listening beyond loopback without TLS, so the network can read passwords and data; give --tls-cert and --tls-key");
    }
  }

  /** Opens the HTTP port, then the database, which rebuilds its indexes, and then Thrift's port. */
  public static Server start(Setup setup) throws IOException {
    Metrics metrics = setup.slowCall == null ? null : new Metrics(setup.slowCall);
    HttpPort http =
        metrics == null || setup.httpPort == null
            ? null
            : new HttpPort(new InetSocketAddress(setup.bind, setup.httpPort), setup.tls, metrics);
    Database database = null;
    Node node = null;
    try {
      database =
          Database.open(
              setup.directory, setup.node == null ? setup.options : setup.options.asReplica());
      node = setup.node == null ? null : new Node(setup.node, database.replica().orElseThrow());
      return new Server(setup, database, node, metrics, http);
    } catch (IOException | RuntimeException e) {
      try (http;
          Database opened = database;
          Node started = node) {
        throw e;
      }
    }
  }

  private static Listener listen(Setup setup, Gate gate, @Nullable Metrics metrics)
      throws IOException {
    CallObserver own = metrics == null ? CallObserver.NONE : metrics.door("thrift");
    ConcourseService concourse =
        new ConcourseService(gate, metrics == null ? CallObserver.NONE : metrics.door("concourse"));
    try {
      return new Listener(
          new InetSocketAddress(setup.bind, setup.port),
          setup.tls,
          client ->
              new Doors(new NativeConversation(gate, client, own), concourse.converseWith(client)));
    } catch (IOException e) {
      throw new IOException(
          "cannot listen on %s:%d (%s); choose another --port or --bind"
              .formatted(setup.bind.getHostAddress(), setup.port, e.getMessage()),
          e);
    }
  }

  /** Where a browser on this machine finds the explorer. */
  public Optional<String> explorerUrl() {
    return Optional.ofNullable(http).map(port -> port.url(address.host()));
  }

  /** Where this machine reaches the server, with a password for {@code admin}. */
  public LocalAddress address() {
    return address;
  }

  /**
   * Lets others in: gives {@code admin} a password on the first start, and leaves the address in
   * the data directory for local commands.
   *
   * @param firstPassword null to make one up and keep it in the data directory
   */
  public void announce(@Nullable String firstPassword) throws IOException {
    Supplier<String> password = () -> firstPassword == null ? inventPassword() : firstPassword;
    if (node == null || node.leads()) {
      gate.ensureAdmin(password);
    } else if (!gate.hasAdmin()) {
      new Thread(() -> ensureAdminOnceLeading(node, password), "tendril-admin").start();
    }
    address.write(directory);
    if (http != null) {
      http.serve(
          gate,
          () ->
              !gate.isClosing()
                  && database.vitals().isServing()
                  && (node == null || node.isReady()));
    }
  }

  /** The founder may have stopped before it got that far. */
  private void ensureAdminOnceLeading(Node member, Supplier<String> password) {
    while (!gate.hasAdmin() && !gate.isClosing()) {
      Uninterruptibles.sleepUninterruptibly(Duration.ofSeconds(1));
      try {
        if (member.leads()) {
          gate.ensureAdmin(password);
        }
      } catch (DatabaseException e) {
        LOG.debug("Another node may lead now", e);
      }
    }
  }

  private String inventPassword() {
    String password = Secrets.random();
    try {
      Secrets.writePrivate(directory.resolve(PASSWORD_FILE), password + "\n");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    LOG.info("The password of 'admin' is in {}", directory.resolve(PASSWORD_FILE));
    return password;
  }

  /** Finishes the calls under way, then closes the database. */
  @Override
  public void close() throws IOException {
    gate.beginClosing();
    try (database;
        node;
        compactor;
        http;
        listener) {
      LocalAddress.erase(directory);
    }
  }
}
