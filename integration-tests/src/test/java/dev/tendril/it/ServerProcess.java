package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.TendrilClient;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** The packaged server in its own process, on a loopback port that it keeps across restarts. */
final class ServerProcess implements AutoCloseable {
  static final String HOST = "127.0.0.1";
  static final String PASSWORD = "correct horse";

  private final Cli cli;
  private final List<Object> flags;
  private final Path log;
  private Process process;
  private int port;

  ServerProcess(Cli cli, Object... flags) throws IOException {
    this.cli = cli;
    this.flags = List.of(flags);
    log = cli.folder.resolve("server.log");
    start();
  }

  void start() throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("serve", "--port", port));
    arguments.addAll(flags);
    ProcessBuilder command = cli.command(arguments.toArray());
    command.environment().putIfAbsent("TENDRIL_PASSWORD", PASSWORD);
    process = command.redirectError(Redirect.appendTo(log.toFile())).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    String ready = process.inputReader().readLine();
    assertThat(ready).as(log()).startsWith("ready on " + HOST + ":");
    port = Integer.parseInt(ready.substring(ready.lastIndexOf(':') + 1));
  }

  int port() {
    return port;
  }

  String log() throws IOException {
    return Files.readString(log);
  }

  TendrilClient.Builder client() {
    return TendrilClient.to(HOST, port);
  }

  TendrilClient connect() {
    return connect("default");
  }

  TendrilClient connect(String environment) {
    return client().environment(environment).connect("admin", PASSWORD);
  }

  /** Sends SIGTERM, and returns the exit code. */
  int stop() throws InterruptedException {
    process.toHandle().destroy();
    return process.waitFor();
  }

  /** Sends SIGKILL. */
  void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
