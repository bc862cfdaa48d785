package dev.tendril.it;

import dev.tendril.client.TendrilClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;

/** The packaged server, on a loopback port and a data directory that it keeps across restarts. */
abstract class TestServer implements AutoCloseable {
  static final String HOST = "127.0.0.1";
  static final String PASSWORD = "correct horse";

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

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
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
