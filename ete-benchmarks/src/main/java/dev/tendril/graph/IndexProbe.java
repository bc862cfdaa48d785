package dev.tendril.graph;

import java.util.Arrays;
import java.util.List;
import java.util.Set;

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

  /**
   * A plain breadth-first search with the index's own parts, which stops when it meets {@code to}.
   */
  public static boolean reaches(GraphSnapshot snapshot, long from, long to) {
    Graph graph = Graph.of(snapshot, Set.of(), new Budget());
    int sought = graph.node(to);
    Visited visited = new Visited(graph);
    visited.add(graph.node(from));
    Neighbors neighbors = new Neighbors(graph.budget);
    List<Direction> out = List.of(Direction.OUT);
    int next = 0;
    while (next < visited.size) {
      int end = Math.min(visited.size, next + Neighbors.BATCH);
      graph.expand(visited.nodes, next, end, out, neighbors);
      for (; next < end; next++) {
        if (visited.nodes[next] == sought) {
          return true;
        }
      }
      visited.addAll(neighbors.nodes, neighbors.size);
    }
    return false;
  }

  /** A set of the buffers that one thread's ancestry queries reuse. */
  public static Object ancestryBuffers() {
    return new Frontier(Ancestry.VISITED_CAPACITY);
  }
}
