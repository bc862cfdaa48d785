package dev.tendril.compaction;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Write;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CompactorTest {
  @TempDir Path directory;

  @Test
  void endlessChurnKeepsDiskAndIndexLevel() {
    try (Database database = Database.open(directory)) {
      Environment records = database.environment("default");
      List<Long> disk = new ArrayList<>();
      List<Long> index = new ArrayList<>();
      for (int round = 0; round < 8; round++) {
        replaceEverything(records, round, 4000);
        disk.add(Compactor.compact(database, Duration.ZERO).diskBytesAfter());
        index.add(records.statistics().indexBytes());
      }
      // RocksDB's own manifest grows a little with each merge, up to its cap.
      assertThat(disk.get(7)).isLessThan(disk.get(1) * 5 / 4);
      assertThat(index.get(7)).isEqualTo(index.get(1));
      assertThat(Check.run(database).problems()).isEmpty();
    }
  }

  @Test
  void historyIsKeptUnlessAsked() {
    try (Database database = Database.open(directory)) {
      Environment records = database.environment("default");
      long then = records.link(1, "k", 2).time();
      records.unlink(1, "k", 2);
      assertThat(Compactor.compact(database, null).horizon()).isEmpty();
      assertThat(Compactor.compact(database, Duration.ofDays(365_000)).prunedFacts()).isZero();
      assertThat(records.<Object>readAt(then, view -> view.trace(2))).hasToString("{k=[1]}");
    }
  }

  @Test
  void backgroundRepacksAfterChurnAndPrunes() throws InterruptedException {
    try (Database database = Database.open(directory);
        Compactor unused = new Compactor(database, Duration.ofSeconds(1))) {
      Environment records = database.environment("default");
      long start = database.now();
      replaceEverything(records, 0, 70_000);
      replaceEverything(records, 1, 70_000);
      while (database.upkeep().churn(records, 1) >= 1
          || database.upkeep().horizon().orElse(0) <= start) {
        Thread.sleep(20);
      }
      assertThat(records.statistics().links()).isEqualTo(70_000);
      assertThatThrownBy(() -> records.readAt(start, view -> view.get(1)))
          .hasMessageContaining("pruned");
    }
  }

  /** New ids and a new key each time. */
  private static void replaceEverything(Environment records, long round, int size) {
    List<Write> writes = new ArrayList<>();
    for (long id = round * size; id < (round + 1) * size; id++) {
      writes.add(Write.link(3 * id, "k" + round, -1 - round));
      writes.add(Write.unlink(3 * (id - size), "k" + Math.max(0, round - 1), -round));
    }
    records.write(writes);
  }
}
