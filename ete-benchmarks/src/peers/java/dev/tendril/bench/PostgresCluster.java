package dev.tendril.bench;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** A throwaway PostgreSQL server on loopback, from the programs that {@code pg_config} names. */
final class PostgresCluster implements AutoCloseable {
  /** PostgreSQL refuses to run as root. */
  private static final boolean AS_NOBODY = "root".equals(System.getProperty("user.name"));

  private final Path folder = Files.createTempDirectory("tendril-postgres");
  private final Path programs = Path.of(run(List.of("pg_config", "--bindir")).strip());
  private final String password = UUID.randomUUID().toString();
  private final Thread stopAtExit = new Thread(this::stop);
  private final int port;

  PostgresCluster() throws IOException {
    Path passwordFile = Files.writeString(folder.resolve("password"), password);
    if (AS_NOBODY) {
      run(List.of("chown", "-R", "nobody", folder.toString()));
    }
    try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    runProgram("initdb", "-Ubench", "-Ascram-sha-256", "--locale=C", "--pwfile=" + passwordFile);
    String settings =
        "-p %d -c listen_addresses=127.0.0.1 -c unix_socket_directories='' -c shared_buffers=2GB"
                .formatted(port)
            + " -c maintenance_work_mem=1GB -c max_wal_size=8GB";
    Runtime.getRuntime().addShutdownHook(stopAtExit);
    runProgram("pg_ctl", "start", "--wait", "--log=" + folder.resolve("log"), "-o", settings);
  }

  Connection connect() throws SQLException {
    return DriverManager.getConnection(
        "jdbc:postgresql://127.0.0.1:" + port + "/postgres?prepareThreshold=1", "bench", password);
  }

  @Override
  public void close() {
    Runtime.getRuntime().removeShutdownHook(stopAtExit);
    stop();
  }

  private void stop() {
    try {
      runProgram("pg_ctl", "stop", "--wait", "--mode=immediate");
      MoreFiles.deleteRecursively(folder, RecursiveDeleteOption.ALLOW_INSECURE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private void runProgram(String program, String... arguments) throws IOException {
    List<String> command = new ArrayList<>();
    if (AS_NOBODY) {
      command.addAll(List.of("runuser", "-u", "nobody", "--"));
    }
    command.addAll(List.of(programs.resolve(program).toString(), "-D", folder + "/data"));
    command.addAll(List.of(arguments));
    run(command);
  }

  private String run(List<String> command) throws IOException {
    Process process =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    if (process.onExit().join().exitValue() != 0) {
      throw new IOException(command + " failed: " + output);
    }
    return output;
  }
}
