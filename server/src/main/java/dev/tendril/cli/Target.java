package dev.tendril.cli;

import static picocli.CommandLine.ScopeType.INHERIT;

import com.google.common.base.Splitter;
import com.google.common.util.concurrent.Uninterruptibles;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException;
import dev.tendril.server.LocalAddress;
import dev.tendril.server.Server;
import dev.tendril.server.Setup;
import dev.tendril.server.access.Accounts;
import dev.tendril.server.net.Tls;
import dev.tendril.storage.Database;
import dev.tendril.storage.DatabaseException;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that name a database, and the way to it. */
final class Target {
  static final int DEFAULT_PORT = 1717;
  static final String PASSWORD_VARIABLE = "TENDRIL_PASSWORD";

  private static final Duration RETRY = Duration.ofMillis(100);
  private static final int ATTEMPTS_BEFORE_NOTICE = 20;
  private static final int ATTEMPTS = 600;

  @Option(
      names = "--data",
      paramLabel = "DIR",
      scope = INHERIT,
      description = "The database's directory (default: ./tendril-data).")
  Path data = Path.of("tendril-data");

  @Option(
      names = "--server",
      paramLabel = "HOST:PORT[,...]",
      scope = INHERIT,
      description =
          "A server, or some nodes of a cluster, to use in place of --data. Needs TENDRIL_PASSWORD or a terminal.")
  @Nullable String server;

  @Option(
      names = "--user",
      paramLabel = "NAME",
      scope = INHERIT,
      description = "The user for --server (default: admin).")
  String user = Accounts.ADMIN;

  @Option(
      names = "--env",
      paramLabel = "NAME",
      scope = INHERIT,
      description = "The environment (default: default).")
  @Nullable String environment;

  @Option(names = "--tls", scope = INHERIT, description = "Use TLS with --server.")
  boolean tls;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      scope = INHERIT,
      description = "Use TLS with --server, trusting only these PEM certificates.")
  @Nullable Path authorities;

  @Option(
      names = "--local",
      scope = INHERIT,
      description = "In a cluster, read what the node has, which may be out of date.")
  boolean local;

  boolean usesTls() {
    return tls || authorities != null;
  }

  String environmentOrDefault() {
    return environment == null ? Database.DEFAULT_ENVIRONMENT : environment;
  }

  /** A client, and the server behind it if that is this process's own. */
  record Reached(TendrilClient client, @Nullable Server ownServer) implements AutoCloseable {
    @Override
    public void close() throws IOException {
      try (ownServer) {
        client.close();
      }
    }
  }

  /** Reaches the database. Only a command that {@code writes} may create it. */
  Reached reach(boolean writes, PrintWriter err) throws IOException {
    if (server != null) {
      TendrilClient.Builder client =
          client(TendrilClient.to(Splitter.on(',').splitToList(server)), writes);
      return new Reached(
          (usesTls() ? client.tls(Tls.trusting(authorities)) : client).connect(user, password()),
          null);
    }
    if (usesTls()) {
      throw new IllegalArgumentException("--tls and --tls-ca need --server");
    }
    if (!user.equals(Accounts.ADMIN)) {
      throw new IllegalArgumentException(
          "--user needs --server; whoever can open the directory is 'admin'");
    }
    for (int attempt = 1; ; attempt++) {
      try {
        return openAlone(writes);
      } catch (DatabaseException e) {
        if (e.reason() == DatabaseException.Reason.NO_DATABASE) {
          throw new IOException(e.getMessage() + "; name one with --data or --server", e);
        } else if (e.reason() != DatabaseException.Reason.IN_USE) {
          throw e;
        }
        Optional<Reached> session = joinLocalServer(writes);
        if (session.isPresent()) {
          return session.get();
        } else if (attempt == ATTEMPTS) {
          throw new IOException(e.getMessage() + "; to share it, run 'tendril serve'", e);
        } else if (attempt == ATTEMPTS_BEFORE_NOTICE) {
          err.println("Waiting for the process that holds " + data + " ...");
        }
        Uninterruptibles.sleepUninterruptibly(RETRY);
      }
    }
  }

  /** Reaches a running server, and never opens the database. */
  Reached reachServer() throws IOException {
    if (server != null) {
      return reach(false, new PrintWriter(Writer.nullWriter()));
    }
    return joinLocalServer(false)
        .orElseThrow(() -> new IOException("no server answers for " + data));
  }

  /** Serves the database to this command alone. */
  private Reached openAlone(boolean writes) throws IOException {
    Server own = Server.start(new Setup(data).options(new Database.Options().withCreate(writes)));
    try {
      return new Reached(connect(own.address(), writes), own);
    } catch (RuntimeException e) {
      try (own) {
        throw e;
      }
    }
  }

  /** Empty if the holder is another command, or a server that is still starting. */
  private Optional<Reached> joinLocalServer(boolean writes) throws IOException {
    try {
      return LocalAddress.read(data).map(address -> new Reached(connect(address, writes), null));
    } catch (TendrilException e) {
      boolean staleAddress =
          e.code() == TendrilException.Code.UNAVAILABLE
              || e.code() == TendrilException.Code.UNAUTHENTICATED;
      if (staleAddress) {
        return Optional.empty();
      }
      throw e;
    }
  }

  private TendrilClient connect(LocalAddress address, boolean writes) {
    return client(TendrilClient.to(address.host(), address.port()), writes)
        .connect(Accounts.ADMIN, address.secret());
  }

  private TendrilClient.Builder client(TendrilClient.Builder to, boolean writes) {
    TendrilClient.Builder client = (local ? to.localReads() : to).callTimeout(Duration.ofHours(12));
    return writes
        ? client.environment(environmentOrDefault())
        : client.existingEnvironment(environmentOrDefault());
  }

  private String password() {
    String fromEnvironment = System.getenv(PASSWORD_VARIABLE);
    if (fromEnvironment != null) {
      return fromEnvironment;
    }
    return Prompt.password("Password of " + user, PASSWORD_VARIABLE);
  }
}
