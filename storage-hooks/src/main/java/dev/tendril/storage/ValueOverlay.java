package dev.tendril.storage;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;

/** The facts that an {@link Overlay} adds, by key and value, so that a scan costs its matches. */
final class ValueOverlay {
  private final Map<String, NavigableMap<Value, Set<Fact>>> byKey = new HashMap<>();

  void add(Fact fact) {
    tiesOf(fact).add(fact);
  }

  void remove(Fact fact) {
    tiesOf(fact).remove(fact);
  }

  boolean scan(String key, ValueRange range, ValueVisitor visitor) {
    for (Map.Entry<Value, Set<Fact>> ties : range.tailOf(valuesOf(key)).entrySet()) {
      if (!range.contains(ties.getKey())) {
        break;
      }
      if (!ties.getValue().stream().allMatch(fact -> visitor.visit(fact.record(), fact.value()))) {
        return false;
      }
    }
    return true;
  }

  private Set<Fact> tiesOf(Fact fact) {
    return valuesOf(fact.key()).computeIfAbsent(fact.value(), unused -> new HashSet<>(2));
  }

  private NavigableMap<Value, Set<Fact>> valuesOf(String key) {
    return byKey.computeIfAbsent(key, unused -> new TreeMap<>(Value::compareIgnoringCase));
  }
}
