package dev.tendril.graph;

import it.unimi.dsi.fastutil.HashCommon;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.IntToLongFunction;

/**
 * The boundary: a concurrent hash table from record id to slot. One writer, lock-free readers.
 *
 * <p>Linear probing over ints. A cell's low bits hold the slot plus one and its high bits a piece
 * of the hash, so the id itself, which lives in the slot, is rarely fetched in vain. Cells never
 * move within an array; growth builds a new one.
 */
final class SlotTable {
  static final int ABSENT = -1;

  private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(int[].class);
  private static final int EMPTY = 0;
  private static final int REMOVED = -1;

  /** A quarter of the cells stay empty to end every probe, so a quarter must not round to none. */
  private static final int MIN_CELLS = 16;

  // Random, so that chosen ids cannot pile up in one run of cells.
  private final long seed = ThreadLocalRandom.current().nextLong();
  private final IntToLongFunction idOfSlot;
  private volatile int[] cells = new int[MIN_CELLS];
  private int cellsInUse;
  private int slotLimit;

  SlotTable(IntToLongFunction idOfSlot) {
    this.idOfSlot = idOfSlot;
  }

  int find(long id) {
    int[] table = cells;
    int mask = table.length - 1;
    long hash = hash(id);
    for (int at = (int) hash & mask; ; at = (at + 1) & mask) {
      int cell = (int) CELL.getAcquire(table, at);
      if (cell == EMPTY) {
        return ABSENT;
      }
      if ((cell & ~mask) == tag(hash, mask) && cell != REMOVED) {
        int slot = (cell & mask) - 1;
        if (idOfSlot.applyAsLong(slot) == id) {
          return slot;
        }
      }
    }
  }

  /** Adds a slot whose id is set and is not in the table. */
  void add(int slot) {
    slotLimit = Math.max(slotLimit, slot + 1);
    if (Math.max(cellsInUse + 1, slotLimit) > cells.length - cells.length / 4) {
      rebuild();
    }
    insert(cells, slot);
  }

  void remove(int slot) {
    int[] table = cells;
    int mask = table.length - 1;
    int at = (int) hash(idOfSlot.applyAsLong(slot)) & mask;
    while ((table[at] & mask) != slot + 1) {
      at = (at + 1) & mask;
    }
    CELL.setRelease(table, at, REMOVED);
  }

  long bytes() {
    return Footprint.ofArray(cells.length, Integer.BYTES);
  }

  private void rebuild() {
    int[] old = cells;
    int[] table = new int[Math.max(MIN_CELLS, HashCommon.arraySize(slotLimit, 0.6f))];
    cellsInUse = 0;
    for (int cell : old) {
      if (cell != EMPTY && cell != REMOVED) {
        insert(table, (cell & (old.length - 1)) - 1);
      }
    }
    cells = table;
  }

  private void insert(int[] table, int slot) {
    int mask = table.length - 1;
    long hash = hash(idOfSlot.applyAsLong(slot));
    int at = (int) hash & mask;
    while (table[at] != EMPTY && table[at] != REMOVED) {
      at = (at + 1) & mask;
    }
    if (table[at] == EMPTY) {
      cellsInUse++;
    }
    CELL.setRelease(table, at, tag(hash, mask) | (slot + 1));
  }

  private long hash(long id) {
    return HashCommon.murmurHash3(id ^ seed);
  }

  private static int tag(long hash, int mask) {
    return (int) (hash >>> Integer.SIZE) & ~mask;
  }
}
