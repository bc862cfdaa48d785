package dev.tendril.graph;

import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.util.List;
import java.util.Set;

/** Any {@link LinkSource} as a {@link Graph}: records are numbered as they are met. */
final class InternedGraph extends Graph {
  private static final int BYTES_PER_NODE = 48;

  private final Long2IntOpenHashMap nodes = new Long2IntOpenHashMap();
  private final LongArrayList records = new LongArrayList();

  InternedGraph(LinkSource source, Set<String> keys, Budget budget) {
    super(source, keys, budget);
  }

  @Override
  int node(long record) {
    int node = nodes.getOrDefault(record, NO_NODE);
    if (node == NO_NODE) {
      budget.reserve(BYTES_PER_NODE);
      node = records.size();
      nodes.put(record, node);
      records.add(record);
    }
    return node;
  }

  @Override
  long record(int node) {
    return records.getLong(node);
  }

  @Override
  int bound() {
    return 0;
  }

  @Override
  long cost(int[] nodes, int from, int to, List<Direction> directions) {
    return (long) to - from;
  }

  @Override
  void expand(int[] batch, int from, int to, List<Direction> directions, Neighbors out) {
    out.size = 0;
    for (int i = from; i < to; i++) {
      for (Direction direction : directions) {
        forEachLink(record(batch[i]), direction, (key, far) -> out.add(node(far)));
      }
      out.ends[i - from] = out.size;
    }
  }
}
