package dev.tendril.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Queue;
import java.util.Set;
import java.util.function.IntPredicate;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * Searches that start at a record and cost what they visit. Set it up, then ask. For one thread.
 *
 * <pre>{@code
 * new Traversal(snapshot).under(List.of("route")).maxHops(4).path(3, 65).take(1);
 * }</pre>
 */
public final class Traversal {
  private final LinkSource source;
  private Set<String> keys = Set.of();
  private List<Direction> directions = List.of(Direction.OUT);
  private int maxHops = Integer.MAX_VALUE;
  private @Nullable LongPredicate through;
  private @Nullable Weights weights;
  private @Nullable Budget budget;

  /** Follows all outgoing links, counting hops, each search within a default {@link Budget}. */
  public Traversal(LinkSource source) {
    this.source = source;
  }

  /** Only links under these keys. None means all. */
  public Traversal under(Collection<String> wanted) {
    keys = Set.copyOf(wanted);
    return this;
  }

  /** Follows links this way only. */
  public Traversal direction(Direction direction) {
    directions = List.of(direction);
    return this;
  }

  /** Follows links both ways. */
  public Traversal bothDirections() {
    directions = List.of(Direction.OUT, Direction.IN);
    return this;
  }

  /** At most this many links from the start. */
  public Traversal maxHops(int hops) {
    if (hops < 0) {
      throw new IllegalArgumentException("the hops cannot be negative: " + hops);
    }
    maxHops = hops;
    return this;
  }

  /** Passes only through records that meet the filter. A path's two ends need not. */
  public Traversal through(LongPredicate filter) {
    through = filter;
    return this;
  }

  /**
   * Adds up weights in place of hops. A missing or negative one that a search meets is an error.
   */
  public Traversal weighted(Weights byLink) {
    weights = byLink;
    return this;
  }

  /** Ends searches with {@link Budget.Exceeded} once they have used this up between them. */
  public Traversal within(Budget shared) {
    budget = shared;
    return this;
  }

  /** One best path. */
  public Paths path(long from, long to) {
    return paths(from, to, false);
  }

  /** All best paths. Paths that differ only in the keys of their links count once. */
  public Paths allPaths(long from, long to) {
    return paths(from, to, true);
  }

  /**
   * The start and everything that it reaches, nearest first, each with its hops or its least cost.
   */
  public Scores reach(long start) {
    return reach(graph(), start);
  }

  /** The records that {@link #reach} gives, with every link among them under the keys. */
  public Subgraph subgraph(long start) {
    Graph graph = graph();
    Scores reached = reach(graph, start);
    long[] records = new long[reached.size()];
    Arrays.setAll(records, reached::record);
    Arrays.sort(records);
    List<Subgraph.Link> links = new ArrayList<>();
    for (long record : records) {
      graph.forEachLink(
          record,
          Direction.OUT,
          (key, target) -> {
            if (Arrays.binarySearch(records, target) >= 0) {
              graph.budget.reserve(2L * Footprint.SMALL_OBJECT);
              links.add(new Subgraph.Link(record, key, target));
            }
          });
    }
    return new Subgraph(LongArrayList.wrap(records), links);
  }

  private Paths paths(long from, long to, boolean all) {
    Graph graph = graph();
    if (from == to) {
      Queue<long[]> only = new ArrayDeque<>(List.of(new long[] {from}));
      return new Paths(OptionalDouble.of(0), graph.budget, only::poll);
    }
    int first = graph.node(from);
    int last = graph.node(to);
    if (first == Graph.NO_NODE || last == Graph.NO_NODE) {
      return Paths.none(graph.budget);
    }
    return weights == null
        ? new HopSearch(graph, first, last, directions, passable(graph), all).run(maxHops)
        : new CostSearch(graph, first, directions, passable(graph), weights, maxHops)
            .pathsTo(last, all);
  }

  private Scores reach(Graph graph, long start) {
    int first = graph.node(start);
    if (first == Graph.NO_NODE) {
      return new Scores(new long[] {start}, new double[1]);
    }
    return weights == null
        ? breadthFirst(graph, first)
        : new CostSearch(graph, first, directions, passable(graph), weights, maxHops).costsToAll();
  }

  private Scores breadthFirst(Graph graph, int first) {
    Visited visited = new Visited(graph);
    visited.add(first);
    Neighbors neighbors = new Neighbors(graph.budget);
    IntArrayList levelEnds = IntArrayList.of(1);
    int next = 0;
    while (next < visited.size && levelEnds.size() <= maxHops) {
      for (int levelEnd = visited.size; next < levelEnd; ) {
        int end = Math.min(levelEnd, next + Neighbors.BATCH);
        if (through == null || next == 0) {
          graph.expand(visited.nodes, next, end, directions, neighbors);
        } else {
          int[] passed = Arrays.stream(visited.nodes, next, end).filter(passable(graph)).toArray();
          graph.expand(passed, 0, passed.length, directions, neighbors);
        }
        visited.addAll(neighbors.nodes, neighbors.size);
        next = end;
      }
      levelEnds.add(visited.size);
    }
    graph.budget.reserve((long) visited.size * (Long.BYTES + Double.BYTES));
    long[] records = new long[visited.size];
    double[] depths = new double[visited.size];
    Arrays.setAll(records, index -> graph.record(visited.nodes[index]));
    for (int depth = 1; depth < levelEnds.size(); depth++) {
      Arrays.fill(depths, levelEnds.getInt(depth - 1), levelEnds.getInt(depth), depth);
    }
    return new Scores(records, depths);
  }

  private IntPredicate passable(Graph graph) {
    LongPredicate filter = through;
    if (filter == null) {
      return node -> true;
    }
    return node -> {
      // A filter reads the record, which costs many links' worth.
      graph.budget.step(32);
      return filter.test(graph.record(node));
    };
  }

  private Graph graph() {
    return Graph.of(source, keys, budget == null ? new Budget() : budget);
  }
}
