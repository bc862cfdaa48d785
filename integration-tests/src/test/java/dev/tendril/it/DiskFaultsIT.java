package dev.tendril.it;

import static dev.tendril.it.SharedServer.assertFails;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.tendril.client.Loader;
import dev.tendril.client.TendrilClient;
import dev.tendril.client.TendrilException;
import dev.tendril.client.TendrilException.Code;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class DiskFaultsIT {
  @TempDir Path folder;
  private Cli cli;

  @BeforeEach
  void prepare() {
    cli = new Cli(folder);
  }

  @Test
  void powerLossKeepsEveryAcknowledgedCommit() throws Exception {
    useFaultyDisk();
    Chains chains = new Chains();
    Random random = new Random(3);
    try (ServerProcess server = new ServerProcess(cli);
        TendrilClient client = server.connect()) {
      for (int round = 0; round < 3; round++) {
        var writers = chains.startWriters(client, 20 + random.nextInt(100));
        server.kill();
        writers.forEach(CompletableFuture::join);
        Path log = largest(".log");
        long synced =
            Files.readAllLines(folder.resolve("synced")).stream()
                .filter(line -> line.endsWith("/" + log.getFileName()))
                .mapToLong(line -> Long.parseLong(line.substring(0, line.indexOf(' '))))
                .max()
                .orElse(0);
        cut(log, synced);
        server.start();
        chains.check(client, 1);
      }
    }
  }

  @Test
  void tornTailLosesOnlyItsOwnCommit() throws Exception {
    try (ServerProcess server = new ServerProcess(cli);
        TendrilClient client = server.connect()) {
      client.link(1, "k", 9);
      client.link(2, "k", 9);
      server.kill();
      cut(largest(".log"), Files.size(largest(".log")) - 20);
      server.start();
      assertThat(client.trace(9)).hasToString("{k=[1]}");
      assertThat(client.upkeep().check(false).problems()).isEmpty();
    }
  }

  @Test
  void flippedByteInTheLogIsRefusedByName() throws Exception {
    try (ServerProcess server = new ServerProcess(cli);
        TendrilClient client = server.connect()) {
      LongStream.range(0, 20).forEach(id -> client.set(id, "text", "x".repeat(1000)));
    }
    Path log = largest(".log");
    flip(log, Files.size(log) / 2);
    assertThat(cli.error(1, "get", 1)).contains(log.getFileName().toString());
    flip(log, Files.size(log) / 2);
    assertThat(cli.json("stats").get("records").asInt()).isEqualTo(20);
  }

  @Test
  void flippedByteInASegmentIsReportedByNameAndNeverBackedUp() throws Exception {
    Random random = new Random(1);
    String rows =
        LongStream.range(0, 3000)
            .mapToObj(id -> id + ",t" + random.nextLong() + "\n")
            .collect(Collectors.joining("", "id,text\n", ""));
    cli.line("import", cli.file("rows.csv", rows));
    Path segment = largest(".sst");
    flip(segment, Files.size(segment) / 3);
    Cli.Result check = cli.run("check", "--repair", "--json");
    assertThat(check.code()).isOne();
    assertThat(check.out()).contains("\"ok\":false", segment.getFileName().toString());
    assertThat(cli.runWithInput("check\n", "shell").code()).isOne();
    assertThat(cli.error(1, "backup", "copy")).contains(segment.getFileName().toString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"full", "nosync"})
  void failingDiskRefusesWritesUntilItRecoversAndReadsGoOn(String fault) throws Exception {
    useFaultyDisk();
    Chains chains = new Chains(Code.FAILED);
    try (ServerProcess server = new ServerProcess(cli);
        TendrilClient client = server.connect();
        TendrilClient other = server.connect("other")) {
      var writers = chains.startWriters(client, 30);
      Path flag = Files.createFile(folder.resolve(fault));
      writers.forEach(CompletableFuture::join);
      Thread.sleep(600);
      assertFails(Code.UNAVAILABLE, () -> other.link(1, "k", 2)).hasMessageContaining("disk");
      assertThatThrownBy(() -> load(other)).isInstanceOf(TendrilException.class);
      chains.check(client, 0);

      Files.delete(flag);
      while (!succeeds(() -> other.link(1, "k", 2))) {
        Thread.sleep(50);
      }
      load(other);
      chains.check(client, 1);
      writers = chains.startWriters(client, 10);
      server.kill();
      writers.forEach(CompletableFuture::join);
      server.start();
      chains.check(client, 1);
      assertThat(other.stats()).containsEntry("links", 50_001L);
      assertThat(client.upkeep().check(false).problems()).isEmpty();
    }
  }

  private static void load(TendrilClient client) {
    try (Loader loader = client.load()) {
      LongStream.range(0, 50_000).forEach(id -> loader.link(id, "bulk", 0, Map.of()));
      loader.finish();
    }
  }

  private static boolean succeeds(Runnable write) {
    try {
      write.run();
      return true;
    } catch (TendrilException e) {
      assertThat(e.code()).isEqualTo(Code.UNAVAILABLE);
      return false;
    }
  }

  private void useFaultyDisk() throws Exception {
    assumeTrue(
        Files.exists(Path.of("/proc/self/fd")) && Files.isExecutable(Path.of("/usr/bin/cc")),
        "the faulty disk needs Linux and a C compiler");
    String source = Cli.ROOT.resolve("integration-tests/src/test/c/faulty_disk.c").toString();
    String library = folder.resolve("faulty_disk.so").toString();
    Process compiler =
        new ProcessBuilder("/usr/bin/cc", "-shared", "-fPIC", "-o", library, source, "-ldl")
            .redirectErrorStream(true)
            .start();
    String messages = new String(compiler.getInputStream().readAllBytes(), UTF_8);
    assertThat(compiler.waitFor()).as(messages).isZero();
    cli.variables.putAll(Map.of("LD_PRELOAD", library, "FAULTY_DISK", folder.toString()));
  }

  private Path largest(String suffix) throws IOException {
    try (Stream<Path> files = Files.list(cli.data().resolve("store"))) {
      return files
          .filter(file -> file.toString().endsWith(suffix))
          .max(Comparator.comparing(file -> file.toFile().length()))
          .orElseThrow();
    }
  }

  private static void cut(Path file, long size) throws IOException {
    try (RandomAccessFile open = new RandomAccessFile(file.toFile(), "rw")) {
      open.setLength(size);
    }
  }

  private static void flip(Path file, long at) throws IOException {
    byte[] bytes = Files.readAllBytes(file);
    bytes[(int) at] ^= 0x10;
    Files.write(file, bytes);
  }
}
