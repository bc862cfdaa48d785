package dev.tendril.graph;

import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The positions of an {@link OverflowList} by ascending record id, as of some past state of it.
 *
 * <p>The writer only appends, so that it stays O(1); readers keep the order. A read merges this
 * order with the few entries appended since, and makes a new one once about √n changes have piled
 * up. A page then costs its own size plus O(√n), not the hub's size. Immutable.
 */
final class OverflowOrder {
  private static final int MIN_SLACK = 32;

  private final int extent;
  private final int size;

  /** Null when the list itself is in order up to {@link #extent}. */
  private final int @Nullable [] positions;

  private OverflowOrder(int extent, int size, int @Nullable [] positions) {
    this.extent = extent;
    this.size = size;
    this.positions = positions;
  }

  static OverflowOrder ofPrefix(int sorted) {
    return new OverflowOrder(sorted, sorted, null);
  }

  int extent() {
    return extent;
  }

  long bytes() {
    return positions == null ? 0 : Footprint.ofArray(size, Integer.BYTES);
  }

  private long changes() {
    return 2L * extent - size;
  }

  private int position(int rank) {
    return positions == null ? rank : positions[rank];
  }

  /** Reads one overflow in order, as one snapshot sees it. */
  static final class Reader {
    private final Slots slots;
    private final Overflow overflow;
    private final OverflowList list;
    private final long sequence;

    Reader(Slots slots, Overflow overflow, long sequence) {
      this.slots = slots;
      this.overflow = overflow;
      this.list = overflow.list();
      this.sequence = sequence;
    }

    /** Appends ids from {@code from} upwards until {@code links} holds {@code limit}. */
    void read(String key, long from, int limit, Links.Builder links) {
      OverflowOrder order = recentOrder();
      long[] appended = appendedSince(order, from);
      int next = 0;
      for (int rank = firstRank(order, from); rank < order.size && links.count() < limit; rank++) {
        int neighbor = list.neighborAt(order.position(rank), sequence);
        if (neighbor != OverflowList.GONE) {
          long id = slots.id(neighbor);
          while (next < appended.length && appended[next] < id && links.count() < limit) {
            links.add(key, appended[next++]);
          }
          if (links.count() < limit) {
            links.add(key, id);
          }
        }
      }
      while (next < appended.length && links.count() < limit) {
        links.add(key, appended[next++]);
      }
    }

    private OverflowOrder recentOrder() {
      OverflowOrder order = list.order();
      // An order from a later state lacks the entries removed in between.
      if (order.changes() > overflow.changes()) {
        order = list.initialOrder();
      }
      if (overflow.changes() - order.changes() > MIN_SLACK + Math.sqrt(overflow.extent())) {
        order = extend(order);
        if (order.changes() > list.order().changes()) {
          list.setOrder(order);
        }
      }
      return order;
    }

    private long[] appendedSince(OverflowOrder order, long from) {
      long[] ids = new long[overflow.extent() - order.extent];
      int count = 0;
      for (int position = order.extent; position < overflow.extent(); position++) {
        int neighbor = list.neighborAt(position, sequence);
        if (neighbor != OverflowList.GONE && slots.id(neighbor) >= from) {
          ids[count++] = slots.id(neighbor);
        }
      }
      Arrays.sort(ids, 0, count);
      return LongArrays.trim(ids, count);
    }

    private int firstRank(OverflowOrder order, long from) {
      int low = 0;
      int high = from == Long.MIN_VALUE ? 0 : order.size;
      while (low < high) {
        int middle = (low + high) >>> 1;
        // A removed entry's slot may hold another record by now, so its id cannot guide the search.
        int rank = middle;
        int neighbor = OverflowList.GONE;
        while (rank < high && neighbor == OverflowList.GONE) {
          neighbor = list.neighborAt(order.position(rank++), sequence);
        }
        if (neighbor != OverflowList.GONE && slots.id(neighbor) < from) {
          low = rank;
        } else {
          high = middle;
        }
      }
      return low;
    }

    private OverflowOrder extend(OverflowOrder order) {
      long[] ids = new long[overflow.extent() - order.extent];
      long[] appended = new long[ids.length];
      int count = 0;
      for (int position = order.extent; position < overflow.extent(); position++) {
        int neighbor = list.neighborAt(position, sequence);
        if (neighbor != OverflowList.GONE) {
          ids[count] = slots.id(neighbor);
          appended[count++] = position;
        }
      }
      LongArrays.radixSort(ids, appended, 0, count);

      int[] merged = new int[overflow.degree()];
      int size = 0;
      int next = 0;
      for (int rank = 0; rank < order.size; rank++) {
        int neighbor = list.neighborAt(order.position(rank), sequence);
        if (neighbor != OverflowList.GONE) {
          while (next < count && ids[next] < slots.id(neighbor)) {
            merged[size++] = (int) appended[next++];
          }
          merged[size++] = order.position(rank);
        }
      }
      while (next < count) {
        merged[size++] = (int) appended[next++];
      }
      return new OverflowOrder(overflow.extent(), size, merged);
    }
  }
}
