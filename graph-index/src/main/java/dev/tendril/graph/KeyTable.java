package dev.tendril.graph;

import java.util.Arrays;
import java.util.concurrent.ConcurrentHashMap;

/** Interns link keys as small ints. One writer, any number of readers. Keys are never freed. */
final class KeyTable {
  static final int UNKNOWN = -1;

  private final ConcurrentHashMap<String, Integer> ids = new ConcurrentHashMap<>();
  private volatile String[] names = new String[8];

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
    names = grown;
    ids.put(name, key);
    return key;
  }

  String name(int key) {
    return names[key];
  }

  int compare(int left, int right) {
    return Links.KEY_ORDER.compare(name(left), name(right));
  }

  int size() {
    return ids.size();
  }

  long bytes() {
    long bytes = Footprint.ofArray(names.length, Footprint.REFERENCE);
    for (String name : ids.keySet()) {
      bytes += Footprint.MAP_ENTRY + Footprint.SMALL_OBJECT + Footprint.ofArray(name.length(), 1);
    }
    return bytes;
  }
}
