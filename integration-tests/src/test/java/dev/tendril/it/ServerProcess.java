package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.TendrilClient;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** The server in a process of its own. */
final class ServerProcess extends TestServer {
  private final Cli cli;
  private final List<Object> flags;
  private final Path log;
  private Process process;

  /** With no HTTP port, which would only make each start longer. */
  ServerProcess(Cli cli, Object... flags) throws IOException {
    this(List.of("--no-http"), cli, flags);
  }

  static ServerProcess withHttp(Cli cli, Object... flags) throws IOException {
    return new ServerProcess(List.of("--http-port", 0), cli, flags);
  }

  private ServerProcess(List<Object> http, Cli cli, Object... flags) throws IOException {
    this.cli = cli;
    this.flags = Stream.concat(http.stream(), Stream.of(flags)).toList();
    log = cli.folder.resolve("server.log");
    start();
  }

  @Override
  void start() throws IOException {
    launch();
    String ready = process.inputReader().readLine();
    assertThat(ready).as(log()).startsWith("ready on " + HOST + ":");
    takePortFrom(ready);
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
  String log() throws IOException {
    return Files.readString(log);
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
