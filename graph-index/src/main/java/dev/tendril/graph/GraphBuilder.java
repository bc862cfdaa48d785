package dev.tendril.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.ints.IntArrays;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Loads many links into a new, tightly packed index, several times faster than adding them one by
 * one. Links may come in any order, and repeats are dropped. Building takes about 20 bytes a link
 * beyond the index itself. Not thread-safe, and good for one {@link #build}.
 */
public final class GraphBuilder {
  private static final int BLOCK_LINKS = 8192;
  private static final int MAX_LINKS = Integer.MAX_VALUE - 8;

  private final KeyTable keys = new KeyTable();

  /** Numbers the records as they come. The index gets other slots, in the order of the ids. */
  private final Slots arrivals = new Slots();

  /** Triples of key, source and target. */
  private final List<int[]> blocks = new ArrayList<>();

  private final int[] pendingKeys = new int[BLOCK_LINKS];
  private final long[] pendingSources = new long[BLOCK_LINKS];
  private final long[] pendingTargets = new long[BLOCK_LINKS];
  private int pending;
  private int count;
  private boolean built;

  /** Starts with no links. */
  public GraphBuilder() {}

  /** Adds a link. */
  public void add(String key, long source, long target) {
    checkUnbuilt();
    if (count == MAX_LINKS) {
      throw new IllegalStateException("an index is built from at most " + MAX_LINKS + " links");
    }
    count++;
    pendingKeys[pending] = keys.intern(key);
    pendingSources[pending] = source;
    pendingTargets[pending] = target;
    if (++pending == BLOCK_LINKS) {
      resolvePending();
    }
  }

  /** Makes the index, with {@code time} as its snapshots' {@link GraphSnapshot#time}. */
  public GraphIndex build(long time) {
    checkUnbuilt();
    built = true;
    resolvePending();
    long[] ids = new long[arrivals.limit()];
    Arrays.setAll(ids, arrivals::id);
    LongArrays.radixSort(ids);
    Slots slots = new Slots(ids);
    int[] slotOfArrival = new int[ids.length];
    Arrays.setAll(slotOfArrival, arrival -> slots.find(arrivals.id(arrival)));
    KeyTable sortedKeys = new KeyTable();
    renumber(rankKeys(sortedKeys), slotOfArrival);
    fill(slots, sortedKeys, Direction.OUT);
    long links = fill(slots, sortedKeys, Direction.IN);
    blocks.clear();
    return new GraphIndex(slots, sortedKeys, new Version(0, time, links, ids.length, List.of()));
  }

  /** Looks ids up a block at a time, so that their cache misses overlap. */
  private void resolvePending() {
    int[] block = new int[3 * pending];
    for (int i = 0; i < pending; i++) {
      block[3 * i] = pendingKeys[i];
      block[3 * i + 1] = arrivals.findOrTake(pendingSources[i]);
      boolean sameTarget = i > 0 && pendingTargets[i] == pendingTargets[i - 1];
      block[3 * i + 2] = sameTarget ? block[3 * i - 1] : arrivals.findOrTake(pendingTargets[i]);
    }
    blocks.add(block);
    pending = 0;
  }

  private int[] rankKeys(KeyTable sorted) {
    int[] byName = new int[keys.size()];
    Arrays.setAll(byName, key -> key);
    IntArrays.quickSort(byName, keys::compare);
    int[] ranks = new int[byName.length];
    for (int key : byName) {
      ranks[key] = sorted.intern(keys.name(key));
    }
    return ranks;
  }

  /** After this, sorting the numbers sorts the names and the ids. */
  private void renumber(int[] keyRanks, int[] recordRanks) {
    for (int[] block : blocks) {
      for (int at = 0; at < block.length; at += 3) {
        block[at] = keyRanks[block[at]];
        block[at + 1] = recordRanks[block[at + 1]];
        block[at + 2] = recordRanks[block[at + 2]];
      }
    }
  }

  /** Groups the links by one end with a counting sort. Returns how many were distinct. */
  private long fill(Slots slots, KeyTable sortedKeys, Direction direction) {
    int owner = direction == Direction.OUT ? 1 : 2;
    int neighbor = 3 - owner;
    int[] ends = new int[slots.limit() + 1];
    for (int[] block : blocks) {
      for (int at = 0; at < block.length; at += 3) {
        ends[block[at + owner] + 1]++;
      }
    }
    for (int slot = 1; slot < ends.length; slot++) {
      ends[slot] += ends[slot - 1];
    }
    long[] entries = new long[count];
    for (int[] block : blocks) {
      for (int at = 0; at < block.length; at += 3) {
        entries[ends[block[at + owner]]++] =
            (long) block[at] << Integer.SIZE | block[at + neighbor];
      }
    }
    long links = 0;
    IntArrayList scratch = new IntArrayList();
    for (int slot = 0; slot < slots.limit(); slot++) {
      int start = slot == 0 ? 0 : ends[slot - 1];
      Arrays.sort(entries, start, ends[slot]);
      Object list = pack(entries, start, ends[slot], scratch);
      slots.setCell(slot, direction, list);
      int[] local = EdgeLists.local(list);
      for (int run = 0; run < local.length; run = LocalList.nextRun(local, run)) {
        int degree = EdgeLists.degreeOfRun(list, run);
        sortedKeys.count(LocalList.key(local, run), direction, 0, degree);
        links += degree;
      }
    }
    return links;
  }

  private static @Nullable Object pack(long[] entries, int start, int end, IntArrayList local) {
    local.clear();
    Overflow[] overflows = EdgeLists.overflows(null);
    int at = start;
    while (at < end) {
      int key = (int) (entries[at] >>> Integer.SIZE);
      int run = local.size();
      local.add(0);
      for (; at < end && (int) (entries[at] >>> Integer.SIZE) == key; at++) {
        if (at == start || entries[at] != entries[at - 1]) {
          local.add((int) entries[at]);
        }
      }
      int size = local.size() - run - 1;
      if (size > LocalList.MAX_RUN) {
        overflows = Arrays.copyOf(overflows, overflows.length + 1);
        overflows[overflows.length - 1] =
            Overflow.of(Arrays.copyOfRange(local.elements(), run + 1, local.size()), size);
        local.size(run + 1);
        size = 0;
      }
      local.set(run, LocalList.header(key, size));
    }
    return EdgeLists.of(local.toIntArray(), overflows);
  }

  private void checkUnbuilt() {
    if (built) {
      throw new IllegalStateException("this builder has built its index");
    }
  }
}
