package dev.tendril.client;

import dev.tendril.client.TendrilException.Code;
import dev.tendril.thrift.Login;
import dev.tendril.thrift.Role;
import dev.tendril.thrift.Tendril;
import dev.tendril.thrift.TendrilError;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import org.apache.thrift.TApplicationException;
import org.apache.thrift.TConfiguration;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TBinaryProtocol;
import org.apache.thrift.protocol.TMultiplexedProtocol;
import org.apache.thrift.transport.TIOStreamTransport;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** One logged-in socket. One thread calls at a time; any thread may close it. */
final class Connection {
  /** One Thrift call. */
  interface Call<T> {
    T on(Tendril.Iface server) throws TException;
  }

  private static final int BUFFER_BYTES = 16 << 10;

  final Address address;

  private final Socket socket;

  private final Tendril.Client server;
  private final Duration timeout;

  private volatile boolean inCall;
  private volatile long lastEventNanos = System.nanoTime();
  private volatile boolean timedOut;

  /**
   * {@code talk} is the socket, or TLS over it. Closing that could block, so only the socket is
   * closed.
   */
  private Connection(Socket socket, Socket talk, Address address, Duration timeout)
      throws IOException, TException {
    this.socket = socket;
    this.address = address;
    this.timeout = timeout;
    TIOStreamTransport transport =
        new TIOStreamTransport(
            TConfiguration.custom().setMaxMessageSize(Integer.MAX_VALUE).build(),
            new BufferedInputStream(talk.getInputStream(), BUFFER_BYTES),
            new BufferedOutputStream(talk.getOutputStream(), BUFFER_BYTES));
    server =
        new Tendril.Client(
            new TMultiplexedProtocol(new TBinaryProtocol(transport, true, true), "tendril"));
  }

  static Connection open(
      Address address, @Nullable SSLContext tls, Duration connectTimeout, Duration callTimeout) {

    Socket socket = new Socket();
    try {
      socket.setTcpNoDelay(true);
      socket.setKeepAlive(true);
      socket.connect(
          new InetSocketAddress(address.host(), address.port()), (int) connectTimeout.toMillis());
      socket.setSoTimeout((int) connectTimeout.toMillis());
      Socket talk = tls == null ? socket : handshake(tls, socket, address.host());
      socket.setSoTimeout(0);
      return new Connection(socket, talk, address, callTimeout);
    } catch (IOException | TException e) {
      close(socket);
      String cause = e instanceof UnknownHostException ? "unknown host" : e.getMessage();
      throw new TendrilException(
          Code.UNAVAILABLE, "cannot reach a server at " + address + ": " + cause, e);
    }
  }

  /** On a connection of its own, which takes no longer than about {@code timeout} for each step. */
  static Role askRole(Address address, @Nullable SSLContext tls, Duration timeout) {
    Connection probe = open(address, tls, timeout, timeout);
    try {
      probe.socket.setSoTimeout((int) timeout.toMillis());
      return probe.call(Tendril.Iface::role);
    } catch (IOException e) {
      throw new TendrilException(Code.UNAVAILABLE, "cannot reach a server at " + address, e);
    } finally {
      probe.close();
    }
  }

  void login(Login login) {
    run(server -> server.login(login));
  }

  <T> T call(Call<T> call) {
    lastEventNanos = System.nanoTime();
    inCall = true;
    try {
      return call.on(server);
    } catch (TendrilError e) {
      throw TendrilException.of(e);
    } catch (TApplicationException e) {
      close();
      // The server says this of a request that it would not read, which for us means too large.
      boolean refused = e.getType() == TApplicationException.PROTOCOL_ERROR;
      throw new TendrilException(refused ? Code.LIMIT : Code.FAILED, "" + e.getMessage(), e);
    } catch (TException e) {
      close();
      String what = timedOut ? " did not answer within " + timeout.toMillis() + " ms" : " hung up";
      throw new TendrilException(Code.DISCONNECTED, "the server at " + address + what, e);
    } catch (RuntimeException | Error e) {
      // Half a message may have been written or read.
      close();
      throw e;
    } finally {
      inCall = false;
      lastEventNanos = System.nanoTime();
    }
  }

  /** A call that returns nothing. */
  interface Command {
    void on(Tendril.Iface server) throws TException;
  }

  void run(Command command) {
    call(
        server -> {
          command.on(server);
          return true;
        });
  }

  boolean isInUse() {
    return inCall || quietNanos() < TimeUnit.SECONDS.toNanos(1);
  }

  long quietNanos() {
    return System.nanoTime() - lastEventNanos;
  }

  /** Closing is the only way to end a blocked write, so time-outs work like this for reads too. */
  void closeIfOverdue() {
    if (inCall && quietNanos() > timeout.toNanos()) {
      timedOut = true;
      close();
    }
  }

  boolean isClosed() {
    return socket.isClosed();
  }

  void close() {
    close(socket);
  }

  private static Socket handshake(SSLContext tls, Socket socket, String host) throws IOException {
    SSLSocket secure =
        (SSLSocket) tls.getSocketFactory().createSocket(socket, host, socket.getPort(), true);
    SSLParameters parameters = secure.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    secure.setSSLParameters(parameters);
    try {
      secure.startHandshake();
    } catch (IOException e) {
      throw new IOException(
          "TLS failed: "
              + e.getMessage()
              + "; check that the server uses TLS, and that its certificate is trusted (--tls-ca) and names this host",
          e);
    }
    return secure;
  }

  private static void close(Socket socket) {
    try {
      socket.close();
    } catch (IOException e) {
      LoggerFactory.getLogger(Connection.class).debug("Could not close {}", socket, e);
    }
  }
}
