package dev.tendril.graph;

/** Object sizes on a 64-bit JVM with compressed references, for the index's memory estimate. */
final class Footprint {
  static final int REFERENCE = 4;
  static final int SMALL_OBJECT = 24;
  static final int MAP_ENTRY = 56;

  private static final int ARRAY_HEADER = 16;

  private Footprint() {}

  static long ofArray(int length, int elementBytes) {
    return (ARRAY_HEADER + (long) length * elementBytes + 7) & ~7L;
  }
}
