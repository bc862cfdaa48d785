package dev.tendril.it;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tendril.client.Loader;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/**
 * SIGKILL at a random moment of each kind of work, always under writers. The soak profile runs
 * long.
 */
class KillIT {
  private static final int KILLS = Integer.getInteger("tendril.kills", 10);
  private static final int KILLS_PER_DATABASE = 10;
  private static final int LOADED = 50_000;

  private enum Work {
    COMMIT,
    IMPORT,
    COMPACTION,
    BACKUP,
    REBUILD
  }

  @TempDir Path folder;
  private final Random random = new Random(Long.getLong("tendril.seed", 7));
  private final Map<Work, Integer> cutShort = new TreeMap<>();
  private volatile long loadsFinished;
  private long loadsBegun;

  @Test
  @Timeout(value = 1, unit = TimeUnit.HOURS)
  void nothingAcknowledgedIsLostAndNothingIsHalfThere() throws Exception {
    for (int done = 0; done < KILLS; done += KILLS_PER_DATABASE) {
      Cli cli = new Cli(Files.createDirectory(folder.resolve("run" + done)));

      Chains chains = new Chains();
      loadsBegun = 0;
      loadsFinished = 0;
      try (ServerProcess server = new ServerProcess(cli)) {
        for (int kill = 0; kill < KILLS_PER_DATABASE; kill++) {
          killDuring(Work.values()[kill % Work.values().length], cli, server, chains);
          verify(server, chains);
        }
      }
    }
    System.out.println(KILLS + " kills; calls cut short: " + cutShort);
  }

  private void killDuring(Work work, Cli cli, ServerProcess server, Chains chains)
      throws Exception {
    Path backup = cli.folder.resolve("backup" + random.nextLong());
    try (TendrilClient client = server.connectLocally("default");
        TendrilClient bulk = server.connectLocally("bulk")) {
      var writers = chains.startWriters(client, 5);
      CompletableFuture<?> working =
          CompletableFuture.runAsync(
              () -> perform(work, bulk, backup), task -> new Thread(task).start());
      Thread.sleep(random.nextInt(work == Work.IMPORT ? 500 : work == Work.COMMIT ? 80 : 200));
      server.kill();
      writers.forEach(CompletableFuture::join);
      working.join();
    }
    if (work == Work.REBUILD) {
      server.launch();
      Thread.sleep(300 + random.nextInt(500));
      server.kill();
    } else if (Files.exists(backup.resolve("tendril.backup"))) {
      Path copy = backup.resolveSibling("copy" + random.nextLong());
      cli.line("restore", backup, "--data", copy);
      cli.line("check", "--data", copy);
    }
    server.start();
  }

  private void perform(Work work, TendrilClient bulk, Path backup) {
    try {
      while (work == Work.IMPORT) {
        load(bulk, ++loadsBegun);
      }
      if (work == Work.BACKUP) {
        bulk.upkeep().backup(backup.toString());
      }
      while (work == Work.COMPACTION) {
        bulk.upkeep().compact(Duration.ZERO);
      }
    } catch (TendrilException e) {
      assertThat(e.code())
          .isIn(TendrilException.Code.DISCONNECTED, TendrilException.Code.UNAVAILABLE);
      cutShort.merge(work, 1, Integer::sum);
    }
  }

  private void load(TendrilClient bulk, long hub) {
    try (Loader loader = bulk.load()) {
      LongStream.range(0, LOADED).forEach(id -> loader.link(id, "into", -hub, Map.of()));
      loader.finish();
      loadsFinished = hub;
    }
  }

  private void verify(ServerProcess server, Chains chains) throws IOException {
    try (TendrilClient client = server.connectLocally("default");
        TendrilClient bulk = server.connectLocally("bulk")) {
      chains.check(client, 1);
      if (loadsBegun > 0) {
        assertThat(bulk.trace(-loadsBegun).getOrDefault("into", List.of()).size())
            .isIn(loadsFinished == loadsBegun ? List.of(LOADED) : List.of(0, LOADED));
      }
      assertThat(client.upkeep().check(false).problems()).isEmpty();
    }
  }
}
