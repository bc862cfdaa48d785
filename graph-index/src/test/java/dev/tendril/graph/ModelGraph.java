package dev.tendril.graph;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The obvious index, as nested maps of boxed sets. */
final class ModelGraph {
  private final Map<Long, TreeMap<String, TreeSet<Long>>> outgoing = new HashMap<>();
  private final Map<Long, TreeMap<String, TreeSet<Long>>> incoming = new HashMap<>();

  boolean add(String key, long source, long target) {
    far(incoming, target, key).add(source);
    return far(outgoing, source, key).add(target);
  }

  boolean remove(String key, long source, long target) {
    far(incoming, target, key).remove(source);
    return far(outgoing, source, key).remove(target);
  }

  boolean has(String key, long source, long target) {
    return far(outgoing, source, key).contains(target);
  }

  Map<String, TreeSet<Long>> links(long record, Direction direction) {
    var side = direction == Direction.OUT ? outgoing : incoming;
    var links = new TreeMap<>(side.getOrDefault(record, new TreeMap<>()));
    links.values().removeIf(Set::isEmpty);
    return links;
  }

  Set<Long> records() {
    Set<Long> records = new HashSet<>();
    forEach(
        (key, source, target) -> {
          records.add(source);
          records.add(target);
        });
    return records;
  }

  void forEach(LinkAction action) {
    outgoing.forEach(
        (source, keys) ->
            keys.forEach((key, targets) -> targets.forEach(t -> action.accept(key, source, t))));
  }

  ModelGraph copy() {
    ModelGraph copy = new ModelGraph();
    forEach(copy::add);
    return copy;
  }

  private static Set<Long> far(
      Map<Long, TreeMap<String, TreeSet<Long>>> side, long record, String key) {
    return side.computeIfAbsent(record, r -> new TreeMap<>())
        .computeIfAbsent(key, k -> new TreeSet<>());
  }

  interface LinkAction {
    void accept(String key, long source, long target);
  }
}
