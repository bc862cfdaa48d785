package dev.tendril.cli;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.server.Server;
import dev.tendril.server.Setup;
import dev.tendril.server.cluster.NodeSetup;
import dev.tendril.server.net.Tls;
import dev.tendril.storage.Database;
import dev.tendril.storage.DatabaseException;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;

@Command(
    name = "serve",
    description = "Run the server until SIGTERM or Ctrl-C.",
    footer =
        "%nThe first start takes admin's password from TENDRIL_PASSWORD, or makes one up and keeps"
            + " it in DIR/admin.password.")
final class ServeCommand implements Callable<Integer> {
  /** Long enough for a single command that holds the directory to finish. */
  private static final int LOCK_ATTEMPTS = 30;

  private static final Duration LOCK_RETRY = Duration.ofMillis(100);

  static final int DEFAULT_HTTP_PORT = 1718;

  @Spec CommandSpec spec;

  @Option(names = "--port", paramLabel = "PORT", description = "Default: 1717. 0 picks a free one.")
  int port = Target.DEFAULT_PORT;

  @Option(
      names = "--http-port",
      paramLabel = "PORT",
      description =
          "For the explorer, the JSON API, health and metrics (default: 1718, or a free one with --port 0).")
  @Nullable Integer httpPort;

  @Option(names = "--no-http", description = "Open no HTTP port.")
  boolean noHttp;

  @Option(
      names = "--bind",
      paramLabel = "ADDR",
      description = "The address to listen on (default: loopback).")
  InetAddress bind = InetAddress.getLoopbackAddress();

  @Option(
      names = "--transaction-timeout",
      paramLabel = "SECONDS",
      converter = Count.class,
      description = "Abort a transaction that is idle this long (default: 300).")
  int transactionTimeout = 300;

  @Option(
      names = "--keep-history",
      paramLabel = "TIME",
      converter = Period.class,
      description = "Keep pruning history older than this, such as 30d (default: keep all).")
  @Nullable Duration keepHistory;

  @Option(
      names = "--tls-cert",
      paramLabel = "FILE",
      description = "The certificate chain, as PEM. Other machines must then use TLS.")
  @Nullable Path certificates;

  @Option(names = "--tls-key", paramLabel = "FILE", description = "Its private key, as PEM.")
  @Nullable Path key;

  @Option(
      names = "--cache",
      paramLabel = "MIB",
      converter = Count.class,
      description = "Memory outside the heap for blocks of the store (default: 256).")
  int cache = 256;

  @Option(
      names = "--slow-query",
      paramLabel = "MILLIS",
      converter = Count.class,
      description = "Log each call that takes this long (default: 1000).")
  int slowQuery = 1000;

  @Option(
      names = "--log-level",
      paramLabel = "LEVEL",
      description = "debug, info, warn or error (default: info).")
  LogLevel logLevel = LogLevel.INFO;

  @Mixin NodeOptions node;

  enum LogLevel {
    DEBUG,
    INFO,
    WARN,
    ERROR
  }

  @Override
  public Integer call() throws IOException {
    Target target = ((TendrilCommand) spec.root().userObject()).target;
    if (port < 0 || port > 0xFFFF || (httpPort != null && (httpPort < 0 || httpPort > 0xFFFF))) {
      throw new ParameterException(spec.commandLine(), "a port must be from 0 to 65535");
    } else if (port != 0 && !noHttp && port == httpPort()) {
      throw new ParameterException(spec.commandLine(), "--port and --http-port must differ");
    } else if ((certificates == null) != (key == null) || (key == null && target.usesTls())) {
      throw new ParameterException(
          spec.commandLine(), "to serve TLS, give both --tls-cert and --tls-key");
    } else if (target.server != null) {
      throw new ParameterException(
          spec.commandLine(), "serve takes --bind and --port, not --server");
    }
    String password = System.getenv(Target.PASSWORD_VARIABLE);
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.dev.tendril", logLevel.name());
    if (logLevel == LogLevel.DEBUG) {
      System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.org.apache.ratis", "info");
    }
    Server server = start(target.data);
    try {
      server.announce(password == null || password.isEmpty() ? null : password);
    } catch (IOException | RuntimeException e) {
      try (server) {
        throw e;
      }
    }
    Lifetime.holdUntilSignal(
        server,
        spec.commandLine().getOut(),
        "ready on "
            + server.address()
            + server.explorerUrl().map(url -> ", explorer at " + url).orElse(""));
    return ExitCode.OK;
  }

  private Server start(Path data) throws IOException {

    Setup setup =
        new Setup(data)
            .options(
                new Database.Options()
                    .withTransactionTimeout(Duration.ofSeconds(transactionTimeout))
                    .withBlockCacheBytes((long) cache << 20))
            .listen(bind, port)
            .monitor(noHttp ? null : httpPort(), Duration.ofMillis(slowQuery))
            .tls(certificates == null || key == null ? null : Tls.serving(certificates, key))
            .keepHistory(keepHistory)
            .node(nodeSetup());
    for (int attempt = 1; ; attempt++) {
      try {
        return Server.start(setup);
      } catch (DatabaseException e) {
        if (e.reason() != DatabaseException.Reason.IN_USE || attempt == LOCK_ATTEMPTS) {
          throw e;
        }
        Uninterruptibles.sleepUninterruptibly(LOCK_RETRY);
      }
    }
  }

  private int httpPort() {
    return Objects.requireNonNullElse(httpPort, port == 0 ? 0 : DEFAULT_HTTP_PORT);
  }

  private @Nullable NodeSetup nodeSetup() throws IOException {
    try {
      NodeSetup setup = node.setup();
      int peerPort = setup == null ? -1 : setup.self().address().getPort();
      checkArgument(
          peerPort != port && (noHttp || peerPort != httpPort()),
          "in --peers, a node needs a port of its own, not that of --port or --http-port");
      return setup;
    } catch (IllegalArgumentException e) {
      throw new ParameterException(spec.commandLine(), e.getMessage(), e);
    }
  }
}
