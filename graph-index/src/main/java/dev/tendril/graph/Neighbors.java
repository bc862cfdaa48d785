package dev.tendril.graph;

import java.util.Arrays;

/**
 * The neighbors of a batch of nodes, end to end. Expanding a batch at a time lets the cache misses
 * of its lists overlap.
 */
final class Neighbors {
  static final int BATCH = 64;

  /** Those of the batch's node {@code i} end at {@code ends[i]}. */
  final int[] ends = new int[BATCH];

  int[] nodes = new int[256];
  int size;

  private final Budget budget;

  Neighbors(Budget budget) {
    this.budget = budget;
  }

  void makeRoom(int more) {
    if (size + more > nodes.length) {
      int length = Math.max(size + more, nodes.length + nodes.length / 2);
      budget.reserve((long) Integer.BYTES * (length - nodes.length));
      nodes = Arrays.copyOf(nodes, length);
    }
  }

  void add(int node) {
    makeRoom(1);
    nodes[size++] = node;
  }
}
