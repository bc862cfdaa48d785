package dev.tendril.compaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Value;
import dev.tendril.storage.Write;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class BackupsTest {
  @TempDir Path folder;

  @Test
  void backupUnderWritesHoldsWholeCommitsHistoryAndDefinitions() throws IOException {
    long first;
    try (Database database = Database.open(folder.resolve("live"))) {
      Environment records = database.environment("shop");
      records.define("both", "a + b");
      database.putSetting("account", "x");
      first = move(records, 0);
      AtomicBoolean going = new AtomicBoolean(true);
      CompletableFuture<?> writing =
          CompletableFuture.runAsync(
              () ->
                  LongStream.iterate(1, n -> going.get(), n -> n + 1)
                      .forEach(n -> move(records, n)));
      Backups.write(database, folder.resolve("backup"));
      going.set(false);
      writing.join();
      assertThatThrownBy(() -> Backups.write(database, folder.resolve("backup")))
          .hasMessageContaining("never overwrites");
      assertThatThrownBy(() -> Backups.write(database, folder.resolve("live/restoring/x")))
          .hasMessageContaining("inside");
      assertThatThrownBy(() -> restore("live", true)).hasMessageContaining("already open");
    }
    assertThat(restore("copy", false)).isEmpty();
    try (Database copy = Database.open(folder.resolve("copy"))) {
      Environment records = copy.environment("shop");
      assertThat(records.get(1, "both")).hasToString("[100]");
      assertThat(records.<Object>readAt(first, view -> view.get(1)))
          .hasToString("{a=[0], b=[100]}");
      assertThat(copy.settings("")).containsKey("account");
      assertThat(Check.run(copy).problems()).isEmpty();
    }
  }

  @Test
  void restoreReplacesOnlyWhenAskedAndKeepsTheOldDatabase() throws IOException {
    backUpAndWriteMore();
    assertThatThrownBy(() -> restore("live", false)).hasMessageContaining("--force");
    Path old = restore("live", true).orElseThrow();
    assertThat(valueIn(folder.resolve("live"))).isEqualTo("[1]");
    assertThat(valueIn(old)).isEqualTo("[2]");
  }

  @Test
  void anyFlippedByteOrLostLineIsRefusedAndChangesNothing() throws IOException {
    backUpAndWriteMore();
    Path manifest = folder.resolve("backup/tendril.backup");
    List<Path> files = new ArrayList<>(MoreFiles.listFiles(folder.resolve("backup/files")));
    files.add(manifest);
    for (Path file : files) {
      byte[] whole = Files.readAllBytes(file);
      byte[] damaged = Arrays.copyOf(whole, Math.max(1, whole.length));
      damaged[file.equals(manifest) ? 0 : damaged.length / 2] ^= 1;
      Files.write(file, damaged);
      assertThatThrownBy(() -> restore("live", true)).hasMessageContaining(file.toString());
      Files.write(file, whole);
    }
    List<String> lines = Files.readAllLines(manifest);
    lines.remove(1);
    Files.write(manifest, lines);
    assertThatThrownBy(() -> restore("live", true)).hasMessageContaining("does not list");
    Files.delete(manifest);
    assertThatThrownBy(() -> restore("live", true)).hasMessageContaining("cut short");
    assertThat(valueIn(folder.resolve("live"))).isEqualTo("[2]");
  }

  private void backUpAndWriteMore() throws IOException {
    try (Database database = Database.open(folder.resolve("live"))) {
      move(database.environment("default"), 1);
      Backups.write(database, folder.resolve("backup"));
      move(database.environment("default"), 2);
    }
  }

  private Optional<Path> restore(String into, boolean replace) throws IOException {
    return Backups.restore(folder.resolve("backup"), folder.resolve(into), replace);
  }

  private static String valueIn(Path directory) {
    try (Database database = Database.open(directory, new Database.Options().withCreate(false))) {
      return database.environment("default").get(1, "a").toString();
    }
  }

  private static long move(Environment records, long amount) {
    return records
        .write(
            List.of(Write.set(1, "a", Value.of(amount)), Write.set(1, "b", Value.of(100 - amount))))
        .time();
  }
}
