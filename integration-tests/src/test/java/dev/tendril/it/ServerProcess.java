package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.TendrilClient;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** The server in a process of its own. */
final class ServerProcess extends TestServer {
  private final Cli cli;
  private final List<Object> flags;
  private final Path log;
  private Process process;

  /** With no HTTP port, which would only make each start longer. */
  ServerProcess(Cli cli, Object... flags) throws IOException {
    this(false, cli, flags);
    start();
  }

  private ServerProcess(boolean http, Cli cli, Object... flags) {
    this.cli = cli;
    this.flags =
        Stream.concat(Stream.of(http ? "--http-port=0" : "--no-http"), Stream.of(flags)).toList();
    log = cli.folder.resolve("server.log");
  }

  static ServerProcess withHttp(Cli cli, Object... flags) throws IOException {
    ServerProcess server = launched(cli, true, flags);
    server.awaitReady();
    return server;
  }

  /** Started, but perhaps not ready. */
  static ServerProcess launched(Cli cli, boolean http, Object... flags) throws IOException {
    ServerProcess server = new ServerProcess(http, cli, flags);
    server.launch();
    return server;
  }

  @Override
  void start() throws IOException {
    launch();
    awaitReady();
  }

  void awaitReady() {
    String ready =
        CompletableFuture.supplyAsync(
                () -> process.inputReader().lines().findFirst().orElse(""),
                task -> new Thread(task).start())
            .completeOnTimeout("", 2, TimeUnit.MINUTES)
            .join();
    assertThat(ready).as(this::log).startsWith("ready on " + HOST + ":");
    takePortFrom(ready);
  }

  void signal(String name) throws IOException {
    new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid()).start().onExit().join();
  }

  /** Starts it, and does not wait. */
  void launch() throws IOException {
    List<Object> arguments = new ArrayList<>(List.of("serve", "--port", port()));
    arguments.addAll(flags);
    ProcessBuilder command = cli.command(arguments.toArray());
    command.environment().putIfAbsent("TENDRIL_PASSWORD", PASSWORD);
    process = command.redirectError(Redirect.appendTo(log.toFile())).start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
  }

  /** Logs in as local commands do, which spares a new server the hashing of a password. */
  TendrilClient connectLocally(String environment) throws IOException {
    return client()
        .environment(environment)
        .connect("admin", Files.readAllLines(cli.data().resolve("tendril.server")).get(2));
  }

  @Override
  String log() {
    try {
      return Files.readString(log);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  int stop() throws InterruptedException {
    process.toHandle().destroy();
    return process.waitFor();
  }

  @Override
  void kill() {
    process.destroyForcibly().onExit().join();
  }
}
