package dev.tendril.bench;

import dev.tendril.graph.Direction;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The obvious index: record to key to a set of boxed ids, with no snapshots and no copying. */
final class NestedMaps {
  private final Map<Long, Map<String, Set<Long>>> outgoing = new ConcurrentHashMap<>();
  private final Map<Long, Map<String, Set<Long>>> incoming = new ConcurrentHashMap<>();

  NestedMaps(Workload graph) {
    for (int link = 0; link < graph.links(); link++) {
      add(outgoing, graph.source(link), graph.key(link), graph.target(link));
      add(incoming, graph.target(link), graph.key(link), graph.source(link));
    }
  }

  long checksum(long id, Direction direction) {
    return Checksum.ofMap(
        (direction == Direction.OUT ? outgoing : incoming).getOrDefault(id, Map.of()));
  }

  private static void add(Map<Long, Map<String, Set<Long>>> side, long near, String key, long far) {
    side.computeIfAbsent(near, id -> new HashMap<>())
        .computeIfAbsent(key, name -> new HashSet<>())
        .add(far);
  }
}
