package dev.tendril.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tendril.client.TendrilClient;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Tendril away from the checkout: the archive, settings, other Javas and Python. */
class InstallationIT {
  private static final String PYTHON = "/usr/bin/python3";

  @TempDir static Path place;
  private static Path home;

  @TempDir Path folder;

  @BeforeAll
  static void unpack() throws Exception {
    Path archive =
        Cli.ROOT.resolve(
            "server/target/tendril-" + System.getProperty("tendril.version") + ".tar.gz");
    assumeTrue(Files.exists(archive), "-Dquick makes no archive");
    home = Files.createDirectory(place.resolve("some where"));
    output(
        new ProcessBuilder("tar", "-xzf", archive.toString(), "--strip-components=1")
            .directory(home.toFile()));
    Files.createSymbolicLink(place.resolve("tendril"), home.resolve("bin/tendril"));
  }

  static List<String> javaHomes() {
    String others = Objects.requireNonNullElse(System.getenv("TENDRIL_TEST_JAVA_HOMES"), "");
    return Stream.of((System.getProperty("java.home") + ":" + others).split(":"))
        .distinct()
        .toList();
  }

  @ParameterizedTest
  @MethodSource("javaHomes")
  void runsTheMainJobWithoutAWarning(String javaHome) throws Exception {
    Cli cli = installed();
    cli.variables.put("JAVA_HOME", javaHome);
    cli.variables.put("TENDRIL_JAVA_OPTS", "");
    try (ServerProcess server =
        ServerProcess.withHttp(cli, "--log-level", "warn", "--slow-query", 600_000)) {
      cli.file("edges.txt", "1 2\n3 2\n");
      assertThat(cli.runWithInput("import edges.txt\ntrace 2\n", "shell", "--json"))
          .matches(result -> result.err().isEmpty() && result.out().endsWith("{\"link\":[1,3]}\n"));
      assertThat(Http.send(server.url() + "/explorer/cytoscape.min.js", null).status())
          .isEqualTo(200);
      assertThat(Http.send(server.url() + "/metrics", null).body())
          .contains("tendril_index_links 2.0");
      assertThat(server.stop()).isZero();
      assertThat(server.log()).isEmpty();
    }
  }

  @Test
  void completionKnowsCommandsAndFlags() throws Exception {
    String script =
        "source share/completion.bash; COMP_WORDS=(tendril serve --http-p); COMP_CWORD=2; COMP_LINE=${COMP_WORDS[*]};"
            + " _complete_tendril; echo $COMPREPLY";
    assertThat(output(new ProcessBuilder("bash", "-c", script).directory(home.toFile())))
        .contains("--http-port");
  }

  @Test
  void pythonExampleLinksAndTraces() throws Exception {
    assumeTrue(
        Files.exists(Path.of(PYTHON))
            && new ProcessBuilder(PYTHON, "-c", "import thrift").start().waitFor() == 0,
        "no python3-thrift");
    Path example = home.resolve("examples/python");
    Path compiler = Cli.ROOT.resolve("client/target/thrift-compiler/bin/thrift");
    output(
        new ProcessBuilder(
            "" + compiler, "--gen", "py", "-out", "" + example, home + "/share/tendril.thrift"));
    try (ServerProcess server = new ServerProcess(installed())) {
      ProcessBuilder python =
          new ProcessBuilder(
              PYTHON, example + "/trace_links.py", TestServer.HOST, "" + server.port());
      python.environment().put("TENDRIL_PASSWORD", TestServer.PASSWORD);
      assertThat(output(python)).isEqualTo("{'depends': [1, 2]}\n");
    }
  }

  @Test
  void flagBeatsVariableBeatsFileAndSlowCallsAreLoggedWithoutSecrets() throws Exception {
    Cli cli = installed();
    Files.createDirectory(folder.resolve("etc"));
    String example = Files.readString(home.resolve("share/tendril.conf"));
    cli.file(
        "etc/my.conf",
        example.replace("/var/lib/tendril", "mine") + "port = 1\nslow-query = 99999\n");
    cli.variables.putAll(
        Map.of("TENDRIL_CONFIG", "etc/my.conf", "TENDRIL_PORT", "2", "TENDRIL_SLOW_QUERY", "0"));
    try (ServerProcess server = new ServerProcess(cli);
        TendrilClient client = server.connect()) {
      assertThat(server.port()).isGreaterThan(2);
      client.set(1, "name", "private");
      client.find("name = \"two\nlines\"");
      assertThat(cli.line("get", 1)).contains("private");
      assertThat(folder.resolve("etc/mine/tendril.format")).exists();
      assertThat(server.log())
          .containsPattern(
              "Slow thrift call: find took \\d+ ms; user admin in 'default'.*two\\\\nlines")
          .contains("login took")
          .doesNotContain(TestServer.PASSWORD, "private");
    }
  }

  /** The start is held up where it reads the format, which is a pipe here. */
  @Test
  void isAliveButNotReadyUntilTheDatabaseIsOpen() throws Exception {
    Cli cli = installed();
    cli.line("link", 1, "k", 2);
    Path format = cli.data().resolve("tendril.format");
    String content = Files.readString(format);
    Files.delete(format);
    output(new ProcessBuilder("mkfifo", format.toString()));
    int port = TestServer.freePort();
    String url = "http://" + TestServer.HOST + ":" + port;
    Process server = cli.command("serve", "--port", 0, "--http-port", port).start();
    try {
      Eventually.passes(
          () -> assertThat(Http.send(url + "/health", null).status()).isEqualTo(200),
          UncheckedIOException.class);
      assertThat(Http.send(url + "/ready", null).status()).isEqualTo(503);
      assertThat(Http.send(url + "/api/trace/2", null).status()).isEqualTo(503);
      Files.writeString(format, content);
      assertThat(server.inputReader().readLine()).endsWith(url);
      assertThat(Http.send(url + "/ready", null).status()).isEqualTo(200);
    } finally {
      server.destroyForcibly().waitFor();
    }
  }

  @Test
  void demoStaysOpenAndCleansUp() throws Exception {
    Process demo = installed().command("demo", "--serve").start();
    try {
      Map<String, String> said = new HashMap<>();
      for (String line = ""; !line.startsWith("ready"); ) {
        line = demo.inputReader().readLine();
        said.put(line.split(" ")[0], line.substring(line.lastIndexOf(' ') + 1));
      }
      String url = said.get("ready").replaceFirst("#.*", "api/record/name=bicycle");
      assertThat(Http.send(url, null, "Authorization", Http.basic("admin", said.get("Log"))).body())
          .contains("\"total_cost\":41440");
      demo.toHandle().destroy();
      assertThat(demo.waitFor()).isZero();
      assertThat(Path.of(said.get("To"))).doesNotExist();
    } finally {
      demo.destroyForcibly();
    }
  }

  private Cli installed() {
    return new Cli(folder, place.resolve("tendril"));
  }

  private static String output(ProcessBuilder command) throws Exception {
    Process process = command.redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
