package dev.tendril.storage;

import dev.tendril.graph.Direction;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;

/** The obvious database: a list of rows, oldest first, scanned for every question. */
final class ModelState {
  final List<Row> rows = new ArrayList<>();

  record Row(long record, String key, Value value, Map<String, Value> properties) {
    boolean is(long otherRecord, String otherKey, Value otherValue) {
      return record == otherRecord && key.equals(otherKey) && value.equals(otherValue);
    }

    String exactly() {
      return record + " " + key + " " + value.type() + " " + value + " " + properties;
    }
  }

  ModelState copy() {
    ModelState copy = new ModelState();
    copy.rows.addAll(rows);
    return copy;
  }

  Row find(long record, String key, Value value) {
    return rows.stream().filter(row -> row.is(record, key, value)).findAny().orElse(null);
  }

  /**
   * Makes {@code row} the field's version of its value. A row that is as it was in {@code
   * committed} goes back to its old place, since the two writes cancel.
   */
  boolean put(Row row, ModelState committed) {
    Row current = find(row.record(), row.key(), row.value());
    if (current != null && current.exactly().equals(row.exactly())) {
      return false;
    }
    rows.removeIf(other -> other == current);
    Row old = committed.find(row.record(), row.key(), row.value());
    rows.add(old != null && old.exactly().equals(row.exactly()) ? old : row);
    rows.sort(Comparator.comparingInt(committed::placeOf));
    return true;
  }

  boolean remove(Predicate<Row> which) {
    return rows.removeIf(which);
  }

  Map<String, List<String>> get(long record) {
    Map<String, List<String>> fields = new TreeMap<>();
    for (Row row : rows) {
      if (row.record() == record) {
        fields.computeIfAbsent(row.key(), key -> new ArrayList<>()).add(typed(row.value()));
      }
    }
    return fields;
  }

  Map<String, TreeSet<Long>> links(long record, Direction direction) {
    Map<String, TreeSet<Long>> links = new TreeMap<>();
    for (Row row : rows) {
      if (row.value().isLink()) {
        long near = direction == Direction.OUT ? row.record() : row.value().asLong();
        long far = direction == Direction.OUT ? row.value().asLong() : row.record();
        if (near == record) {
          links.computeIfAbsent(row.key(), key -> new TreeSet<>()).add(far);
        }
      }
    }
    return links;
  }

  static String typed(Value value) {
    return value.type() + " " + value;
  }

  private int placeOf(Row row) {
    for (int i = 0; i < rows.size(); i++) {
      if (rows.get(i) == row) {
        return i;
      }
    }
    return rows.size();
  }
}
