package dev.tendril.query;

import dev.tendril.storage.DatabaseException;
import dev.tendril.storage.Value;

/** Counts a reply as it is built, so that one call cannot fill the heap. */
final class ReplyBudget {
  static final int MAX_ENTRIES = (int) Math.min(16_000_000, Runtime.getRuntime().maxMemory() / 256);
  static final long MAX_TEXT = Math.min(512L << 20, Runtime.getRuntime().maxMemory() / 8);

  private long entries;
  private long text;

  void spend(int more) {
    entries += more;
    if (entries > MAX_ENTRIES || text > MAX_TEXT) {
      throw new DatabaseException(
          DatabaseException.Reason.LIMIT,
          "a reply may hold %,d links or values and %,d characters; ask for less at a time"
              .formatted(MAX_ENTRIES, MAX_TEXT));
    }
  }

  Value spend(Value value) {
    text += value.isText() ? value.asText().length() : 0;
    spend(1);
    return value;
  }
}
