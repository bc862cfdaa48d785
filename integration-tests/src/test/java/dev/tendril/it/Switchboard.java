package dev.tendril.it;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * The network between the nodes of a cluster, all on loopback. Node n listens on 127.0.0.(n+1).
 * Each node has a hosts file of its own that sends it to a relay, so that one node's traffic can be
 * held.
 */
final class Switchboard implements AutoCloseable {
  private final int port = TestServer.freePort();
  private final List<Closeable> open = new CopyOnWriteArrayList<>();
  private final int nodes;
  private volatile int cutOff;

  Switchboard(int nodes) throws IOException {
    this.nodes = nodes;
    for (int from = 1; from <= nodes; from++) {
      for (int to = 1; to <= nodes; to++) {
        if (from != to) {
          listen(from, to);
        }
      }
    }
  }

  String member(int node) {
    return "n%d=n%d.test:%d".formatted(node, node, port);
  }

  String hostsFileOf(int node) {
    return IntStream.rangeClosed(1, nodes)
        .mapToObj(to -> addressOf(to == node ? 0 : node, to) + " n" + to + ".test\n")
        .collect(Collectors.joining("", "127.0.0.1 localhost\n", ""));
  }

  /** Nothing gets in or out of that node, and no socket closes. Zero mends the network. */
  void cutOff(int node) {
    cutOff = node;
  }

  @Override
  public void close() throws IOException {
    cutOff = 0;
    for (Closeable each : open) {
      each.close();
    }
  }

  private static String addressOf(int from, int to) {
    return "127.0." + from + "." + (to + 1);
  }

  private void listen(int from, int to) throws IOException {
    ServerSocket relay = new ServerSocket(port, 50, InetAddress.getByName(addressOf(from, to)));
    open.add(relay);
    inBackground(
        () -> {
          while (true) {
            Socket caller = relay.accept();
            open.add(caller);
            inBackground(() -> connect(caller, from, to));
          }
        });
  }

  private void connect(Socket caller, int from, int to) throws IOException {
    try (caller;
        Socket callee = new Socket(addressOf(0, to), port)) {
      inBackground(() -> copy(callee, caller, from, to));
      copy(caller, callee, from, to);
    }
  }

  private void copy(Socket source, Socket sink, int from, int to) throws IOException {
    try (sink) {
      sink.setTcpNoDelay(true);
      byte[] bytes = new byte[65_536];
      for (int count = source.getInputStream().read(bytes);
          count >= 0;
          count = source.getInputStream().read(bytes)) {
        while (cutOff == from || cutOff == to) {
          LockSupport.parkNanos(20_000_000);
        }
        sink.getOutputStream().write(bytes, 0, count);
      }
    }
  }

  private interface Work {
    void run() throws IOException;
  }

  private static void inBackground(Work work) {
    Thread thread =
        new Thread(
            () -> {
              try {
                work.run();
              } catch (IOException endsWithItsSocket) {
                Thread.currentThread().interrupt();
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
