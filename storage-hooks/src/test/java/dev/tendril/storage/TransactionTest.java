package dev.tendril.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tendril.storage.DatabaseException.Reason;
import java.time.Duration;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

class TransactionTest extends DatabaseFixture {
  @Test
  void writesAreSeenInsideOnlyUntilCommit() {
    Transaction transaction = records.begin();
    transaction.link(1, "k", 2);
    assertThat(transaction.trace(2)).isEqualTo(Map.of("k", Set.of(1L)));
    assertThat(records.trace(2)).isEmpty();
    long time = transaction.commit();
    assertThat(records.trace(2)).isEqualTo(Map.of("k", Set.of(1L)));
    assertThat(records.<Object>readAt(time - 1, view -> view.trace(2))).isEqualTo(Map.of());
    assertThatThrownBy(() -> transaction.trace(2)).hasMessageContaining("over");
  }

  @Test
  void addRemoveAddLeavesOneLinkAndAddRemoveLeavesNoCommit() {
    records.transact(
        transaction -> {
          transaction.link(1, "k", 2);
          transaction.unlink(1, "k", 2);
          return transaction.link(1, "k", 2);
        });
    records.transact(
        transaction -> {
          transaction.link(3, "k", 2);
          return transaction.unlink(3, "k", 2);
        });
    assertThat(records.trace(2)).isEqualTo(Map.of("k", Set.of(1L)));
    assertThat(records.statistics().commits()).isOne();
  }

  @Test
  void traceDependsOnlyOnLinksIntoItsTarget() {
    Transaction transaction = records.begin();
    transaction.trace(2);
    records.link(2, "k", 3);
    records.set(2, "name", Value.of("x"));
    assertThat(transaction.follows(2)).as("reads see the latest commits").hasSize(1);
    records.link(1, "k", 2);
    assertFails(Reason.CONFLICT, () -> transaction.get(99));
    assertFails(Reason.CONFLICT, transaction::commit);
  }

  @Test
  void differentKeysOfOneRecordDoNotConflict() {
    Transaction first = records.begin();
    Transaction second = records.begin();
    first.set(1, "a", Value.of(1));
    second.set(1, "b", Value.of(2));
    first.commit();
    second.commit();
    assertThat(records.get(1)).containsOnlyKeys("a", "b");
  }

  @Test
  void writeSkewIsRefusedAndLeavesNothing() {
    Transaction first = records.begin();
    Transaction second = records.begin();
    first.get(1);
    second.get(2);
    first.link(2, "on_call", 9);
    second.link(1, "on_call", 9);
    first.commit();
    assertFails(Reason.CONFLICT, second::commit);
    assertThat(records.trace(9)).isEqualTo(Map.of("on_call", Set.of(2L)));
    assertThat(records.statistics().openTransactions()).isZero();
    assertThat(records.statistics().undoEntries()).isZero();
  }

  @Test
  void linkMadeDuringADeleteCannotSurviveIt() {
    Transaction deleting = records.begin();
    deleting.delete(2);
    records.link(1, "k", 2);
    assertFails(Reason.CONFLICT, deleting::commit);
  }

  @Test
  void scanDependsOnItsRangeSoThereAreNoPhantoms() {
    Transaction transaction = records.begin();
    transaction.read(
        view -> view.scan("age", ValueRange.ALL.from(Value.of(18), true), (r, v) -> true));
    records.add(1, "age", Value.of(17));
    assertThat(transaction.<long[]>peek(View::inventory)).containsExactly(1);
    records.add(2, "name", Value.of("x"));
    assertThat(transaction.get(3)).isEmpty();
    records.add(2, "age", Value.of(18));
    assertFails(Reason.CONFLICT, transaction::commit);
  }

  @Test
  void inventoryDependsOnNewRecordsOnly() {
    records.add(1, "n", Value.of(1));
    Transaction transaction = records.begin();
    transaction.read(View::inventory);
    records.clear(1);
    transaction.add(5, "n", Value.of(1));
    assertThat(transaction.<long[]>read(View::inventory)).containsExactly(1, 5);
    records.add(2, "n", Value.of(1));
    assertFails(Reason.CONFLICT, transaction::commit);
  }

  @Test
  void pastReadsDependOnNothingButFutureOnesDo() {
    long then = records.set(1, "n", Value.of(1)).time();
    Transaction transaction = records.begin();
    transaction.readAt(then, view -> view.get(1));
    records.set(1, "n", Value.of(2));
    transaction.readAt(Long.MAX_VALUE, view -> view.get(1));
    records.set(1, "n", Value.of(3));
    assertFails(Reason.CONFLICT, transaction::commit);
  }

  @Test
  void idleTransactionHoldsBackNoUndoDataYetStillConflicts() throws InterruptedException {
    Transaction idle = records.begin();
    idle.get(1);
    records.link(5, "k", 6);
    await(() -> records.statistics().undoEntries() == 0);
    records.link(1, "k", 6);
    await(() -> records.statistics().openTransactions() == 0);
    assertFails(Reason.CONFLICT, idle::commit);
  }

  @Test
  void abandonedTransactionExpires() throws InterruptedException {
    reopen(new Database.Options().withTransactionTimeout(Duration.ofMillis(500)));
    Transaction abandoned = records.begin();
    abandoned.link(1, "k", 2);
    await(() -> records.statistics().openTransactions() == 0);
    assertFails(Reason.EXPIRED, () -> abandoned.link(3, "k", 2));
    assertFails(Reason.EXPIRED, abandoned::commit);
    assertThat(records.trace(2)).isEmpty();
  }
}
