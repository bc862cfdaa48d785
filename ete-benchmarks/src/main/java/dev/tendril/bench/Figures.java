package dev.tendril.bench;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** One measured number for each contender. */
final class Figures {
  final Map<String, Double> byName = new LinkedHashMap<>();

  Figures put(String name, double value) {
    byName.put(name, value);
    return this;
  }

  boolean has(String name) {
    return byName.containsKey(name);
  }

  double of(String name) {
    return Objects.requireNonNull(byName.get(name), name);
  }

  double ratio(String name, String toName) {
    return of(name) / of(toName);
  }
}
