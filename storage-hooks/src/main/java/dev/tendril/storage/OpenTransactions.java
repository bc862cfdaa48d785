package dev.tendril.storage;

import dev.tendril.storage.DatabaseException.Reason;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The transactions that still hold something, so that idle ones can be expired. Thread-safe. */
final class OpenTransactions {
  private final Set<Transaction> open = ConcurrentHashMap.newKeySet();

  Transaction begin(Environment environment) {
    if (open.size() >= Limits.OPEN_TRANSACTIONS) {
      throw new DatabaseException(
          Reason.LIMIT,
          "%,d transactions are open, which is the limit; end some first"
              .formatted(Limits.OPEN_TRANSACTIONS));
    }
    Transaction transaction = new Transaction(environment);
    open.add(transaction);
    return transaction;
  }

  void forget(Transaction transaction) {
    open.remove(transaction);
  }

  int count() {
    return open.size();
  }

  void tend(Duration timeout) {
    open.forEach(transaction -> transaction.tend(timeout));
  }
}
