package dev.tendril.graph;

import it.unimi.dsi.fastutil.HashCommon;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The neighbors of a hub under one key: an append-only list in chunks that double in size, with a
 * hash side from neighbor to position. One writer, lock-free readers. Every operation is O(1)
 * expected, and appending copies no entry.
 *
 * <ol>
 *   <li>Entries never move. A snapshot hides later appends by reading only up to its own extent.
 *   <li>Removal complements the entry in place, after noting a {@link Removal} through which older
 *       snapshots still see it. Adding the neighbor again appends a new entry.
 *   <li>The hash side leads to the newest entry of each present neighbor.
 * </ol>
 */
final class OverflowList {
  static final int GONE = -1;

  private static final VarHandle INT = MethodHandles.arrayElementVarHandle(int[].class);
  private static final int MIN_CHUNK_BITS = 4;
  private static final int FIXED_BYTES = 200;

  private final int[] first;
  private final int chunkBits;
  private final OverflowOrder initialOrder;
  private final ConcurrentHashMap<Integer, Removal> removals = new ConcurrentHashMap<>();
  private volatile int[][] chunks;
  private volatile int[] positions;
  private volatile OverflowOrder order;
  private int positionsInUse;

  OverflowList(int[] neighbors, int sorted) {
    first = neighbors;
    chunkBits = Math.max(MIN_CHUNK_BITS, log2(neighbors.length) - 2);
    chunks = new int[][] {neighbors};
    initialOrder = OverflowOrder.ofPrefix(sorted);
    order = initialOrder;
    positions = hashEntries(neighbors.length, 0.75f);
  }

  /** Adds an absent neighbor at {@code position}, the list's present extent. */
  void append(int position, int neighbor) {
    int chunk = chunkOf(position);
    if (chunk == chunks.length) {
      int[][] grown = Arrays.copyOf(chunks, chunk + 1);
      grown[chunk] = new int[1 << (chunkBits + chunk - 1)];
      chunks = grown;
    }
    chunks[chunk][offsetOf(position)] = neighbor;
    if (positionsInUse >= positions.length - positions.length / 4) {
      positions = hashEntries(position + 1, 0.7f);
    } else {
      point(positions, neighbor, position);
    }
  }

  /** Removes a present neighbor in the commit numbered {@code sequence}. */
  Undo remove(int neighbor, int extent, long sequence) {
    int position = positions[cellOf(positions, neighbor, extent)] - 1;
    Removal removal = new Removal(neighbor, position, sequence, removals.get(neighbor));
    removals.put(neighbor, removal);
    INT.setRelease(chunks[chunkOf(position)], offsetOf(position), ~neighbor);
    return removal;
  }

  boolean contains(int neighbor, int extent, long sequence) {
    int[] table = positions;
    int position = (int) INT.getAcquire(table, cellOf(table, neighbor, extent)) - 1;
    if (position >= 0 && position < extent && entry(position) == neighbor) {
      return true;
    }
    return wasRemovedAfter(sequence, neighbor, 0, extent);
  }

  /** The neighbor that a snapshot sees at a position below its extent, or {@link #GONE}. */
  int neighborAt(int position, long sequence) {
    int entry = entry(position);
    return entry >= 0 ? entry : removedNeighborAt(position, entry, sequence);
  }

  /** As {@link #neighborAt}, for a negative entry that the caller has read. */
  int removedNeighborAt(int position, int entry, long sequence) {
    return wasRemovedAfter(sequence, ~entry, position, position + 1) ? ~entry : GONE;
  }

  int[] chunk(int index) {
    return chunks[index];
  }

  OverflowOrder initialOrder() {
    return initialOrder;
  }

  OverflowOrder order() {
    return order;
  }

  void setOrder(OverflowOrder order) {
    this.order = order;
  }

  long bytes() {
    long bytes = FIXED_BYTES + order.bytes() + Footprint.ofArray(positions.length, Integer.BYTES);
    for (int[] chunk : chunks) {
      bytes += Footprint.ofArray(chunk.length, Integer.BYTES);
    }
    return bytes;
  }

  private boolean wasRemovedAfter(long sequence, int neighbor, int from, int to) {
    // Pairs with the release in remove: whoever saw the mark finds the note.
    VarHandle.acquireFence();
    Removal removal = removals.isEmpty() ? null : removals.get(neighbor);
    for (; removal != null && removal.sequence > sequence; removal = removal.older) {
      if (removal.position >= from && removal.position < to) {
        return true;
      }
    }
    return false;
  }

  /** The cell that leads to the neighbor's entry, removed or not, or else an empty cell. */
  private int cellOf(int[] table, int neighbor, int extent) {
    int mask = table.length - 1;
    for (int cell = HashCommon.mix(neighbor) & mask; ; cell = (cell + 1) & mask) {
      int position = (int) INT.getAcquire(table, cell) - 1;
      if (position < 0) {
        return cell;
      }
      if (position < extent) {
        int entry = entry(position);
        if (entry == neighbor || entry == ~neighbor) {
          return cell;
        }
      }
    }
  }

  private void point(int[] table, int neighbor, int position) {
    int cell = cellOf(table, neighbor, position);
    positionsInUse += table[cell] == 0 ? 1 : 0;
    INT.setRelease(table, cell, position + 1);
  }

  private int[] hashEntries(int extent, float load) {
    int[] table = new int[HashCommon.arraySize(extent + 1, load)];
    int mask = table.length - 1;
    positionsInUse = 0;
    for (int position = 0; position < extent; position++) {
      int neighbor = entry(position);
      if (neighbor >= 0) {
        int cell = HashCommon.mix(neighbor) & mask;
        while (table[cell] != 0) {
          cell = (cell + 1) & mask;
        }
        table[cell] = position + 1;
        positionsInUse++;
      }
    }
    return table;
  }

  private int entry(int position) {
    return position < first.length
        ? first[position]
        : chunks[chunkOf(position)][offsetOf(position)];
  }

  private int chunkOf(int position) {
    return position < first.length ? 0 : log2(biased(position)) - chunkBits + 1;
  }

  private int offsetOf(int position) {
    return position < first.length
        ? position
        : biased(position) - Integer.highestOneBit(biased(position));
  }

  /** Shifts a position so that its highest bit names its chunk and the rest its offset. */
  private int biased(int position) {
    return position - first.length + (1 << chunkBits);
  }

  private static int log2(int value) {
    return Integer.SIZE - 1 - Integer.numberOfLeadingZeros(value);
  }

  /** The inverse of one removal, chained to earlier ones of the same neighbor. */
  private final class Removal implements Undo {
    private final int neighbor;
    private final int position;
    private final long sequence;
    private @Nullable Removal older;

    Removal(int neighbor, int position, long sequence, @Nullable Removal older) {
      this.neighbor = neighbor;
      this.position = position;
      this.sequence = sequence;
      this.older = older;
    }

    @Override
    public void discard() {
      older = null;
      removals.remove(neighbor, this);
    }
  }
}
