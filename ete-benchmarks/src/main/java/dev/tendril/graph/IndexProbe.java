package dev.tendril.graph;

import java.util.Arrays;

/** The benchmarks' look inside the index. It lives in this package so that none need be public. */
public final class IndexProbe {
  private IndexProbe() {}

  /** The mean number of ints, headers included, in these records' local incoming lists. */
  public static double meanEntries(GraphIndex index, long[] records) {
    long sequence = index.versions.current().sequence;
    return Arrays.stream(records)
        .mapToInt(id -> EdgeLists.local(index.reader.list(id, Direction.IN, sequence)).length)
        .average()
        .orElseThrow();
  }
}
