package dev.tendril.bench;

import dev.tendril.graph.Direction;
import it.unimi.dsi.fastutil.longs.Long2IntOpenHashMap;
import java.util.Arrays;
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

  /** A textbook breadth-first search, with a bit set for the records seen. */
  long sumOfDepths(long start) {
    long[] seen = new long[ids.length / 64 + 1];
    int[] queue = new int[ids.length];
    queue[0] = number(start);
    seen[queue[0] >>> 6] |= 1L << queue[0];
    int size = 1;
    int next = 0;
    long sum = 0;
    for (int depth = 0; next < size; depth++) {
      for (int levelEnd = size; next < levelEnd; next++) {
        int record = queue[next];
        sum += (numbers == null ? record : ids[record]) * depth;
        for (int at = starts[record]; at < starts[record + 1]; at++) {
          int neighbor = neighbors[at];
          if ((seen[neighbor >>> 6] & 1L << neighbor) == 0) {
            seen[neighbor >>> 6] |= 1L << neighbor;
            queue[size++] = neighbor;
          }
        }
      }
    }
    return sum;
  }

  double highestRank(double damping, int iterations) {
    double[] ranks = new double[ids.length];
    double[] received = new double[ids.length];
    Arrays.fill(ranks, 1.0 / ids.length);
    for (int iteration = 0; iteration < iterations; iteration++) {
      double stranded = 0;
      for (int record = 0; record < ranks.length; record++) {
        stranded += degree(record) == 0 ? ranks[record] : 0;
        double share = ranks[record] / degree(record);
        for (int at = starts[record]; at < starts[record + 1]; at++) {
          received[neighbors[at]] += share;
        }
      }
      double evenShare = (1 - damping + damping * stranded) / ranks.length;
      for (int record = 0; record < ranks.length; record++) {
        ranks[record] = evenShare + damping * received[record];
        received[record] = 0;
      }
    }
    return Arrays.stream(ranks).max().orElseThrow();
  }
}
