package dev.tendril.graph;

/**
 * A record's place in a {@link Segment}. It has held since a time, and so have all its ancestors'.
 */
final class Location {
  final Segment segment;
  final int index;
  final long since;

  Location(Segment segment, int index, long since) {
    this.segment = segment;
    this.index = index;
    this.since = since;
  }

  /** The longest distance from the record to a root. */
  int maxCut() {
    return segment.minCut + index;
  }
}
