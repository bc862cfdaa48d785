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

  /** An ancestor down the spine that is at least so high, in the lowest segment that has one. */
  Location onSpineAt(int cut) {
    Location at = this;
    while (at.segment.minCut > cut) {
      Location skip = at.segment.skip;
      at = skip != null && skip.maxCut() >= cut ? skip : at.segment.priors[0];
    }
    return at;
  }
}
