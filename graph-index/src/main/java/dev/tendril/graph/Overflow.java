package dev.tendril.graph;

/**
 * One key's links on a hub as some commit left them: the first {@code extent} entries of a list, of
 * which {@code degree} had not been removed.
 */
record Overflow(OverflowList list, int extent, int degree) {
  /** Takes over {@code neighbors}, of which the first {@code sorted} ascend by record id. */
  static Overflow of(int[] neighbors, int sorted) {
    return new Overflow(new OverflowList(neighbors, sorted), neighbors.length, neighbors.length);
  }

  /** Adds and removals so far. Orders the states of one list. */
  long changes() {
    return 2L * extent - degree;
  }

  /** Writes the {@link #degree} neighbors that a snapshot sees. */
  void copyTo(int[] target, int start, long sequence) {
    int next = start;
    for (int position = 0; position < extent; position++) {
      int neighbor = list.neighborAt(position, sequence);
      if (neighbor != OverflowList.GONE) {
        target[next++] = neighbor;
      }
    }
  }

  /** A fresh list without the removed entries. Older snapshots go on reading this one. */
  Overflow repacked(long sequence) {
    int[] neighbors = new int[degree];
    int count = 0;
    int sorted = 0;
    for (int position = 0; position < extent; position++) {
      int neighbor = list.neighborAt(position, sequence);
      if (neighbor != OverflowList.GONE) {
        neighbors[count++] = neighbor;
        sorted += position < list.initialOrder().extent() ? 1 : 0;
      }
    }
    return of(neighbors, sorted);
  }
}
