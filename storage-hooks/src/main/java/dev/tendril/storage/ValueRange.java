package dev.tendril.storage;

import java.util.NavigableMap;
import org.jspecify.annotations.Nullable;

/** The values between two bounds, by {@link Value#compareIgnoringCase}. Immutable. */
public final class ValueRange {
  /** Every value. */
  public static final ValueRange ALL = new ValueRange(null, true, null, true);

  /** Every link. */
  public static final ValueRange LINKS = new ValueRange(Value.link(0), true, Value.link(-1), true);

  private final @Nullable Value lower;
  private final boolean withLower;
  private final @Nullable Value upper;
  private final boolean withUpper;

  private ValueRange(
      @Nullable Value lower, boolean withLower, @Nullable Value upper, boolean withUpper) {
    this.lower = lower;
    this.withLower = withLower;
    this.upper = upper;
    this.withUpper = withUpper;
  }

  /** The value, and text that differs from it only in case. */
  public static ValueRange only(Value value) {
    return new ValueRange(value, true, value, true);
  }

  /** This range with another lower bound. */
  public ValueRange from(Value bound, boolean inclusive) {
    return new ValueRange(bound, inclusive, upper, withUpper);
  }

  /** This range with another upper bound. */
  public ValueRange to(Value bound, boolean inclusive) {
    return new ValueRange(lower, withLower, bound, inclusive);
  }

  /** Whether the value is in the range. */
  public boolean contains(Value value) {
    return (lower == null || value.compareIgnoringCase(lower) >= (withLower ? 0 : 1))
        && (upper == null || value.compareIgnoringCase(upper) <= (withUpper ? 0 : -1));
  }

  /** The part of a map, ordered by {@link Value#compareIgnoringCase}, that starts in this range. */
  <V> NavigableMap<Value, V> tailOf(NavigableMap<Value, V> map) {
    return lower == null ? map : map.tailMap(lower, withLower);
  }

  /** The value that the range holds alone, with its ties, if it is such a range. */
  @Nullable Value point() {
    return lower != null && lower.equals(upper) && contains(lower) ? lower : null;
  }

  boolean mayHoldLinks() {
    return (lower == null || lower.rank() <= ValueFormat.LINK_RANK)
        && (upper == null || upper.rank() >= ValueFormat.LINK_RANK);
  }

  boolean holdsOnlyLinks() {
    return lower != null && lower.isLink() && upper != null && upper.isLink();
  }

  /** The one link in the range, if it has no more. */
  @Nullable Value soleLink() {
    return lower != null && lower.isLink() ? point() : null;
  }

  /** The rows of the {@code values} family that can hold the range. They may hold more. */
  KeyRange rows(RowFormat format, String key) {
    KeyRange rows = KeyRange.startingWith(format.prefix(key).toArray());
    if (lower != null) {
      rows = rows.from(ValueFormat.putSortPrefix(format.prefix(key), lower).toArray());
    }
    if (upper != null) {
      byte[] last = ValueFormat.putSortPrefix(format.prefix(key), upper).toArray();
      rows = rows.before(Bytes.successor(last));
    }
    return rows;
  }
}
