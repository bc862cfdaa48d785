package dev.tendril.graph;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Picks some of a record's links. Links are ordered by key ({@link Links#KEY_ORDER}), then by the
 * id at the far end, so paging with {@link #after} never skips or repeats a link that stays.
 *
 * <p>Immutable: start from {@link #ALL} and narrow it.
 */
public final class Page {
  /** Every link. */
  public static final Page ALL = new Page(null, null, 0, Integer.MAX_VALUE);

  private final @Nullable String key;
  private final @Nullable String afterKey;
  private final long afterRecord;
  private final int limit;

  private Page(@Nullable String key, @Nullable String afterKey, long afterRecord, int limit) {
    this.key = key;
    this.afterKey = afterKey;
    this.afterRecord = afterRecord;
    this.limit = limit;
  }

  /** Keeps only links under {@code key}. */
  public Page withKey(String key) {
    return new Page(Objects.requireNonNull(key), afterKey, afterRecord, limit);
  }

  /** Keeps only links that come after the given one, which need not exist. */
  public Page after(String key, long record) {
    return new Page(this.key, Objects.requireNonNull(key), record, limit);
  }

  /** Keeps only the first {@code limit} links. */
  public Page withLimit(int limit) {
    if (limit < 0) {
      throw new IllegalArgumentException("a limit cannot be negative: " + limit);
    }
    return new Page(key, afterKey, afterRecord, limit);
  }

  /** The one key wanted, or null for all. */
  public @Nullable String key() {
    return key;
  }

  /** The key of the link to start after, or null to start at the beginning. */
  public @Nullable String afterKey() {
    return afterKey;
  }

  /** The far end of the link to start after. Meaningless without {@link #afterKey}. */
  public long afterRecord() {
    return afterRecord;
  }

  /** The most links wanted. */
  public int limit() {
    return limit;
  }

  /** Whether the link passes this page's key and starting point. The limit plays no part. */
  @Internal
  public boolean admits(String linkKey, long record) {
    if (key != null && !key.equals(linkKey)) {
      return false;
    }
    if (afterKey == null) {
      return true;
    }
    int order = Links.KEY_ORDER.compare(linkKey, afterKey);
    return order > 0 || (order == 0 && record > afterRecord);
  }

  /** The least id admitted under a key that admits any. */
  long firstRecordUnder(String linkKey) {
    return linkKey.equals(afterKey) ? afterRecord + 1 : Long.MIN_VALUE;
  }
}
