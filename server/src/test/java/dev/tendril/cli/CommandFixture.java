package dev.tendril.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tendril.client.Entry;
import dev.tendril.client.ReadQuery;
import dev.tendril.client.TendrilClient;
import dev.tendril.server.Server;
import dev.tendril.server.Setup;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.io.TempDir;

/** Commands run in this process against one server, in an environment that a test can change. */
abstract class CommandFixture {
  private static final AtomicInteger ENVIRONMENTS = new AtomicInteger();

  @TempDir static Path folder;
  private static Server server;

  String environment = newEnvironment();

  /** What the last command wrote to standard error. */
  String notes;

  @BeforeAll
  static void startServer() throws IOException {
    server = Server.start(new Setup(folder.resolve("data")));
    server.announce("secret");
  }

  @AfterAll
  static void stopServer() throws IOException {
    server.close();
  }

  static String newEnvironment() {
    return "test" + ENVIRONMENTS.incrementAndGet();
  }

  /** The JSON that a successful command prints. */
  String run(Object... arguments) {
    StringWriter out = new StringWriter();
    assertThat(execute(out, arguments)).as(() -> notes).isZero();
    return out.toString().strip();
  }

  /** The message of a failing command. */
  String fail(Object... arguments) {
    assertThat(execute(new StringWriter(), arguments)).as(() -> notes).isOne();
    return notes;
  }

  TendrilClient connect() {
    return TendrilClient.to(server.address().host(), server.address().port())
        .environment(environment)
        .connect("admin", server.address().secret());
  }

  List<Entry> contents() {
    try (TendrilClient client = connect()) {
      List<Entry> entries = new ArrayList<>();
      client.export(ReadQuery.ALL).forEach(entries::add);
      return entries;
    }
  }

  /** Imports public files, given with any flags as one string. */
  String load(String set, String words) {
    List<Object> arguments = new ArrayList<>(List.of("import"));
    for (String word : words.split(" ")) {
      arguments.add(word.startsWith("--") ? word : publicFile(set, word));
    }
    return run(arguments.toArray());
  }

  /** Skips the test if the public data is not there. */
  static Path publicFile(String set, String name) {
    String data = System.getenv("TENDRIL_TEST_DATA");
    assumeTrue(data != null, "TENDRIL_TEST_DATA is not set");
    return Path.of(data, set, name);
  }

  static Path file(String name, String content) throws IOException {
    return Files.writeString(folder.resolve(name), content);
  }

  private int execute(StringWriter out, Object... arguments) {
    StringWriter err = new StringWriter();
    String[] words =
        Stream.concat(
                Stream.of(arguments),
                Stream.of("--json", "--data", folder.resolve("data"), "--env", environment))
            .map(Object::toString)
            .toArray(String[]::new);
    int code = TendrilCommand.run(new PrintWriter(out), new PrintWriter(err), words);
    notes = err.toString();
    return code;
  }
}
