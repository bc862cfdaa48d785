package dev.tendril.graph;

/**
 * The local part of an edge list: one immutable {@code int[]}, replaced on every change.
 *
 * <pre>
 * list   := run*                   in the order of their keys' names
 * run    := header slot*           in the order of the slots' record ids
 * header := key (25 bits) count (7 bits)
 * </pre>
 *
 * A run with a count of zero marks a key whose links have moved to an {@link Overflow}.
 */
final class LocalList {
  static final int[] EMPTY = {};
  static final int NO_RUN = -1;

  /** The most links of one key that stay local. Bounds the cost of a search or a copy. */
  static final int MAX_RUN = 64;

  private static final int COUNT_BITS = 7;
  static final int MAX_KEYS = 1 << (Integer.SIZE - COUNT_BITS);

  private LocalList() {}

  static int header(int key, int count) {
    return key << COUNT_BITS | count;
  }

  static int key(int[] list, int run) {
    return list[run] >>> COUNT_BITS;
  }

  static int count(int[] list, int run) {
    return list[run] & ((1 << COUNT_BITS) - 1);
  }

  static boolean isSpilled(int[] list, int run) {
    return count(list, run) == 0;
  }

  static int nextRun(int[] list, int run) {
    return run + 1 + count(list, run);
  }

  static int findRun(int[] list, int key) {
    for (int run = 0; run < list.length; run = nextRun(list, run)) {
      if (key(list, run) == key) {
        return run;
      }
    }
    return NO_RUN;
  }

  /** The number of spilled runs before {@code run}, which is the index of its own overflow. */
  static int spilledBefore(int[] list, int run) {
    int spilled = 0;
    for (int earlier = 0; earlier < run; earlier = nextRun(list, earlier)) {
      spilled += isSpilled(list, earlier) ? 1 : 0;
    }
    return spilled;
  }

  /** Where the run holds {@code slot}, or -1. */
  static int indexOf(int[] list, int run, int slot) {
    int end = nextRun(list, run);
    for (int at = run + 1; at < end; at++) {
      if (list[at] == slot) {
        return at;
      }
    }
    return -1;
  }

  /** A copy with a gap of {@code added} ints in place of the {@code removed} ones at {@code at}. */
  static int[] splice(int[] list, int at, int removed, int added) {
    int[] copy = new int[list.length - removed + added];
    System.arraycopy(list, 0, copy, 0, at);
    System.arraycopy(list, at + removed, copy, at + added, list.length - at - removed);
    return copy;
  }
}
