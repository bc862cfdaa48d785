package dev.tendril.graph;

/**
 * Consecutive ids that own consecutive slots, so that each is found from the other by adding.
 * Counters and most files number their records this way, and it saves a read two of its four cache
 * misses. The range is chosen when the index is built, and its slots are never freed.
 */
record DenseRange(long firstId, int firstSlot, int size) {
  static final DenseRange NONE = new DenseRange(0, 0, 0);

  private static final int MIN_RECORDS = 64;
  private static final int MAX_GAP = 1024;

  /** The longest stretch of the ascending ids in which at least three in four are in use. */
  static DenseRange within(long[] ids) {
    DenseRange best = NONE;
    int start = 0;
    for (int end = 1; end <= ids.length; end++) {
      if (end == ids.length || Long.compareUnsigned(ids[end] - ids[end - 1], MAX_GAP) > 0) {
        int records = end - start;
        long span = ids[end - 1] - ids[start] + 1;
        if (records >= MIN_RECORDS && span * 3 <= records * 4L && span > best.size) {
          best = new DenseRange(ids[start], start, (int) span);
        }
        start = end;
      }
    }
    return best;
  }

  boolean hasId(long id) {
    return Long.compareUnsigned(id - firstId, size) < 0;
  }

  boolean hasSlot(int slot) {
    return Integer.compareUnsigned(slot - firstSlot, size) < 0;
  }

  int slotOf(long id) {
    return firstSlot + (int) (id - firstId);
  }

  long idOf(int slot) {
    return firstId + (slot - firstSlot);
  }
}
