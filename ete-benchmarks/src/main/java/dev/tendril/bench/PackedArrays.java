package dev.tendril.bench;

import dev.tendril.graph.Direction;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** One direction of a graph in compressed sparse rows: immutable, and as fast as memory allows. */
final class PackedArrays {
  final int[] starts;
  final int[] neighbors;

  private final byte[] keys;
  private final long[] ids;

  /** Null when ids are the numbers themselves. */
  private final @Nullable Long2IntOpenHashMap numbers;

  PackedArrays(Workload graph, Direction direction) {
    int[] owners = direction == Direction.OUT ? graph.sources : graph.targets;
    int[] fars = direction == Direction.OUT ? graph.targets : graph.sources;
    starts = new int[graph.records() + 1];
    for (int owner : owners) {
      starts[owner + 1]++;
    }
    for (int record = 0; record < graph.records(); record++) {
      starts[record + 1] += starts[record];
    }
    neighbors = new int[owners.length];
    keys = new byte[owners.length];
    int[] next = starts.clone();
    for (int link = 0; link < owners.length; link++) {
      keys[next[owners[link]]] = (byte) graph.keys[link];
      neighbors[next[owners[link]]++] = fars[link];
    }
    ids = graph.ids;
    int[] all = IntStream.range(0, ids.length).toArray();
    numbers =
        IntStream.of(all).allMatch(i -> ids[i] == i) ? null : new Long2IntOpenHashMap(ids, all);
  }

  int number(long id) {
    return numbers == null ? (int) id : numbers.get(id);
  }

  int degree(int record) {
    return starts[record + 1] - starts[record];
  }

  long checksum(long id) {
    int record = number(id);
    long sum = 0;
    for (int at = starts[record]; at < starts[record + 1]; at++) {
      long far = numbers == null ? neighbors[at] : ids[neighbors[at]];
      sum += Checksum.of(Workload.KEYS.get(keys[at]), far);
    }
    return sum;
  }
}
