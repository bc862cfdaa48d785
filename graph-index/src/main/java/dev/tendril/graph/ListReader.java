package dev.tendril.graph;

import org.jspecify.annotations.Nullable;

/**
 * Answers in record ids and key names from slots and key ids. Thread-safe. The caller must hold the
 * version whose sequence it passes.
 */
final class ListReader {
  private final Slots slots;
  private final KeyTable keys;

  ListReader(Slots slots, KeyTable keys) {
    this.slots = slots;
    this.keys = keys;
  }

  Links links(long record, Direction direction, Page page, long sequence) {
    Object list = list(record, direction, sequence);
    if (list == null) {
      return Links.NONE;
    }
    // A list of n ints has fewer than n links.
    if (list instanceof int[] local
        && page.key() == null
        && page.afterKey() == null
        && page.limit() >= local.length) {
      return whole(local);
    }
    return part(list, page, sequence);
  }

  boolean hasLink(String key, long source, long target, long sequence) {
    return hasLink(keys.find(key), slots.find(source), slots.find(target), sequence);
  }

  boolean hasLink(int key, int source, int target, long sequence) {
    if (key == KeyTable.UNKNOWN || source == SlotTable.ABSENT || target == SlotTable.ABSENT) {
      return false;
    }
    Object outgoing = slots.list(source, Direction.OUT, sequence);
    // Either end knows the answer, and one of them is usually not a hub.
    return outgoing instanceof Hub
        ? EdgeLists.contains(slots.list(target, Direction.IN, sequence), key, source, sequence)
        : EdgeLists.contains(outgoing, key, target, sequence);
  }

  int degree(long record, Direction direction, long sequence) {
    return EdgeLists.degree(list(record, direction, sequence));
  }

  int degree(long record, Direction direction, String key, long sequence) {
    return EdgeLists.degree(list(record, direction, sequence), keys.find(key));
  }

  @Nullable Object list(long record, Direction direction, long sequence) {
    int slot = slots.find(record);
    return slot == SlotTable.ABSENT ? null : slots.list(slot, direction, sequence);
  }

  private Links whole(int[] local) {
    int runs = 0;
    for (int run = 0; run < local.length; run = LocalList.nextRun(local, run)) {
      runs++;
    }
    String[] names = new String[runs];
    int[] ends = new int[runs];
    long[] records = new long[local.length - runs];
    int count = 0;
    for (int index = 0; index < runs; index++) {
      int run = count + index;
      int size = LocalList.count(local, run);
      for (int at = run + 1; at <= run + size; at++) {
        records[count++] = slots.id(local[at]);
      }
      names[index] = keys.name(LocalList.key(local, run));
      ends[index] = count;
    }
    return new Links(names, ends, runs, records);
  }

  private Links part(Object list, Page page, long sequence) {
    String only = page.key();
    int degree = only == null ? EdgeLists.degree(list) : EdgeLists.degree(list, keys.find(only));
    int limit = Math.min(degree, page.limit());
    Links.Builder links = new Links.Builder(limit);
    int[] local = EdgeLists.local(list);
    int spilled = 0;
    for (int run = 0;
        run < local.length && links.count() < limit;
        run = LocalList.nextRun(local, run)) {
      String key = keys.name(LocalList.key(local, run));
      Overflow overflow =
          LocalList.isSpilled(local, run) ? EdgeLists.overflows(list)[spilled++] : null;
      if (!page.admits(key, Long.MAX_VALUE)) {
        continue;
      }
      long from = page.firstRecordUnder(key);
      if (overflow != null) {
        new OverflowOrder.Reader(slots, overflow, sequence).read(key, from, limit, links);
      }
      for (int at = run + 1; at < LocalList.nextRun(local, run) && links.count() < limit; at++) {
        long record = slots.id(local[at]);
        if (record >= from) {
          links.add(key, record);
        }
      }
    }
    return links.build();
  }
}
