package dev.tendril.graph;

/**
 * PageRank by power iteration. The links are grouped by a block of their targets, so that the sums
 * being added to stay in the processor's cache while the shares are read in order.
 */
final class PageRank {
  private static final double CONVERGED = 1e-12;
  private static final int BLOCK_BITS = Character.SIZE;

  private final PackedGraph packed;

  /** The links into block b are those from {@code blockStarts[b]} to {@code blockStarts[b + 1]}. */
  private final int[] blockStarts;

  private final int[] sources;
  private final char[] placesInBlock;

  PageRank(PackedGraph packed) {
    this.packed = packed;
    int links = packed.starts[packed.bound()];
    packed.graph.budget.reserve((long) (Integer.BYTES + Character.BYTES) * links);
    sources = new int[links];
    placesInBlock = new char[links];
    blockStarts = new int[(packed.bound() >>> BLOCK_BITS) + 2];
    for (int node = 0; node < packed.bound(); node++) {
      blockStarts[(node >>> BLOCK_BITS) + 1] += packed.inDegrees[node];
    }
    for (int block = 1; block < blockStarts.length; block++) {
      blockStarts[block] += blockStarts[block - 1];
    }
    int[] next = blockStarts.clone();
    for (int node = 0; node < packed.bound(); node++) {
      file(node, next);
    }
  }

  /** Each node's rank. That of a node with no links means nothing. */
  double[] run(double damping, int maxIterations) {
    int records = packed.members.length;
    double[] ranks = packed.newDoubles();
    double[] shares = packed.newDoubles();
    double[] received = packed.newDoubles();
    for (int node : packed.members) {
      ranks[node] = 1.0 / records;
    }
    double change = 1;
    for (int iteration = 0; iteration < maxIterations && change >= CONVERGED; iteration++) {
      packed.graph.budget.step((long) sources.length + packed.bound());
      double stranded = share(ranks, shares);
      for (int block = 0; block + 1 < blockStarts.length; block++) {
        deliver(block, shares, received);
      }
      change = collect(ranks, received, damping, (1 - damping + damping * stranded) / records);
    }
    return ranks;
  }

  private void file(int node, int[] next) {
    for (int link = packed.starts[node]; link < packed.starts[node + 1]; link++) {
      int target = packed.targets[link];
      int at = next[target >>> BLOCK_BITS]++;
      sources[at] = node;
      placesInBlock[at] = (char) target;
    }
  }

  /** Splits each rank among its links. Returns the rank of the records that have none. */
  private double share(double[] ranks, double[] shares) {
    double stranded = 0;
    for (int node = 0; node < ranks.length; node++) {
      int degree = packed.outDegree(node);
      if (degree == 0) {
        stranded += ranks[node];
      } else {
        shares[node] = ranks[node] / degree;
      }
    }
    return stranded;
  }

  private void deliver(int block, double[] shares, double[] received) {
    int first = block << BLOCK_BITS;
    int end = blockStarts[block + 1];
    for (int link = blockStarts[block]; link < end; link++) {
      received[first + placesInBlock[link]] += shares[sources[link]];
    }
  }

  /** Returns how far the ranks have moved in all. */
  private double collect(double[] ranks, double[] received, double damping, double evenShare) {
    double change = 0;
    for (int node : packed.members) {
      double rank = evenShare + damping * received[node];
      change += Math.abs(rank - ranks[node]);
      ranks[node] = rank;
      received[node] = 0;
    }
    return change;
  }
}
