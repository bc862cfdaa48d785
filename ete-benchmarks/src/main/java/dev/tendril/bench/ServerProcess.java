package dev.tendril.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tendril.cli.Main;
import dev.tendril.client.TendrilClient;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** {@code tendril serve} in a process of its own. */
final class ServerProcess {
  private static final String PASSWORD = "benchmark";
  private static final Set<Integer> PORTS_GIVEN_OUT = ConcurrentHashMap.newKeySet();

  final String address = freeAddress();

  private final ProcessBuilder command;
  private Process process;

  ServerProcess(Path data, String... flags) throws IOException {
    command =
        new ProcessBuilder(
            System.getProperty("java.home") + "/bin/java",
            "-Xmx2g",
            "-Dslf4j.provider=org.slf4j.simple.SimpleServiceProvider",
            "-Dslf4j.internal.verbosity=WARN",
            "-cp",
            System.getProperty("java.class.path"),
            Main.class.getName(),
            "serve",
            "--no-http",
            "--log-level",
            "error",
            "--data",
            data.toString(),
            "--port",
            address.substring(address.indexOf(':') + 1));
    command.command().addAll(List.of(flags));
    command
        .redirectError(ProcessBuilder.Redirect.INHERIT)
        .environment()
        .put("TENDRIL_PASSWORD", PASSWORD);
    process = command.start();
  }

  static String freeAddress() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = socket.getLocalPort();
      return PORTS_GIVEN_OUT.add(port) ? "127.0.0.1:" + port : freeAddress();
    }
  }

  static TendrilClient connect(TendrilClient.Builder client) {
    return client.connect("admin", PASSWORD);
  }

  void launch() throws IOException {
    process = command.start();
  }

  void awaitReady() throws IOException {
    if (process.inputReader(UTF_8).readLine() == null) {
      throw new IOException("the server did not start");
    }
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }
}
