package dev.tendril.graph;

import org.jspecify.annotations.Nullable;

/**
 * Questions about one edge list. A list is null (no links), a bare {@link LocalList} array, or a
 * {@link Hub}. It is typed {@code Object} because a wrapper around the array would cost most
 * records 16 bytes and every read a cache miss.
 */
final class EdgeLists {
  private static final Overflow[] NO_OVERFLOWS = {};

  private EdgeLists() {}

  static int[] local(@Nullable Object list) {
    if (list instanceof int[] local) {
      return local;
    }
    return list == null ? LocalList.EMPTY : ((Hub) list).local;
  }

  static Overflow[] overflows(@Nullable Object list) {
    return list instanceof Hub hub ? hub.overflows : NO_OVERFLOWS;
  }

  static @Nullable Object of(int[] local, Overflow[] overflows) {
    if (overflows.length > 0) {
      return new Hub(local, overflows);
    }
    return local.length == 0 ? null : local;
  }

  static Overflow overflowOf(@Nullable Object list, int run) {
    return overflows(list)[LocalList.spilledBefore(local(list), run)];
  }

  static boolean contains(@Nullable Object list, int key, int neighbor, long sequence) {
    int[] local = local(list);
    int run = LocalList.findRun(local, key);
    if (run == LocalList.NO_RUN) {
      return false;
    }
    if (!LocalList.isSpilled(local, run)) {
      return LocalList.indexOf(local, run, neighbor) >= 0;
    }
    Overflow overflow = overflowOf(list, run);
    return overflow.list().contains(neighbor, overflow.extent(), sequence);
  }

  static int degree(@Nullable Object list) {
    int[] local = local(list);
    int degree = 0;
    for (int run = 0; run < local.length; run = LocalList.nextRun(local, run)) {
      degree += LocalList.count(local, run);
    }
    for (Overflow overflow : overflows(list)) {
      degree += overflow.degree();
    }
    return degree;
  }

  static int degree(@Nullable Object list, int key) {
    int run = LocalList.findRun(local(list), key);
    return run == LocalList.NO_RUN ? 0 : degreeOfRun(list, run);
  }

  static int degreeOfRun(@Nullable Object list, int run) {
    int[] local = local(list);
    return LocalList.isSpilled(local, run)
        ? overflowOf(list, run).degree()
        : LocalList.count(local, run);
  }

  static long bytes(@Nullable Object list) {
    long bytes = list == null ? 0 : Footprint.ofArray(local(list).length, Integer.BYTES);
    if (list instanceof Hub hub) {
      bytes +=
          Footprint.SMALL_OBJECT + Footprint.ofArray(hub.overflows.length, Footprint.REFERENCE);
      for (Overflow overflow : hub.overflows) {
        bytes += overflow.list().bytes();
      }
    }
    return bytes;
  }
}
