package dev.tendril.graph;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A snapshot's links in two flat arrays, for the algorithms that go over all of them again and
 * again.
 */
final class PackedGraph {
  final Graph graph;

  /** The targets of node n are those from {@code starts[n]} to {@code starts[n + 1]}. */
  final int[] starts;

  final int[] targets;
  final int[] inDegrees;

  /** The nodes at either end of a link, by ascending id. */
  final int[] members;

  PackedGraph(SnapshotGraph graph, int mostLinks) {
    this.graph = graph;
    int bound = graph.bound();
    graph.budget.reserve((long) Integer.BYTES * (3L * bound + mostLinks));
    starts = new int[bound + 1];
    int[] all = new int[mostLinks];
    int[] batch = new int[Neighbors.BATCH];
    Neighbors neighbors = new Neighbors(graph.budget);
    for (int first = 0; first < bound; first += batch.length) {
      int count = Math.min(batch.length, bound - first);
      for (int i = 0; i < count; i++) {
        batch[i] = first + i;
      }
      graph.expand(batch, 0, count, List.of(Direction.OUT), neighbors);
      if (starts[first] + neighbors.size > all.length) {
        graph.budget.reserve((long) Integer.BYTES * (all.length + neighbors.size));
        all = IntArrays.grow(all, starts[first] + neighbors.size);
      }
      System.arraycopy(neighbors.nodes, 0, all, starts[first], neighbors.size);
      for (int i = 0; i < count; i++) {
        starts[first + i + 1] = starts[first] + neighbors.ends[i];
      }
    }
    targets = all;
    inDegrees = new int[bound];
    for (int link = 0; link < starts[bound]; link++) {
      inDegrees[targets[link]]++;
    }
    members =
        IntStream.range(0, bound).filter(node -> outDegree(node) + inDegrees[node] > 0).toArray();
    IntArrays.mergeSort(members, (a, b) -> Long.compare(graph.record(a), graph.record(b)));
  }

  int bound() {
    return inDegrees.length;
  }

  int outDegree(int node) {
    return starts[node + 1] - starts[node];
  }

  /** An array with a place for each node, charged to the budget. */
  int[] newInts() {
    graph.budget.reserve((long) Integer.BYTES * bound());
    return new int[bound()];
  }

  double[] newDoubles() {
    graph.budget.reserve((long) Double.BYTES * bound());
    return new double[bound()];
  }

  long[] records(int[] nodes) {
    graph.budget.reserve((long) Long.BYTES * nodes.length);
    return Arrays.stream(nodes).mapToLong(graph::record).toArray();
  }
}
