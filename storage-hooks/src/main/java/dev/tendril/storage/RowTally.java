package dev.tendril.storage;

import com.google.common.hash.Hashing;
import java.util.Arrays;

/**
 * Compares the rows that should exist with those that do, in any order and in constant space. Each
 * row's 64-bit hash goes into one of many sums, and a sum that does not come back to zero points to
 * the few rows that are worth looking up.
 */
final class RowTally {
  private final long[] sums = new long[1 << Character.SIZE];

  static long hash(Family family, byte[] row, byte[] payload) {
    return Hashing.murmur3_128()
        .newHasher()
        .putUnencodedChars(family.storedName)
        .putInt(row.length)
        .putBytes(row)
        .putBytes(payload)
        .hash()
        .asLong();
  }

  void expect(long hash) {
    sums[(char) hash] += hash;
  }

  void meet(long hash) {
    sums[(char) hash] -= hash;
  }

  boolean isBalanced() {
    return Arrays.stream(sums).allMatch(sum -> sum == 0);
  }

  boolean doubts(long hash) {
    return sums[(char) hash] != 0;
  }
}
