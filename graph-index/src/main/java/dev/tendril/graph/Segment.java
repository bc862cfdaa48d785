package dev.tendril.graph;

import java.util.Arrays;
import java.util.Comparator;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A run of records in an acyclic graph, each the only parent of the next. Only the first has other
 * parents, its <em>priors</em>. Records are appended, and nothing else changes, so a query can walk
 * segments with no lock.
 *
 * <p>The prior with the highest max_cut is the <em>spine</em>. Each segment has one skip down the
 * spine, of a length chosen as in a skew-binary list, so any level is O(log n) skips away. A skip
 * also passes the other priors of the segments on its way, and so has a <em>floor</em>: whatever
 * those priors alone reach has at least that max_cut. A search for something lower loses nothing by
 * it.
 */
final class Segment {
  /** Bounds how far a search by condition can read past its answer. */
  private static final int MAX_RECORDS = 64;

  private static final AtomicLong SERIALS = new AtomicLong();

  /** The max_cut of the first record. Every prior's segment has a lower one. */
  final int minCut;

  /** Tells apart segments of one {@link #minCut}. */
  final long serial = SERIALS.incrementAndGet();

  /** The spine comes first. */
  final Location[] priors;

  /** For each prior, a floor for what it reaches and the spine does not. */
  final int[] floors;

  final @Nullable Location skip;
  final int skipFloor;

  /** Whoever made it, and may append to it. */
  final Object owner;

  private final int sideFloor;

  /** Segments along the spine below this one. */
  private final int depth;

  private volatile long[] records;

  Segment(long first, Location[] parents, Object owner) {
    this.owner = owner;
    records = new long[] {first};
    priors = parents;
    Arrays.sort(priors, Comparator.comparingInt(prior -> -prior.maxCut()));
    floors = new int[priors.length];
    int lowest = Integer.MAX_VALUE;
    for (int side = 1; side < priors.length; side++) {
      floors[side] = floorBeside(priors[side], priors[0]);
      lowest = Math.min(lowest, floors[side]);
    }
    sideFloor = lowest;
    if (priors.length == 0) {
      minCut = 0;
      depth = 0;
      skip = null;
      skipFloor = 0;
      return;
    }
    minCut = priors[0].maxCut() + 1;
    Segment below = priors[0].segment;
    depth = below.depth + 1;
    Segment further = below.skip == null ? null : below.skip.segment;
    boolean doubles =
        further != null
            && further.skip != null
            && below.depth - further.depth == further.depth - further.skip.segment.depth;
    skip = further != null && doubles ? further.skip : priors[0];
    skipFloor =
        further != null && doubles
            ? Math.min(sideFloor, Math.min(below.skipFloor, further.skipFloor))
            : sideFloor;
  }

  long record(int index) {
    return records[index];
  }

  /**
   * Appends a record whose only parent is at {@code index}, if that is the last. One thread at a
   * time.
   */
  boolean tryAppend(int index, long record) {
    long[] old = records;
    if (index != old.length - 1 || old.length == MAX_RECORDS) {
      return false;
    }
    long[] longer = Arrays.copyOf(old, old.length + 1);
    longer[old.length] = record;
    records = longer;
    return true;
  }

  /**
   * Goes down both spines to where they meet. Below that, {@code side} reaches more than {@code
   * spine} does only through the other priors on its own way.
   */
  private static int floorBeside(Location side, Location spine) {
    int floor = Integer.MAX_VALUE;
    Location mine = side;
    Location theirs = spine;
    while (mine.segment != theirs.segment) {
      Segment left = mine.segment;
      Segment right = theirs.segment;
      if (left.skip == null && right.skip == null) {
        return 0;
      }
      boolean level = left.depth == right.depth;
      boolean apart =
          level
              && left.skip != null
              && right.skip != null
              && left.skip.segment != right.skip.segment;
      if (left.depth >= right.depth) {
        boolean skips =
            left.skip != null && (level ? apart : left.skip.segment.depth >= right.depth);
        floor = Math.min(floor, skips ? left.skipFloor : left.sideFloor);
        mine = left.down(skips);
      }
      if (right.depth >= left.depth) {
        theirs =
            right.down(
                right.skip != null && (level ? apart : right.skip.segment.depth >= left.depth));
      }
    }
    return Math.min(floor, Math.min(mine.maxCut(), theirs.maxCut()) + 1);
  }

  private Location down(boolean skips) {
    return skips && skip != null ? skip : priors[0];
  }
}
