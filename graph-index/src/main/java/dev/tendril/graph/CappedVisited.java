package dev.tendril.graph;

import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.PriorityQueue;

/**
 * The highest point at which a search has entered each of some segments, in fixed memory. When it
 * is full it forgets the segment with the highest max_cut, which a search that goes down has left
 * behind. Forgetting can only make the frontier longer, never the answer wrong.
 */
final class CappedVisited {
  private final int capacity;
  private final IdentityHashMap<Segment, Location> entryPoints;
  private final PriorityQueue<Segment> highestFirst;

  CappedVisited(int capacity) {
    this.capacity = capacity;
    entryPoints = new IdentityHashMap<>(capacity);
    highestFirst =
        new PriorityQueue<>(capacity, Comparator.comparingInt(segment -> -segment.minCut));
  }

  /** Notes an entry point. Answers false if one as high in that segment is remembered. */
  boolean enter(Location location) {
    Location known = entryPoints.get(location.segment);
    if (known != null && known.index >= location.index) {
      return false;
    }
    if (known == null) {
      if (highestFirst.size() == capacity) {
        entryPoints.remove(highestFirst.remove());
      }
      highestFirst.add(location.segment);
    }
    entryPoints.put(location.segment, location);
    return true;
  }

  void clear() {
    if (!highestFirst.isEmpty()) {
      entryPoints.clear();
      highestFirst.clear();
    }
  }
}
