package dev.tendril.graph;

import it.unimi.dsi.fastutil.ints.IntOpenHashSet;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Distinct nodes in the order that they were added, which is also a search's queue. It hashes them
 * while they are few, so that a short search never pays for a bit set the size of the graph.
 */
final class Visited {
  /** Past one node in this many, the bit set is the smaller and the faster. */
  private static final int DENSE_SHARE = 512;

  private static final int BYTES_PER_HASHED = 12;

  int[] nodes = new int[16];
  int size;

  private final Graph graph;
  private final IntOpenHashSet hashed = new IntOpenHashSet();
  private long @Nullable [] bits;

  Visited(Graph graph) {
    this.graph = graph;
  }

  void add(int node) {
    addAll(new int[] {node}, 1);
  }

  /** Adds those of the first {@code count} that are new. */
  void addAll(int[] more, int count) {
    if (size + count > nodes.length) {
      int length = Math.max(size + count, 2 * nodes.length);
      graph.budget.reserve((long) Integer.BYTES * (length - nodes.length));
      nodes = Arrays.copyOf(nodes, length);
    }
    if (bits == null && graph.bound() > 0 && size + count > graph.bound() / DENSE_SHARE) {
      graph.budget.reserve(graph.bound() / Byte.SIZE);
      long[] dense = new long[(graph.bound() >>> 6) + 1];
      hashed.forEach(node -> dense[node >>> 6] |= 1L << node);
      bits = dense;
    }
    if (bits != null) {
      addDense(bits, more, count);
      return;
    }
    for (int i = 0; i < count; i++) {
      if (hashed.add(more[i])) {
        graph.budget.reserve(BYTES_PER_HASHED);
        nodes[size++] = more[i];
      }
    }
  }

  /** Writes every node and keeps only the new, since a branch here would be a coin toss. */
  private void addDense(long[] dense, int[] more, int count) {
    int[] queue = nodes;
    int end = size;
    for (int i = 0; i < count; i++) {
      int node = more[i];
      long word = dense[node >>> 6];
      dense[node >>> 6] = word | 1L << node;
      queue[end] = node;
      end += (int) (~word >>> node) & 1;
    }
    size = end;
  }
}
