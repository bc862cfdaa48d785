package dev.tendril.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.Collection;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;

/**
 * Questions about a whole graph: the links under some keys, and the records that have such a link.
 * Each costs time in the number of those, and none recurses. Ask while the snapshot is open.
 */
public final class Analysis {

  private final PackedGraph packed;
  private final Budget budget;

  /** Copies the links under {@code keys}, or under all if there are none, at 4 bytes each. */
  public Analysis(GraphSnapshot snapshot, Collection<String> keys, Budget budget) {
    this.budget = budget;
    Set<String> wanted = Set.copyOf(keys);
    long links =
        wanted.isEmpty()
            ? snapshot.linkCount()
            : wanted.stream().mapToLong(key -> snapshot.cardinality(key).links()).sum();
    packed =
        new PackedGraph(
            new SnapshotGraph(snapshot, wanted, budget), Math.toIntExact(Math.max(0, links)));
  }

  /** The number of links. */
  public long linkCount() {
    return packed.starts[packed.bound()];
  }

  /** Each record's number of links in these directions, by ascending id. */
  public Scores degrees(Collection<Direction> directions) {
    int out = directions.contains(Direction.OUT) ? 1 : 0;
    int in = directions.contains(Direction.IN) ? 1 : 0;
    return scores(node -> (double) (out * packed.outDegree(node) + in * packed.inDegrees[node]));
  }

  /** The groups of records that links join, whichever way they point. */
  public Components weakComponents() {
    return Components.weak(packed);
  }

  /** The groups of records that all reach each other. */
  public Components strongComponents() {
    return Components.strong(packed);
  }

  /**
   * Each record's PageRank, by ascending id. Ranks start equal and sum to 1, and that of a record
   * with no outgoing link is spread over all. It stops early once they change by less than 1e-12 in
   * all.
   */
  public Scores pageRank(double damping, int maxIterations) {
    if (!(damping >= 0 && damping <= 1)) {
      throw new IllegalArgumentException("the damping is from 0 to 1, not " + damping);
    }
    if (maxIterations < 0) {
      throw new IllegalArgumentException("the iterations cannot be negative");
    }
    double[] ranks = new PageRank(packed).run(damping, maxIterations);
    return scores(node -> ranks[node]);
  }

  /**
   * The records, each before all that it links to.
   *
   * @throws IllegalArgumentException naming a cycle, if there is one
   */
  public long[] topologicalOrder() {
    int[] order = order();
    if (order.length < packed.members.length) {
      throw new IllegalArgumentException(
          "there is no such order, since " + Cycles.describe(cycle().orElseThrow()));
    }
    return packed.records(order);
  }

  /** Some cycle, as its records from one round to that one again. */
  public Optional<long[]> cycle() {
    boolean[] ordered = new boolean[packed.bound()];
    for (int node : order()) {
      ordered[node] = true;
    }
    // Each record left over has a link from another that is, so going back must come round.
    int[] previous = packed.newInts();
    int start = Graph.NO_NODE;
    for (int node : packed.members) {
      for (int link = packed.starts[node];
          link < packed.starts[node + 1] && !ordered[node];
          link++) {
        previous[packed.targets[link]] = node;
        start = node;
      }
    }
    if (start == Graph.NO_NODE) {
      return Optional.empty();
    }
    for (; !ordered[start]; start = previous[start]) {
      ordered[start] = true;
    }
    IntArrayList cycle = IntArrayList.of(start);
    do {
      cycle.add(previous[cycle.topInt()]);
    } while (cycle.topInt() != start);
    return Optional.of(packed.records(IntArrays.reverse(cycle.toIntArray())));
  }

  /** Kahn's algorithm. Leaves out the records on or after a cycle. */
  private int[] order() {
    int[] waiting = packed.newInts();
    int[] order = packed.newInts();
    int size = 0;
    for (int node : packed.members) {
      waiting[node] = packed.inDegrees[node];
      if (waiting[node] == 0) {
        order[size++] = node;
      }
    }
    for (int next = 0; next < size; next++) {
      budget.step(1L + packed.outDegree(order[next]));
      for (int link = packed.starts[order[next]]; link < packed.starts[order[next] + 1]; link++) {
        if (--waiting[packed.targets[link]] == 0) {
          order[size++] = packed.targets[link];
        }
      }
    }
    return Arrays.copyOf(order, size);
  }

  private Scores scores(IntToDoubleFunction value) {
    budget.reserve((long) Double.BYTES * packed.members.length);
    return new Scores(
        packed.records(packed.members), Arrays.stream(packed.members).mapToDouble(value).toArray());
  }
}
