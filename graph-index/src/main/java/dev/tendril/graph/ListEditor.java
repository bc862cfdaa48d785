package dev.tendril.graph;

import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes the next state of an edge list, for one commit. The list it is given stays readable at
 * every earlier sequence.
 */
final class ListEditor {
  /** Well below {@link LocalList#MAX_RUN}, so that a key near the line does not flap. */
  private static final int RETURN_TO_LOCAL = LocalList.MAX_RUN / 2;

  private final Slots slots;
  private final KeyTable keys;
  private final long sequence;
  private final List<Undo> undo;

  ListEditor(Slots slots, KeyTable keys, long sequence, List<Undo> undo) {
    this.slots = slots;
    this.keys = keys;
    this.sequence = sequence;
    this.undo = undo;
  }

  /** The list with a link that it lacks. */
  @Nullable Object with(@Nullable Object list, int key, int neighbor) {
    int[] local = EdgeLists.local(list);
    int run = LocalList.findRun(local, key);
    if (run == LocalList.NO_RUN) {
      return EdgeLists.of(withNewRun(local, key, neighbor), EdgeLists.overflows(list));
    }
    if (LocalList.isSpilled(local, run)) {
      Overflow old = EdgeLists.overflowOf(list, run);
      old.list().append(old.extent(), neighbor);
      return withOverflow(list, run, new Overflow(old.list(), old.extent() + 1, old.degree() + 1));
    }
    int count = LocalList.count(local, run) + 1;
    int at = insertionPoint(local, run, slots.id(neighbor));
    int[] grown = LocalList.splice(local, at, 0, 1);
    grown[at] = neighbor;
    grown[run] = LocalList.header(key, count);
    return count > LocalList.MAX_RUN
        ? spill(grown, run, EdgeLists.overflows(list))
        : EdgeLists.of(grown, EdgeLists.overflows(list));
  }

  /** The list without a link that it has. */
  @Nullable Object without(@Nullable Object list, int key, int neighbor) {
    int[] local = EdgeLists.local(list);
    int run = LocalList.findRun(local, key);
    int count = LocalList.count(local, run);
    if (count == 0) {
      return withoutSpilled(list, run, neighbor);
    }
    if (count == 1) {
      return EdgeLists.of(LocalList.splice(local, run, 2, 0), EdgeLists.overflows(list));
    }
    int[] shrunk = LocalList.splice(local, LocalList.indexOf(local, run, neighbor), 1, 0);
    shrunk[run] = LocalList.header(key, count - 1);
    return EdgeLists.of(shrunk, EdgeLists.overflows(list));
  }

  private @Nullable Object withoutSpilled(@Nullable Object list, int run, int neighbor) {
    Overflow old = EdgeLists.overflowOf(list, run);
    undo.add(old.list().remove(neighbor, old.extent(), sequence));
    Overflow next = new Overflow(old.list(), old.extent(), old.degree() - 1);
    if (next.degree() <= RETURN_TO_LOCAL) {
      return unspill(list, run, next.repacked(sequence).list().chunk(0));
    }
    boolean mostlyRemoved = next.degree() < next.extent() / 2;
    return withOverflow(list, run, mostlyRemoved ? next.repacked(sequence) : next);
  }

  private int[] withNewRun(int[] local, int key, int neighbor) {
    int run = 0;
    while (run < local.length && keys.compare(LocalList.key(local, run), key) < 0) {
      run = LocalList.nextRun(local, run);
    }
    int[] grown = LocalList.splice(local, run, 0, 2);
    grown[run] = LocalList.header(key, 1);
    grown[run + 1] = neighbor;
    return grown;
  }

  private int insertionPoint(int[] local, int run, long id) {
    int low = run + 1;
    int high = LocalList.nextRun(local, run);
    while (low < high) {
      int middle = (low + high) >>> 1;
      if (slots.id(local[middle]) < id) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }

  private static Hub withOverflow(@Nullable Object list, int run, Overflow overflow) {
    int[] local = EdgeLists.local(list);
    Overflow[] overflows = EdgeLists.overflows(list).clone();
    overflows[LocalList.spilledBefore(local, run)] = overflow;
    return new Hub(local, overflows);
  }

  private static Hub spill(int[] local, int run, Overflow[] overflows) {
    int count = LocalList.count(local, run);
    int index = LocalList.spilledBefore(local, run);
    Overflow[] more = Arrays.copyOf(overflows, overflows.length + 1);
    System.arraycopy(overflows, index, more, index + 1, overflows.length - index);
    more[index] = Overflow.of(Arrays.copyOfRange(local, run + 1, run + 1 + count), count);
    int[] marked = LocalList.splice(local, run + 1, count, 0);
    marked[run] = LocalList.header(LocalList.key(local, run), 0);
    return new Hub(marked, more);
  }

  private @Nullable Object unspill(@Nullable Object list, int run, int[] neighbors) {
    IntArrays.quickSort(neighbors, (a, b) -> Long.compare(slots.id(a), slots.id(b)));
    int[] local = LocalList.splice(EdgeLists.local(list), run + 1, 0, neighbors.length);
    local[run] = LocalList.header(LocalList.key(local, run), neighbors.length);
    System.arraycopy(neighbors, 0, local, run + 1, neighbors.length);

    Overflow[] overflows = EdgeLists.overflows(list);
    int index = LocalList.spilledBefore(local, run);
    Overflow[] fewer = Arrays.copyOf(overflows, overflows.length - 1);
    System.arraycopy(overflows, index + 1, fewer, index, fewer.length - index);
    return EdgeLists.of(local, fewer);
  }
}
