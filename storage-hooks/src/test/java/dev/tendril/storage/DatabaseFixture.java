package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tendril.storage.DatabaseException.Reason;
import java.nio.file.Path;
import java.util.function.BooleanSupplier;
import org.assertj.core.api.AbstractThrowableAssert;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** A fresh database for each test. */
abstract class DatabaseFixture {
  @TempDir Path directory;
  Database database;
  Environment records;

  @BeforeEach
  void open() {
    open(new Database.Options());
  }

  void open(Database.Options options) {
    database = Database.open(directory, options);
    records = database.environment("default");
  }

  void reopen() {
    reopen(new Database.Options());
  }

  void reopen(Database.Options options) {
    database.close();
    open(options);
  }

  @AfterEach
  void close() {
    database.close();
  }

  long storeReadsOf(Runnable action) {
    long before = database.engine.store.reads();
    action.run();
    return database.engine.store.reads() - before;
  }

  static AbstractThrowableAssert<?, ?> assertFails(Reason reason, ThrowingCallable action) {
    return assertThatThrownBy(action)
        .isInstanceOf(DatabaseException.class)
        .hasFieldOrPropertyWithValue("reason", reason);
  }

  /** The suite's timeout ends a wait that never succeeds. */
  static void await(BooleanSupplier condition) throws InterruptedException {
    while (!condition.getAsBoolean()) {
      Thread.sleep(10);
    }
  }
}
