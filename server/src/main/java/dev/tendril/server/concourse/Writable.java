package dev.tendril.server.concourse;

import com.google.common.base.Ascii;
import dev.tendril.storage.DatabaseException;
import dev.tendril.storage.Keys;
import dev.tendril.storage.Limits;
import dev.tendril.storage.Value;
import java.util.Optional;
import java.util.regex.Pattern;

/** What Concourse lets be written, which is less than Tendril does. */
final class Writable {
  private static final Pattern KEY = Pattern.compile("\\w+");

  private Writable() {}

  static String key(String key) {
    if (!KEY.matcher(key).matches()) {
      throw new IllegalArgumentException(
          "'"
              + Ascii.truncate(key, 60, "...")
              + "' is not a writable key: use A-Z, a-z, 0-9 and _");
    }
    return Keys.check(key);
  }

  static Value value(Optional<Value> value) {
    return value
        .filter(present -> !present.isText() || !present.asText().isBlank())
        .orElseThrow(
            () -> new IllegalArgumentException("null, a function or blank text cannot be stored"));
  }

  static boolean isSelfLink(long record, Value value) {
    return value.isLink() && value.asLong() == record;
  }

  /** Refuses a product of arguments that would fill the heap before the commit's limit applied. */
  static void checkCount(long writes) {
    if (writes > Limits.COMMIT_CHANGES) {
      throw new DatabaseException(
          DatabaseException.Reason.LIMIT,
          "one call may make at most %,d writes".formatted(Limits.COMMIT_CHANGES));
    }
  }
}
