package dev.tendril.it;

import dev.tendril.client.TendrilClient;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.concurrent.atomic.AtomicInteger;

/** The packaged server, on a loopback port and a data directory that it keeps across restarts. */
abstract class TestServer implements AutoCloseable {
  static final String HOST = "127.0.0.1";
  static final String PASSWORD = "correct horse";

  /** Each test process counts from a place of its own. */
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(10_000 + (int) (ProcessHandle.current().pid() % 997) * 20);

  private int port;
  private String url;

  /** Returns once it is ready. */
  abstract void start() throws IOException;

  /** Sends SIGTERM, and returns the exit code. */
  abstract int stop() throws InterruptedException;

  /** Sends SIGKILL. */
  abstract void kill();

  abstract String log() throws IOException;

  final int port() {
    return port;
  }

  final void takePortFrom(String readyLine) {
    port = Integer.parseInt(readyLine.split("[:,]")[1].strip());
    url = readyLine.substring(readyLine.lastIndexOf(' ') + 1).strip();
  }

  /** Of the HTTP port, if it has one. */
  final String url() {
    return url;
  }

  /** Never the same twice, and below those that the system gives out, so that it stays free. */
  static int freePort() throws IOException {
    while (true) {
      int port = NEXT_PORT.getAndIncrement();
      try (ServerSocket socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
        return socket.getLocalPort();
      } catch (BindException taken) {
        continue;
      }
    }
  }

  final TendrilClient.Builder client() {
    return TendrilClient.to(HOST, port);
  }

  final TendrilClient connect() {
    return connect("default");
  }

  final TendrilClient connect(String environment) {
    return client().environment(environment).connect("admin", PASSWORD);
  }

  @Override
  public void close() {
    kill();
  }
}
