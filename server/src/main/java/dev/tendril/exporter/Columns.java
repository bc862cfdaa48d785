package dev.tendril.exporter;

import dev.tendril.client.Entry;
import dev.tendril.client.Link;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** The typed columns of an export, for the formats that must declare them first. */
final class Columns {
  /** A key that holds values of two types has two columns. */
  record Column(boolean ofLink, String key, String type) {}

  final List<Column> all;

  private final Map<Column, Integer> indexes = new HashMap<>();

  Columns(Iterable<Entry> entries) {
    Set<Column> found =
        new TreeSet<>(
            Comparator.comparing(Column::ofLink)
                .thenComparing(Column::key)
                .thenComparing(Column::type));
    for (Entry entry : entries) {
      if (!(entry.value() instanceof Link)) {
        found.add(of(false, entry.key(), entry.value()));
      }
      entry.properties().forEach((name, value) -> found.add(of(true, name, value)));
    }
    all = List.copyOf(found);
    all.forEach(column -> indexes.put(column, indexes.size()));
  }

  int indexOf(boolean ofLink, String key, Object value) {
    return Objects.requireNonNull(indexes.get(of(ofLink, key, value)));
  }

  private static Column of(boolean ofLink, String key, Object value) {
    String type = "string";
    if (value instanceof Double || value instanceof Float) {
      type = "double";
    } else if (value instanceof Number) {
      type = "long";
    } else if (value instanceof Boolean) {
      type = "boolean";
    } else if (value instanceof Instant) {
      type = "datetime";
    }
    return new Column(ofLink, key, type);
  }
}
