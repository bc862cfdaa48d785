package dev.tendril.graph;

import java.util.Arrays;
import java.util.concurrent.ConcurrentHashMap;

/** Interns link keys as small ints. One writer, any number of readers. Keys are never freed. */
final class KeyTable {
  static final int UNKNOWN = -1;

  private static final int COUNTS = 3;

  private final ConcurrentHashMap<String, Integer> ids = new ConcurrentHashMap<>();
  private volatile String[] names = new String[8];

  /** Links, sources and targets for each key. Read without synchronization, as an estimate. */
  private volatile long[] counts = new long[COUNTS * names.length];

  int find(String name) {
    return ids.getOrDefault(name, UNKNOWN);
  }

  int intern(String name) {
    int key = find(name);
    if (key != UNKNOWN) {
      return key;
    }
    key = size();
    if (key == LocalList.MAX_KEYS) {
      throw new IllegalStateException("an index holds at most " + key + " distinct keys");
    }
    String[] grown = key < names.length ? names : Arrays.copyOf(names, key * 2);
    grown[key] = name;
    if (key == names.length) {
      counts = Arrays.copyOf(counts, COUNTS * grown.length);
    }
    names = grown;
    ids.put(name, key);
    return key;
  }

  String name(int key) {
    return names[key];
  }

  /** Notes that one record's degree under the key has gone from {@code before} to {@code after}. */
  void count(int key, Direction direction, int before, int after) {
    long[] all = counts;
    all[COUNTS * key] += direction == Direction.OUT ? after - before : 0;
    all[COUNTS * key + (direction == Direction.OUT ? 1 : 2)] +=
        Integer.signum(after) - Integer.signum(before);
  }

  Cardinality cardinality(String name) {
    int at = COUNTS * find(name);
    long[] all = counts;
    return at < 0 ? new Cardinality(0, 0, 0) : new Cardinality(all[at], all[at + 1], all[at + 2]);
  }

  int compare(int left, int right) {
    return Links.KEY_ORDER.compare(name(left), name(right));
  }

  int size() {
    return ids.size();
  }

  long bytes() {
    long bytes = Footprint.ofArray(names.length, Footprint.REFERENCE + COUNTS * Long.BYTES);
    for (String name : ids.keySet()) {
      bytes += Footprint.MAP_ENTRY + Footprint.SMALL_OBJECT + Footprint.ofArray(name.length(), 1);
    }
    return bytes;
  }
}
