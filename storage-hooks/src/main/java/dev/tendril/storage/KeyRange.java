package dev.tendril.storage;

import java.util.Arrays;

/** The row keys in [start, end). */
final class KeyRange {
  final byte[] start;
  final byte[] end;

  /** Every key in the range starts with this many of the same bytes. */
  private final int prefixLength;

  private KeyRange(byte[] start, byte[] end, int prefixLength) {
    this.start = start;
    this.end = end;
    this.prefixLength = prefixLength;
  }

  static KeyRange startingWith(byte[] prefix) {
    return new KeyRange(prefix, Bytes.successor(prefix), prefix.length);
  }

  /** The part of this range at or after {@code key}. */
  KeyRange from(byte[] key) {
    return Arrays.compareUnsigned(key, start) > 0 ? new KeyRange(key, end, prefixLength) : this;
  }

  /** The part of this range before {@code key}. */
  KeyRange before(byte[] key) {
    return Arrays.compareUnsigned(key, end) < 0 ? new KeyRange(start, key, prefixLength) : this;
  }

  boolean isEmpty() {
    return Arrays.compareUnsigned(start, end) >= 0;
  }

  boolean isWithinOneRecord() {
    return prefixLength >= RowFormat.RECORD_PREFIX_BYTES;
  }

  boolean isWholeEnvironment() {
    return prefixLength <= RowFormat.ENVIRONMENT_BYTES;
  }
}
