package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Who may join. The second node runs on the newest Java that there is. */
class ClusterAdmissionIT {
  @TempDir Path folder;

  @Test
  void onlyNodesSignedByTheAuthorityJoinAndNoneWarns() throws Exception {
    assumeTrue(Files.isExecutable(Path.of("/usr/bin/openssl")), "no openssl");
    String request =
        "openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 2 ";
    String address = " -addext subjectAltName=IP:127.0.0.1";
    for (String command :
        List.of(
            request + "-subj /CN=ca -keyout ca.key -out ca.pem",
            request
                + "-subj /CN=node -keyout node.key -out node.pem -CA ca.pem -CAkey ca.key"
                + address,
            request + "-subj /CN=stranger -keyout stranger.key -out stranger.pem" + address)) {
      assertThat(
              new ProcessBuilder(command.split(" ")).directory(folder.toFile()).start().waitFor())
          .isZero();
    }
    String peers = "a=127.0.0.1:" + TestServer.freePort() + ",b=127.0.0.1:" + TestServer.freePort();
    Cli newest = cliIn("b");
    List<String> javas = InstallationIT.javaHomes();
    newest.variables.putAll(
        Map.of(
            "JAVA_HOME",
            javas.get(javas.size() - 1),
            "TENDRIL_JAVA_OPTS",
            "-XX:TieredStopAtLevel=1"));
    try (ServerProcess first = launch(cliIn("a"), "a", peers, "node");
        ServerProcess second = launch(newest, "b", peers, "node")) {
      first.awaitReady();
      second.awaitReady();
      try (TendrilClient client = second.connectLocally("default")) {
        assertThat(client.link(1, "k", 2).changed()).isTrue();
      }
      try (ServerProcess stranger =
          launch(cliIn("c"), "c", peers + ",c=127.0.0.1:" + TestServer.freePort(), "stranger")) {
        Eventually.passes(
            () -> assertThat(stranger.log()).contains("Waiting for the cluster"),
            TendrilException.class);
        assertThat(stranger.log()).contains("the node a=").doesNotContain("cluster add");
      }
      assertThat(second.stop()).isZero();
      assertThat(second.log()).doesNotContain("WARN", "ERROR");
    }
  }

  @Test
  void otherMachinesNeedTlsOrAnOptOut() throws IOException {
    assertThat(
            cliIn("a")
                .error(
                    2,
                    "serve",
                    "--port",
                    0,
                    "--node",
                    "a",
                    "--peers",
                    "a=127.0.0.1:1,b=192.0.2.1:1"))
        .contains("--peer-cert", "--insecure-peers");
  }

  @Test
  void twoNodesWithDataNeverBothServe() throws Exception {
    String peers = "a=127.0.0.1:" + TestServer.freePort() + ",b=127.0.0.1:" + TestServer.freePort();
    Cli one = cliIn("a");
    Cli other = cliIn("b");
    one.line("link", 1, "k", 2);
    other.line("link", 3, "k", 2);
    try (ServerProcess first = ServerProcess.launched(one, false, "--node", "a", "--peers", peers);
        ServerProcess second =
            ServerProcess.launched(other, false, "--node", "b", "--peers", peers)) {
      Eventually.passes(
          () -> assertThat(first.log() + second.log()).contains("tendril: "),
          TendrilException.class);
      assertThat(first.log() + second.log())
          .containsPattern("must be empty|with an empty directory");
      boolean firstGaveUp = first.log().contains("tendril: ");
      assertThat((firstGaveUp ? one : other).line("trace", 2))
          .contains(firstGaveUp ? "[1]" : "[3]");
      assertThat(List.of(one.data(), other.data()))
          .noneMatch(data -> Files.exists(data.resolve("tendril.server")));
    }
  }

  private Cli cliIn(String name) throws IOException {
    return new Cli(Files.createDirectory(folder.resolve(name)));
  }

  private static ServerProcess launch(Cli cli, String id, String peers, String certificate)
      throws IOException {
    return ServerProcess.launched(
        cli,
        false,
        "--node",
        id,
        "--peers",
        peers,
        "--peer-ca",
        "../ca.pem",
        "--peer-cert",
        "../" + certificate + ".pem",
        "--peer-key",
        "../" + certificate + ".key",
        "--slow-query",
        60_000);
  }
}
