package dev.tendril.graph;

import it.unimi.dsi.fastutil.longs.LongArrays;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Whether new links close a cycle in a graph that had none. */
@Internal
public final class Cycles {
  private static final int RECORDS_NAMED = 20;
  private static final long FIRST_ALLOWANCE = 16;

  /** Ends a try that has used up its allowance. */
  private static final class Spent extends RuntimeException {
    private static final long serialVersionUID = 1;

    Spent() {
      super(null, null, false, false);
    }
  }

  private Cycles() {}

  /**
   * A cycle through one of the new links, which {@code graph} already has under {@code key}.
   *
   * <p>It would lie both below their targets and above their sources, so the two are searched in
   * turn under a growing allowance, and the cost is that of the smaller. Extending a chain at
   * either end is therefore O(1).
   */
  public static Optional<long[]> closedBy(
      LinkSource graph, String key, long[] sources, long[] targets) {
    for (long allowance = FIRST_ALLOWANCE + 4L * sources.length; ; allowance *= 4) {
      for (Direction direction : new Direction[] {Direction.IN, Direction.OUT}) {
        long[] cycle =
            search(graph, key, direction, direction == Direction.IN ? sources : targets, allowance);
        if (cycle != null) {
          return Optional.of(direction == Direction.IN ? LongArrays.reverse(cycle) : cycle)
              .filter(found -> found.length > 0);
        }
      }
    }
  }

  /** A cycle among what the starts reach, by their outgoing links alone. */
  public static Optional<long[]> reachedFrom(LinkSource graph, String key, long[] starts) {
    return Optional.ofNullable(search(graph, key, Direction.OUT, starts, Long.MAX_VALUE))
        .filter(found -> found.length > 0);
  }

  /** Such as "1 -> 2 -> 1 is a cycle", shortened if it is long. */
  public static String describe(long[] cycle) {
    String start =
        Arrays.stream(cycle)
            .limit(RECORDS_NAMED)
            .mapToObj(Long::toString)
            .collect(Collectors.joining(" -> "));
    return cycle.length <= RECORDS_NAMED
        ? start + " is a cycle"
        : "%s -> ... -> %s is a cycle of %,d links"
            .formatted(start, cycle[cycle.length - 1], cycle.length - 1);
  }

  /** A cycle, no records if there is none, or null if the allowance ran out. */
  private static long @Nullable [] search(
      LinkSource graph, String key, Direction direction, long[] starts, long allowance) {
    LongSet done = new LongOpenHashSet();
    Page underKey = Page.ALL.withKey(key);
    long[] left = {allowance};
    DepthFirst search =
        new DepthFirst(
            record -> {
              Links links =
                  graph.links(
                      record,
                      direction,
                      underKey.withLimit((int) Math.min(Integer.MAX_VALUE, left[0])));
              left[0] -= 1L + links.count();
              if (left[0] < 0) {
                throw new Spent();
              }
              return links;
            },
            done::contains,
            (record, neighbors) -> done.add(record));
    try {
      for (long start : starts) {
        long[] cycle = search.run(start);
        if (cycle != null) {
          return cycle;
        }
      }
      return new long[0];
    } catch (Spent e) {
      return null;
    }
  }
}
