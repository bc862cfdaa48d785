package dev.tendril.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.util.Arrays;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * One dense slot for each record that has links: its id, a generation, and a cell for each
 * direction. One writer, lock-free readers. Slots lie in fixed pages, so growth copies none.
 *
 * <ol>
 *   <li>A cell holds an edge list (see {@link EdgeLists}), or a {@link Revision} while a snapshot
 *       may need an older list.
 *   <li>A generation is odd while its slot is in use, and rises when it is taken or freed.
 *   <li>A slot is freed only when both cells are null, so no open snapshot has a link to it.
 * </ol>
 */
final class Slots {
  private static final int PAGE_BITS = 12;
  private static final int PAGE_SIZE = 1 << PAGE_BITS;
  private static final int IN_PAGE = PAGE_SIZE - 1;
  private static final int MAX_SLOTS = 600_000_000;
  private static final VarHandle CELL = MethodHandles.arrayElementVarHandle(Object[].class);
  private static final VarHandle GENERATION = MethodHandles.arrayElementVarHandle(int[].class);

  private final DenseRange dense;
  private final SlotTable table = new SlotTable(this::id);
  private final IntArrayList free = new IntArrayList();
  private final Queue<Integer> emptied = new ConcurrentLinkedQueue<>();
  private volatile long[][] ids = new long[0][];
  private volatile int[][] generations = new int[0][];
  private volatile Object[][] outgoing = new Object[0][];
  private volatile Object[][] incoming = new Object[0][];
  private volatile int limit;

  Slots() {
    dense = DenseRange.NONE;
  }

  /** Gives slots to distinct ascending ids, in their order. */
  Slots(long[] ascendingIds) {
    dense = DenseRange.within(ascendingIds);
    for (long id : ascendingIds) {
      while (dense.hasSlot(limit)) {
        nextGeneration(extend());
      }
      findOrTake(id);
    }
  }

  /** The record's slot, or {@link SlotTable#ABSENT}. A slot may have no links. */
  int find(long id) {
    return dense.hasId(id) ? dense.slotOf(id) : table.find(id);
  }

  int findOrTake(long id) {
    int slot = find(id);
    if (slot == SlotTable.ABSENT) {
      slot = free.isEmpty() ? extend() : free.popInt();
      ids[slot >>> PAGE_BITS][slot & IN_PAGE] = id;
      nextGeneration(slot);
      table.add(slot);
    }
    return slot;
  }

  /** Frees the slots whose last links no snapshot can see any more. */
  void freeEmptied() {
    for (Integer slot = emptied.poll(); slot != null; slot = emptied.poll()) {
      if (inUse(slot)
          && !dense.hasSlot(slot)
          && cell(slot, Direction.OUT) == null
          && cell(slot, Direction.IN) == null) {
        table.remove(slot);
        nextGeneration(slot);
        free.add(slot.intValue());
      }
    }
  }

  /** Every slot ever taken is below this. */
  int limit() {
    return limit;
  }

  long id(int slot) {
    return dense.hasSlot(slot) ? dense.idOf(slot) : ids[slot >>> PAGE_BITS][slot & IN_PAGE];
  }

  int generation(int slot) {
    return (int) GENERATION.getAcquire(generations[slot >>> PAGE_BITS], slot & IN_PAGE);
  }

  boolean inUse(int slot) {
    return (generation(slot) & 1) == 1;
  }

  /** The slot's edge list as the commit numbered {@code sequence} left it. */
  @Nullable Object list(int slot, Direction direction, long sequence) {
    Object cell = cell(slot, direction);
    return cell instanceof Revision revision ? revision.listAt(sequence) : cell;
  }

  boolean hasLinks(int slot, long sequence) {
    return list(slot, Direction.OUT, sequence) != null
        || list(slot, Direction.IN, sequence) != null;
  }

  @Nullable Object cell(int slot, Direction direction) {
    return CELL.getAcquire(page(slot, direction), slot & IN_PAGE);
  }

  void setCell(int slot, Direction direction, @Nullable Object cell) {
    CELL.setRelease(page(slot, direction), slot & IN_PAGE, cell);
  }

  /** Replaces a revision by its bare list, unless the writer has moved on. Any thread may call. */
  void unwrap(int slot, Direction direction, Revision revision, @Nullable Object list) {
    if (CELL.compareAndSet(page(slot, direction), slot & IN_PAGE, revision, list) && list == null) {
      emptied.add(slot);
    }
  }

  /** The bytes of everything but the edge lists. */
  long bytes() {
    long page =
        Footprint.ofArray(PAGE_SIZE, Long.BYTES)
            + Footprint.ofArray(PAGE_SIZE, Integer.BYTES)
            + 2 * Footprint.ofArray(PAGE_SIZE, Footprint.REFERENCE);
    return table.bytes() + ids.length * page + Footprint.ofArray(free.size(), Integer.BYTES);
  }

  private Object[] page(int slot, Direction direction) {
    return (direction == Direction.OUT ? outgoing : incoming)[slot >>> PAGE_BITS];
  }

  private void nextGeneration(int slot) {
    GENERATION.setRelease(generations[slot >>> PAGE_BITS], slot & IN_PAGE, generation(slot) + 1);
  }

  private int extend() {
    int slot = limit;
    if (slot == MAX_SLOTS) {
      throw new IllegalStateException("an index holds at most " + MAX_SLOTS + " linked records");
    }
    if ((slot & IN_PAGE) == 0) {
      int page = slot >>> PAGE_BITS;
      ids = withPage(ids, page, new long[PAGE_SIZE]);
      generations = withPage(generations, page, new int[PAGE_SIZE]);
      outgoing = withPage(outgoing, page, new Object[PAGE_SIZE]);
      incoming = withPage(incoming, page, new Object[PAGE_SIZE]);
    }
    limit = slot + 1;
    return slot;
  }

  private static <P> P[] withPage(P[] pages, int index, P page) {
    P[] grown = Arrays.copyOf(pages, index + 1);
    grown[index] = page;
    return grown;
  }
}
