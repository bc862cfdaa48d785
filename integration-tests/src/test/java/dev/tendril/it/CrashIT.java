package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException.Code;
import dev.tendril.client.Transaction;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The server is stopped under its writers. {@link ContainerIT} runs the same against the image. */
class CrashIT {
  @TempDir Path folder;
  private final Chains chains = new Chains();

  TestServer launch(Cli cli, Object... flags) throws IOException {
    return new ServerProcess(cli, flags);
  }

  @Test
  void killDuringCommitsLosesNoAcknowledgedOneAndLeavesNonePartial() throws Exception {
    Random random = new Random(7);
    Cli cli = new Cli(folder);
    Path scratch = Files.createDirectory(folder.resolve("native"));
    cli.variables.put("ROCKSDB_SHAREDLIB_DIR", scratch.toString());
    try (TestServer server = launch(cli);
        TendrilClient client = server.connect()) {
      for (int round = 0; round < 3; round++) {
        var writers = chains.startWriters(client, 10 + random.nextInt(150));
        server.kill();
        writers.forEach(CompletableFuture::join);
        server.start();
        chains.check(client, 1);
      }
    }
    assertThat(scratch).isEmptyDirectory();
  }

  @Test
  void sigtermAnswersEveryCallThatItLetsCommit() throws Exception {
    try (TestServer server = launch(new Cli(folder));
        TendrilClient client = server.connect()) {
      Transaction leftOpen = client.begin();
      leftOpen.link(-1, "never", -2);
      var writers = chains.startWriters(client, 100);
      assertThat(server.stop()).isZero();
      writers.forEach(CompletableFuture::join);
      assertThat(server.log()).contains("Stopped").doesNotContain("ERROR", "WARN");
      server.start();
      chains.check(client, 0);
    }
  }

  @Test
  void silentTransactionExpires() throws Exception {
    try (TestServer server = launch(new Cli(folder), "--transaction-timeout", 1);
        TendrilClient client = server.connect();
        Transaction silent = client.begin()) {
      silent.link(1, "a", 2);
      while (client.stats().get("openTransactions") > 0) {
        Thread.sleep(50);
      }
      SharedServer.assertFails(Code.EXPIRED, () -> silent.link(3, "a", 2));
      assertThat(client.trace(2)).isEmpty();
    }
  }
}
