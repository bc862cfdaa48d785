package dev.tendril.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;

/** The components of a graph, largest first, and by their least id on a tie. Immutable. */
public final class Components {
  private final long[] records;
  private final int[] starts;

  /** {@code leaders} gives each node one node that stands for its component. */
  private Components(PackedGraph graph, int[] leaders) {
    int[] sizes = graph.newInts();
    IntArrayList order = new IntArrayList();
    for (int node : graph.members) {
      if (sizes[leaders[node]]++ == 0) {
        order.add(leaders[node]);
      }
    }
    IntArrays.mergeSort(
        order.elements(), 0, order.size(), (a, b) -> Integer.compare(sizes[b], sizes[a]));
    starts = new int[order.size() + 1];
    int[] next = graph.newInts();
    for (int index = 0; index < order.size(); index++) {
      next[order.getInt(index)] = starts[index];
      starts[index + 1] = starts[index] + sizes[order.getInt(index)];
    }
    int[] grouped = new int[graph.members.length];
    for (int node : graph.members) {
      grouped[next[leaders[node]]++] = node;
    }
    records = graph.records(grouped);
  }

  /** By union and find, with path halving. */
  static Components weak(PackedGraph graph) {
    int[] leaders = graph.newInts();
    Arrays.setAll(leaders, node -> node);
    for (int node : graph.members) {
      graph.graph.budget.step(1L + graph.outDegree(node));
      for (int link = graph.starts[node]; link < graph.starts[node + 1]; link++) {
        int one = leaderOf(node, leaders);
        int other = leaderOf(graph.targets[link], leaders);
        leaders[Math.max(one, other)] = Math.min(one, other);
      }
    }
    for (int node : graph.members) {
      leaders[node] = leaderOf(node, leaders);
    }
    return new Components(graph, leaders);
  }

  /** By Tarjan's algorithm, on a stack of its own. */
  static Components strong(PackedGraph graph) {
    int[] leaders = graph.newInts();
    int[] entered = graph.newInts();
    int[] lowest = graph.newInts();
    int[] nextLink = graph.newInts();
    IntArrayList path = IntArrayList.wrap(graph.newInts(), 0);
    IntArrayList unassigned = IntArrayList.wrap(graph.newInts(), 0);
    int clock = 0;
    for (int root : graph.members) {
      if (entered[root] == 0) {
        path.add(root);
      }
      while (!path.isEmpty()) {
        int node = path.topInt();
        graph.graph.budget.step(1);
        if (entered[node] == 0) {
          entered[node] = ++clock;
          lowest[node] = clock;
          nextLink[node] = graph.starts[node];
          unassigned.add(node);
        }
        if (nextLink[node] == graph.starts[node + 1]) {
          path.popInt();
          for (int member = -1; member != node && lowest[node] == entered[node]; ) {
            member = unassigned.popInt();
            leaders[member] = node;
            // A finished component must not draw others down to it.
            lowest[member] = Integer.MAX_VALUE;
          }
        } else if (entered[graph.targets[nextLink[node]]] == 0) {
          path.add(graph.targets[nextLink[node]]);
        } else {
          lowest[node] = Math.min(lowest[node], lowest[graph.targets[nextLink[node]++]]);
        }
      }
    }
    return new Components(graph, leaders);
  }

  /** The number of components. */
  public int count() {
    return starts.length - 1;
  }

  /** The number of records in the component at {@code index}. */
  public int size(int index) {
    return starts[index + 1] - starts[index];
  }

  /** The records of the component at {@code index}, ascending. */
  public long[] records(int index) {
    return Arrays.copyOfRange(records, starts[index], starts[index + 1]);
  }

  private static int leaderOf(int start, int[] leaders) {
    int node = start;
    while (leaders[node] != node) {
      leaders[node] = leaders[leaders[node]];
      node = leaders[node];
    }
    return node;
  }
}
