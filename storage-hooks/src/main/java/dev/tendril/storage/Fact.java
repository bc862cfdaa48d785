package dev.tendril.storage;

import dev.tendril.graph.Links;
import java.util.Comparator;
import java.util.Map;

/**
 * One value in one field, with the time it was added. Only links have properties.
 *
 * @param ordinal orders the facts that one commit added
 */
record Fact(
    long record, String key, Value value, Map<String, Value> properties, long added, int ordinal) {
  /** The {@code added} of a fact that is not committed yet. */
  static final long STAGED = Long.MAX_VALUE;

  /** The order in which a record is read: by key, then oldest first. */
  static final Comparator<Fact> READING_ORDER =
      Comparator.comparing(Fact::key, Links.KEY_ORDER)
          .thenComparingLong(Fact::added)
          .thenComparingInt(Fact::ordinal);

  private static final int FIXED_BYTES = 48;

  Fact addedAt(long time) {
    return new Fact(record, key, value, properties, time, ordinal);
  }

  /** Whether this is the same value of the same field, whatever its type and properties. */
  boolean is(String otherKey, Value otherValue) {
    return key.equals(otherKey) && value.equals(otherValue);
  }

  /** Whether a reader could not tell the two apart, leaving time aside. */
  boolean readsAs(Fact other) {
    if (!value.isExactly(other.value) || properties.size() != other.properties.size()) {
      return false;
    }
    for (Map.Entry<String, Value> property : properties.entrySet()) {
      Value theirs = other.properties.get(property.getKey());
      if (theirs == null || !theirs.isExactly(property.getValue())) {
        return false;
      }
    }
    return true;
  }

  long roughBytes() {
    long bytes = FIXED_BYTES + (long) key.length() + value.spelling().length();
    for (Map.Entry<String, Value> property : properties.entrySet()) {
      bytes += FIXED_BYTES + property.getKey().length() + property.getValue().spelling().length();
    }
    return bytes;
  }
}
