package dev.tendril.server;

import com.github.benmanes.caffeine.cache.Ticker;
import dev.tendril.compaction.Compactor;
import dev.tendril.server.access.Gate;
import dev.tendril.server.access.Secrets;
import dev.tendril.server.concourse.ConcourseService;
import dev.tendril.server.net.Listener;
import dev.tendril.server.service.NativeConversation;
import dev.tendril.storage.Database;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A database behind a port. */
public final class Server implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Server.class);
  private static final String PASSWORD_FILE = "admin.password";

  private final Path directory;
  private final Database database;
  private final Gate gate;
  private final Listener listener;
  private final LocalAddress address;
  private final Compactor compactor;

  private Server(
      Path directory,
      Database database,
      InetSocketAddress bind,
      @Nullable SSLContext tls,
      @Nullable Duration keepHistory)
      throws IOException {
    this.directory = directory;
    this.database = database;
    gate = new Gate(database, Ticker.systemTicker());
    ConcourseService concourse = new ConcourseService(gate);
    LocalAddress.erase(directory);
    try {
      listener =
          new Listener(
              bind,
              tls,
              client ->
                  new Doors(new NativeConversation(gate, client), concourse.converseWith(client)));
    } catch (IOException e) {
      throw new IOException(
          "cannot listen on %s:%d (%s); choose another --port or --bind"
              .formatted(bind.getHostString(), bind.getPort(), e.getMessage()),
          e);
    }
    InetAddress host =
        bind.getAddress().isAnyLocalAddress()
            ? InetAddress.getLoopbackAddress()
            : bind.getAddress();
    address = new LocalAddress(host.getHostAddress(), listener.port(), gate.localSecret());
    compactor = new Compactor(database, keepHistory);
    if (keepHistory != null) {
      LOG.info("History older than {} s is dropped for good", keepHistory.toSeconds());
    }
    if (tls == null && !bind.getAddress().isLoopbackAddress()) {
      LOG.warn(
          "Listening beyond loopback without TLS, so the network can read passwords and data; give --tls-cert and --tls-key");
    }
  }

  /** Opens the database, which rebuilds its indexes, and only then the port. */
  public static Server start(Path directory, Database.Options options, InetSocketAddress bind)
      throws IOException {
    return start(directory, options, bind, null, null);
  }

  /** With TLS, and pruning older history, where those are not null. */
  public static Server start(
      Path directory,
      Database.Options options,
      InetSocketAddress bind,
      @Nullable SSLContext tls,
      @Nullable Duration keepHistory)
      throws IOException {
    Database database = Database.open(directory, options);
    try {
      return new Server(directory, database, bind, tls, keepHistory);
    } catch (IOException | RuntimeException e) {
      try (database) {
        throw e;
      }
    }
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
    gate.ensureAdmin(() -> firstPassword == null ? inventPassword() : firstPassword);
    address.write(directory);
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
        compactor;
        listener) {
      LocalAddress.erase(directory);
    }
  }
}
