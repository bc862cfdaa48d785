package dev.tendril.server;

import dev.tendril.server.cluster.NodeSetup;
import dev.tendril.storage.Database;
import java.net.InetAddress;
import java.nio.file.Path;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/** How to run a server. As it is made, it suits one that a single command keeps to itself. */
public final class Setup {
  final Path directory;
  Database.Options options = new Database.Options();
  InetAddress bind = InetAddress.getLoopbackAddress();
  int port;
  @Nullable Integer httpPort;
  @Nullable SSLContext tls;
  @Nullable Duration keepHistory;
  @Nullable Duration slowCall;
  @Nullable NodeSetup node;

  /** On a free loopback port, with no HTTP and no monitoring. */
  public Setup(Path directory) {
    this.directory = directory;
  }

  /** How to open the database. */
  public Setup options(Database.Options options) {
    this.options = options;
    return this;
  }

  /** Where Thrift is served. Port 0 picks a free one. */
  public Setup listen(InetAddress bind, int port) {
    this.bind = bind;
    this.port = port;
    return this;
  }

  /** Keeps metrics and logs slow calls, and serves HTTP unless the port is null. */
  public Setup monitor(@Nullable Integer httpPort, Duration slowCall) {
    this.httpPort = httpPort;
    this.slowCall = slowCall;
    return this;
  }

  /** For both ports. */
  public Setup tls(@Nullable SSLContext tls) {
    this.tls = tls;
    return this;
  }

  /** Keeps pruning older history. */
  public Setup keepHistory(@Nullable Duration keepHistory) {
    this.keepHistory = keepHistory;
    return this;
  }

  /** Runs as a node of a cluster, unless that is null. */
  public Setup node(@Nullable NodeSetup node) {
    this.node = node;
    return this;
  }
}
