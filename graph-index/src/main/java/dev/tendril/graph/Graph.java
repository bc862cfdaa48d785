package dev.tendril.graph;

import java.util.List;
import java.util.Set;
import java.util.function.ObjLongConsumer;

/**
 * The view that searches and analyses are written over: the links under some keys, between records
 * numbered by small ints. For one query on one thread.
 */
abstract sealed class Graph permits SnapshotGraph, InternedGraph {
  static final int NO_NODE = -1;

  final Budget budget;

  private final LinkSource source;
  private final List<Page> pages;

  Graph(LinkSource source, Set<String> keys, Budget budget) {
    this.source = source;
    this.budget = budget;
    pages =
        keys.isEmpty()
            ? List.of(Page.ALL)
            : keys.stream().sorted(Links.KEY_ORDER).map(Page.ALL::withKey).toList();
  }

  /** No keys means all. */
  static Graph of(LinkSource source, Set<String> keys, Budget budget) {
    return source instanceof GraphSnapshot snapshot
        ? new SnapshotGraph(snapshot, keys, budget)
        : new InternedGraph(source, keys, budget);
  }

  /** The record's number, or perhaps {@link #NO_NODE} if it has no links. */
  abstract int node(long record);

  abstract long record(int node);

  /** Every node is below this, or 0 if that is not known. */
  abstract int bound();

  /** Roughly what it costs to expand up to {@link Neighbors#BATCH} nodes. */
  abstract long cost(int[] nodes, int from, int to, List<Direction> directions);

  /**
   * Puts the neighbors of up to {@link Neighbors#BATCH} nodes in {@code out}, once for each link.
   */
  abstract void expand(int[] nodes, int from, int to, List<Direction> directions, Neighbors out);

  /** Slower than {@link #expand}, but with the keys. */
  final void forEachLink(long record, Direction direction, ObjLongConsumer<String> action) {
    for (Page page : pages) {
      Links links = source.links(record, direction, page);
      budget.step(1L + links.count());
      links.forEachLink(action);
    }
  }
}
