package dev.tendril.cli;

import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.server.Server;
import dev.tendril.server.net.Tls;
import dev.tendril.storage.Database;
import dev.tendril.storage.DatabaseException;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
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

  @Spec CommandSpec spec;

  @Option(names = "--port", paramLabel = "PORT", description = "Default: 1717. 0 picks a free one.")
  int port = Target.DEFAULT_PORT;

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

  @Override
  public Integer call() throws IOException {
    Target target = ((TendrilCommand) spec.root().userObject()).target;
    if (port < 0 || port > 0xFFFF) {
      throw new ParameterException(spec.commandLine(), "--port must be from 0 to 65535");
    } else if ((certificates == null) != (key == null) || (key == null && target.usesTls())) {
      throw new ParameterException(
          spec.commandLine(), "to serve TLS, give both --tls-cert and --tls-key");
    } else if (target.server != null) {
      throw new ParameterException(
          spec.commandLine(), "serve takes --bind and --port, not --server");
    }
    String password = System.getenv(Target.PASSWORD_VARIABLE);
    System.getProperties().putIfAbsent("org.slf4j.simpleLogger.log.dev.tendril", "info");
    Server server = start(target.data);
    try {
      server.announce(password == null || password.isEmpty() ? null : password);
    } catch (IOException | RuntimeException e) {
      try (server) {
        throw e;
      }
    }
    Runtime.getRuntime().addShutdownHook(new Thread(() -> stop(server), "tendril-shutdown"));
    PrintWriter out = spec.commandLine().getOut();
    out.println("ready on " + server.address());
    out.flush();
    Uninterruptibles.awaitUninterruptibly(new CountDownLatch(1));
    return ExitCode.OK;
  }

  private Server start(Path data) throws IOException {
    Database.Options options =
        new Database.Options().withTransactionTimeout(Duration.ofSeconds(transactionTimeout));
    SSLContext tls = certificates == null || key == null ? null : Tls.serving(certificates, key);
    for (int attempt = 1; ; attempt++) {
      try {
        return Server.start(data, options, new InetSocketAddress(bind, port), tls, keepHistory);
      } catch (DatabaseException e) {
        if (e.reason() != DatabaseException.Reason.IN_USE || attempt == LOCK_ATTEMPTS) {
          throw e;
        }
        Uninterruptibles.sleepUninterruptibly(LOCK_RETRY);
      }
    }
  }

  /** Halts, because a JVM that a signal ends would otherwise report failure after a clean stop. */
  private static void stop(Server server) {
    Logger log = LoggerFactory.getLogger(ServeCommand.class);
    int code = ExitCode.OK;
    try (server) {
      log.info("Stopping: finishing the calls under way");
    } catch (IOException | RuntimeException e) {
      log.error("The database did not close cleanly", e);
      code = ExitCode.SOFTWARE;
    }
    log.info("Stopped");
    Runtime.getRuntime().halt(code);
  }
}
