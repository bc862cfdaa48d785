package dev.tendril.server.http;

import com.google.common.base.Throwables;
import com.google.common.net.HostAndPort;
import dev.tendril.server.access.Gate;
import dev.tendril.server.monitor.Metrics;
import io.javalin.Javalin;
import io.javalin.config.JavalinConfig;
import io.javalin.http.Context;
import io.javalin.http.HttpResponseException;
import io.javalin.http.HttpStatus;
import io.javalin.util.JavalinException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.function.BooleanSupplier;
import javax.net.ssl.SSLContext;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.NetworkConnectionLimit;
import org.eclipse.jetty.server.SecureRequestCustomizer;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.ssl.SslContextFactory;
import org.eclipse.jetty.util.thread.QueuedThreadPool;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Opens before the database does, so that a long rebuild shows as alive and not yet ready. */
public final class HttpPort implements AutoCloseable {
  private static final int THREADS = 200;
  private static final int CONNECTIONS = 2048;
  private static final int HEADER_BYTES = 64 << 10;
  private static final long DRAIN_MILLIS = 10_000;
  private static final long DRAIN_IDLE_MILLIS = 300;
  private static final long IDLE_MILLIS = 30_000;

  /** No page may load or send anything elsewhere, run inline code, or be framed. */
  private static final String CONTENT_POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self';"
          + " connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

  private final InetSocketAddress bind;
  private final @Nullable SSLContext tls;
  private final Metrics metrics;
  private final ApiDoor api;
  private final Javalin javalin;
  private volatile BooleanSupplier ready = () -> false;

  /** Listens, with TLS if that is not null. */
  public HttpPort(InetSocketAddress bind, @Nullable SSLContext tls, Metrics metrics)
      throws IOException {
    this.bind = bind;
    this.tls = tls;
    this.metrics = metrics;
    api = new ApiDoor(metrics.door("http"));
    javalin = Javalin.create(this::configure);
    try {
      javalin.start();
    } catch (JavalinException e) {
      throw new IOException(
          "cannot listen on %s:%d (%s); stop the server that is there, or choose another --http-port"
              .formatted(
                  bind.getHostString(), bind.getPort(), Throwables.getRootCause(e).getMessage()),
          e);
    }
  }

  /** Starts answering the API, once the database is open. */
  public void serve(Gate gate, BooleanSupplier isReady) {
    api.open(gate);
    ready = isReady;
  }

  /** The explorer's address, for a client that reaches this machine as {@code host}. */
  public String url(String host) {
    return (tls == null ? "http://" : "https://") + HostAndPort.fromParts(host, javalin.port());
  }

  @Override
  public void close() {

    try {
      javalin.stop();
    } catch (JavalinException e) {
      LoggerFactory.getLogger(HttpPort.class)
          .warn("Cutting off HTTP calls that did not finish in time");
    }
  }

  private void configure(JavalinConfig config) {
    config.startup.showJavalinBanner = false;
    config.startup.showOldJavalinVersionWarning = false;
    config.startup.startupWatcherEnabled = false;
    config.http.prefer405over404 = true;
    QueuedThreadPool threads = new QueuedThreadPool(THREADS, 4);
    threads.setName("tendril-http");
    threads.setDaemon(true);
    config.jetty.threadPool = threads;
    config.jetty.modifyServer(server -> server.setStopTimeout(DRAIN_MILLIS));
    config.jetty.addConnector(this::connector);

    OtherSites otherSites = new OtherSites(tls == null && bind.getAddress().isLoopbackAddress());
    config.routes.before(
        context -> {
          context.header("Content-Security-Policy", CONTENT_POLICY);
          context.header("X-Content-Type-Options", "nosniff");
          context.header("Referrer-Policy", "no-referrer");
          context.header("Cache-Control", "no-store");
          otherSites.refuse(context);
        });
    config.routes.get("/health", context -> context.result("ok\n"));
    config.routes.get("/ready", this::readiness);
    config.routes.head("/ready", this::readiness);
    config.routes.get(
        "/metrics",
        context -> context.contentType("text/plain; version=0.0.4").result(metrics.scrape()));
    api.addRoutes(config.routes);
    ExplorerFiles.addRoutes(config.routes);
    config.routes.exception(HttpResponseException.class, Errors::reply);
    config.routes.exception(Exception.class, Errors::reply);
  }

  private void readiness(Context context) {
    boolean isReady = ready.getAsBoolean();
    context.status(isReady ? HttpStatus.OK : HttpStatus.SERVICE_UNAVAILABLE);
    context.result(isReady ? "ready\n" : "not ready\n");
  }

  private ServerConnector connector(Server server, HttpConfiguration http) {
    http.setRequestHeaderSize(HEADER_BYTES);
    http.setSendServerVersion(false);
    SslContextFactory.Server secure = null;
    if (tls != null) {
      secure = new SslContextFactory.Server();
      secure.setSslContext(tls);
      // Probes ask by address, which a certificate seldom names.
      http.addCustomizer(new SecureRequestCustomizer(false));
    }
    ServerConnector connector =
        new ServerConnector(server, secure, new HttpConnectionFactory(http));
    connector.setHost(bind.getAddress().getHostAddress());
    connector.setPort(bind.getPort());
    connector.setIdleTimeout(IDLE_MILLIS);
    connector.setShutdownIdleTimeout(DRAIN_IDLE_MILLIS);
    connector.addBean(new NetworkConnectionLimit(CONNECTIONS, connector));
    return connector;
  }
}
