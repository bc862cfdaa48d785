package dev.tendril.graph;

import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A snapshot as a {@link Graph}: nodes are slots, and lists are copied straight from the index. */
final class SnapshotGraph extends Graph {
  private final GraphSnapshot snapshot;
  private final Slots slots;
  private final int bound;
  private final @Nullable BitSet wantedKeys;
  private final @Nullable Object[] cells = new Object[Neighbors.BATCH];
  private final int[][] locals = new int[2 * Neighbors.BATCH][];

  SnapshotGraph(GraphSnapshot snapshot, Set<String> keys, Budget budget) {
    super(snapshot, keys, budget);
    this.snapshot = snapshot;
    slots = snapshot.index.slots;
    bound = slots.limit();
    BitSet wanted = new BitSet();
    keys.stream()
        .mapToInt(snapshot.index.keys::find)
        .filter(key -> key != KeyTable.UNKNOWN)
        .forEach(wanted::set);
    wantedKeys = keys.isEmpty() ? null : wanted;
  }

  @Override
  int node(long record) {
    return (int) snapshot.handle(record);
  }

  @Override
  long record(int node) {
    return slots.id(node);
  }

  @Override
  int bound() {
    return bound;
  }

  @Override
  long cost(int[] nodes, int from, int to, List<Direction> directions) {
    long cost = (long) to - from;
    for (int way = 0; way < directions.size(); way++) {
      Direction direction = directions.get(way);
      // Two short loops, so that the cache misses of each are in flight together.
      for (int i = from; i < to; i++) {
        cells[i - from] = slots.cell(nodes[i], direction);
      }
      for (int i = 0; i < to - from; i++) {
        cost +=
            cells[i] instanceof int[] local
                ? local.length
                : EdgeLists.degree(slots.list(nodes[from + i], direction, snapshot.sequence()));
      }
    }
    return cost;
  }

  @Override
  void expand(int[] nodes, int from, int to, List<Direction> directions, Neighbors out) {
    long sequence = snapshot.sequence();
    int ways = directions.size();
    int room = 0;
    // This loop does nothing but touch each list, so that all their misses are in flight at once.
    for (int way = 0; way < ways; way++) {
      Direction direction = directions.get(way);
      for (int i = from; i < to; i++) {
        int[] local = EdgeLists.local(slots.list(nodes[i], direction, sequence));
        locals[(i - from) * ways + way] = local;
        room += local.length;
      }
    }
    out.size = 0;
    for (int i = from; i < to; i++) {
      for (int way = 0; way < ways; way++) {
        int[] local = locals[(i - from) * ways + way];
        out.makeRoom(local.length);
        if (wantedKeys != null || !copyLocal(local, out)) {
          copyWanted(slots.list(nodes[i], directions.get(way), sequence), sequence, out);
        }
      }
      out.ends[i - from] = out.size;
    }
    budget.step((long) to - from + Math.max(room, out.size));
  }

  /**
   * Copies a list less its headers, with no branch for the processor to mispredict at each short
   * run. Copies nothing and answers false if a run has spilled.
   */
  private static boolean copyLocal(int[] local, Neighbors out) {
    int[] nodes = out.nodes;
    int size = out.size;
    int header = 0;
    int spilled = 0;
    for (int at = 0; at < local.length; at++) {
      // All ones before the next header, and zero on it.
      int isEntry = (at - header) >> 31;
      int count = LocalList.count(local, at);
      nodes[size] = local[at];
      size -= isEntry;
      header += ~isEntry & (count + 1);
      spilled |= ~isEntry & (count - 1);
    }
    if (spilled >= 0) {
      out.size = size;
    }
    return spilled >= 0;
  }

  private void copyWanted(@Nullable Object list, long sequence, Neighbors out) {
    int[] local = EdgeLists.local(list);
    int spilled = 0;
    for (int run = 0; run < local.length; run = LocalList.nextRun(local, run)) {
      Overflow overflow =
          LocalList.isSpilled(local, run) ? EdgeLists.overflows(list)[spilled++] : null;
      if (wantedKeys != null && !wantedKeys.get(LocalList.key(local, run))) {
        continue;
      }
      int count = overflow == null ? LocalList.count(local, run) : overflow.degree();
      out.makeRoom(count);
      if (overflow == null) {
        System.arraycopy(local, run + 1, out.nodes, out.size, count);
      } else {
        overflow.copyTo(out.nodes, out.size, sequence);
      }
      out.size += count;
    }
  }
}
