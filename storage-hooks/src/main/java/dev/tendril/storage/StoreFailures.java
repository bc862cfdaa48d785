package dev.tendril.storage;

import java.io.File;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.rocksdb.RocksDBException;
import org.rocksdb.Status;

/** Words RocksDB's failures so that they name the file and the remedy. */
final class StoreFailures {
  private static final String ADVICE = "; a damaged file cannot be repaired, so restore a backup";

  private StoreFailures() {}

  static DatabaseException of(String action, RocksDBException cause) {
    return new DatabaseException(
        DatabaseException.Reason.FAILED,
        "the store failed to "
            + action
            + ": "
            + cause.getMessage()
            + (isDamage(cause) ? ADVICE : ""),
        cause);
  }

  /** RocksDB names a damaged segment, but not a damaged log. */
  static String ofOpening(RocksDBException cause, Path directory, Stream<File> logs) {
    String message = String.valueOf(cause.getMessage());
    return message.contains(directory.toString()) || !isDamage(cause)
        ? message
        : message + "; the log is damaged: " + logs.sorted().toList() + ADVICE;
  }

  private static boolean isDamage(RocksDBException cause) {
    return cause.getStatus() != null && cause.getStatus().getCode() == Status.Code.Corruption;
  }
}
