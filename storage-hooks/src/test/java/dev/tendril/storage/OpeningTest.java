package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.io.MoreFiles;
import com.google.common.io.RecursiveDeleteOption;
import dev.tendril.storage.DatabaseException.Reason;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class OpeningTest extends DatabaseFixture {
  @Test
  void secondOpenerIsRefusedByName() {
    assertFails(Reason.IN_USE, () -> Database.open(directory)).hasMessageContaining(directory + "");
  }

  @Test
  void newerFormatIsRefusedByName() throws IOException {
    database.close();
    Files.writeString(directory.resolve("tendril.format"), "tendril format 99\n");
    assertFails(Reason.UNKNOWN_FORMAT, this::open).hasMessageContaining("format 99");
    Files.writeString(directory.resolve("tendril.format"), "tendril format 1\n");
    open();
  }

  @Test
  void openingWithoutCreateLeavesNoTrace() {
    Path missing = directory.resolve("missing");
    assertFails(
        Reason.NO_DATABASE, () -> Database.open(missing, new Database.Options().withCreate(false)));
    assertThat(missing).doesNotExist();
  }

  @Test
  void lostStoreIsNotReplacedByAnEmptyOne() throws IOException {
    database.close();
    MoreFiles.deleteRecursively(directory.resolve("store"), RecursiveDeleteOption.ALLOW_INSECURE);
    assertFails(Reason.FAILED, this::open);
  }

  @ParameterizedTest
  @ValueSource(strings = {"MANIFEST", ".sst", ".log"})
  void fileCutShortWhileClosedIsRefusedBeforeAnythingIsDeleted(String kind) throws IOException {
    records.link(1, "k", 2);
    database.close();
    Path file = storeFiles(kind).get(0);
    byte[] whole = Files.readAllBytes(file);
    Files.delete(file);
    if (whole.length > 0) {
      Files.write(file, Arrays.copyOf(whole, whole.length / 2));
    }
    assertFails(Reason.FAILED, this::open).hasMessageContaining(file.getFileName().toString());
    Files.write(file, whole);
    open();
    assertThat(records.trace(2)).hasToString("{k=[1]}");
  }

  @Test
  void logDeletedAfterACrashIsRefused() throws IOException {
    database.close();
    Files.delete(directory.resolve("store/SEAL"));
    for (Path log : storeFiles(".log")) {
      Files.delete(log);
    }
    assertFails(Reason.FAILED, this::open).hasMessageContaining("no .log file");
  }

  private List<Path> storeFiles(String kind) throws IOException {
    return MoreFiles.listFiles(directory.resolve("store")).stream()
        .filter(file -> file.getFileName().toString().contains(kind))
        .toList();
  }

  @Test
  void interruptedCreationIsFinished() throws IOException {
    database.close();
    Files.move(directory.resolve("tendril.format"), directory.resolve("tendril.format.new"));
    open();
    assertThat(directory.resolve("tendril.format")).hasContent("tendril format 1");
  }

  @Test
  void timesRiseAcrossARestartWithTheClockSetBack() {
    long before = records.link(1, "k", 2).time();
    long given = database.now();
    reopen(new Database.Options().withClock(() -> Instant.EPOCH));
    long after = records.unlink(1, "k", 2).time();
    assertThat(after).isGreaterThan(before).isGreaterThan(given);
    assertThat(records.link(1, "k", 2).time()).isGreaterThan(after);
    assertThat(records.<Object>readAt(after, view -> view.trace(2))).isEqualTo(Map.of());
  }

  @Test
  void closedDatabaseRefusesEverything() {
    Transaction transaction = records.begin();
    records.read(
        view -> {
          database.close();
          return assertFails(Reason.UNAVAILABLE, () -> view.get(1));
        });
    assertFails(Reason.UNAVAILABLE, () -> records.trace(1));
    assertFails(Reason.UNAVAILABLE, () -> records.link(1, "k", 2));
    assertFails(Reason.UNAVAILABLE, transaction::commit);
  }

  @Test
  void settingsLast() {
    database.putSetting("a/1", "x");
    database.putSetting("a/2", "y");
    database.putSetting("b", "z");
    database.putSetting("a/2", null);
    reopen();
    assertThat(database.settings("a/")).isEqualTo(Map.of("a/1", "x"));
  }
}
