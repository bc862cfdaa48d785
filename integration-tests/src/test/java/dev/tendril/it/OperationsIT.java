package dev.tendril.it;

import static dev.tendril.it.SharedServer.assertFails;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tendril.client.LinkQuery;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException.Code;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Looking after a database from the command line. */
class OperationsIT {
  @TempDir Path folder;

  @Test
  void backupCompactAndRestoreThroughAServer() throws Exception {
    Cli cli = new Cli(folder);
    long then;
    try (ServerProcess server = new ServerProcess(cli);
        TendrilClient client = server.connect()) {
      then = client.link(1, "k", 2).time();
      client.unlink(1, "k", 2);
      cli.variables.put("TENDRIL_NEW_PASSWORD", "secret");
      cli.line("user", "add", "ann");
      cli.line("user", "grant", "ann", "write", "--env", "default");
      try (TendrilClient ann = server.client().connect("ann", "secret")) {
        assertFails(Code.FORBIDDEN, () -> ann.upkeep().compact(Duration.ZERO));
        assertFails(Code.FORBIDDEN, () -> ann.upkeep().check(true));
        assertFails(Code.FORBIDDEN, () -> ann.upkeep().backup(folder.resolve("taken").toString()));
      }
      cli.line("backup", "saved");
      assertThat(cli.error(2, "compact", "--keep-history", 30)).contains("30d");
      long horizon = cli.json("compact", "--keep-history", "0s").get("horizon").asLong();
      assertThat(cli.error(1, "trace", 2, "--at", then)).contains("before " + horizon);
      assertThat(cli.json("check").get("ok").asBoolean()).isTrue();
      assertThat(cli.error(1, "restore", "saved", "--force")).contains("already open");
      assertThat(cli.json("ping").get("time").asLong()).isGreaterThan(horizon);
    }
    assertThat(cli.error(1, "ping")).contains("no server");
    assertThat(cli.error(1, "restore", "saved")).contains("--force");
    assertThat(cli.run("restore", "saved", "--force").err()).contains("replaced-");
    try (ServerProcess server = new ServerProcess(cli);
        TendrilClient ann = server.client().connect("ann", "secret")) {
      assertThat(ann.trace(2, LinkQuery.ALL.at(then))).hasToString("{k=[1]}");
    }
  }

  @Test
  void tlsNeedsACertificateThatIsTrustedAndNamesTheHost() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/openssl")), "no openssl");
    String request =
        "/usr/bin/openssl req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=test -keyout key.pem -out cert.pem"
            + " -addext subjectAltName=IP:127.0.0.1";
    assertThat(new ProcessBuilder(request.split(" ")).directory(folder.toFile()).start().waitFor())
        .isZero();
    Cli cli = new Cli(folder);
    cli.variables.put("TENDRIL_PASSWORD", ServerProcess.PASSWORD);
    try (ServerProcess server =
        ServerProcess.withHttp(cli, "--tls-cert", "cert.pem", "--tls-key", "key.pem")) {
      String address = ServerProcess.HOST + ":" + server.port();
      cli.line("link", 1, "k", 2, "--server", address, "--tls-ca", "cert.pem");
      assertThat(cli.json("trace", 2)).hasToString("{\"k\":[1]}");
      assertThat(cli.error(1, "trace", 2, "--server", address, "--tls")).contains("TLS failed");
      assertThat(
              cli.error(
                  1, "trace", 2, "--server", "localhost:" + server.port(), "--tls-ca", "cert.pem"))
          .contains("TLS failed", "localhost");
      Process curl =
          new ProcessBuilder(
                  "curl",
                  "-sS",
                  "--noproxy",
                  "*",
                  "--cacert",
                  folder + "/cert.pem",
                  server.url() + "/ready")
              .start();
      assertThat(curl.inputReader().readLine()).isEqualTo("ready");
      assertThatThrownBy(() -> Http.send(server.url().replace("https:", "http:") + "/ready", null))
          .isInstanceOf(UncheckedIOException.class);
    }
    String[] again = request.replace("cert.pem", "other.pem").split(" ");
    assertThat(new ProcessBuilder(again).directory(folder.toFile()).start().waitFor()).isZero();
    assertThat(cli.error(1, "serve", "--port", 0, "--tls-cert", "cert.pem", "--tls-key", "key.pem"))
        .contains("not a key for");
  }

  /**
   * The archive must never be made anew: it stands for what users of format 1 have on their disks.
   */
  @Test
  void directoryOfFormat1OpensWhole() throws Exception {
    Cli cli = new Cli(folder);
    try (ZipInputStream archive =
        new ZipInputStream(getClass().getResourceAsStream("/format-1/files.zip"))) {
      for (ZipEntry entry = archive.getNextEntry(); entry != null; entry = archive.getNextEntry()) {
        Path file = folder.resolve(entry.getName());
        Files.createDirectories(file.getParent());
        Files.copy(archive, file);
      }
    }
    String script =
        new String(getClass().getResourceAsStream("/format-1/answers.txt").readAllBytes(), UTF_8);
    assertThat(cli.runWithInput(script.replaceAll(" => .*", ""), "shell", "--json").out())
        .isEqualTo(script.replaceAll(".* => ", ""));
    try (ServerProcess server = new ServerProcess(cli);
        TendrilClient reader = server.client().environment("other").connect("reader", "fixture")) {
      assertThat(reader.trace(2)).hasToString("{k=[1]}");
    }
    cli.line("restore", "backup", "--data", "restored");
    assertThat(cli.json("get", 1, "total", "--data", "restored")).hasToString("{\"total\":[11.2]}");
  }
}
