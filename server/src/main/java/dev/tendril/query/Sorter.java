package dev.tendril.query;

import com.google.common.collect.Ordering;
import dev.tendril.storage.Value;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** Sorts records by their values, then by id. A record that lacks a key goes last either way. */
final class Sorter {
  private Sorter() {}

  static List<Long> sort(Navigator navigator, List<Long> records, List<Order> orders) {
    List<Comparator<Integer>> comparators = new ArrayList<>();
    for (Order order : orders) {
      boolean alone = orders.size() == 1;
      List<List<Value>> column =
          order.time() == null
              ? column(navigator, records, order, alone)
              : navigator.view.at(
                  order.time(),
                  then -> column(new Navigator(then, navigator.work), records, order, alone));
      comparators.add(
          Comparator.comparing(column::get, (a, b) -> compare(a, b, order.descending())));
    }
    comparators.add(Comparator.comparing(records::get));
    return IntStream.range(0, records.size())
        .boxed()
        .sorted(Ordering.compound(comparators))
        .map(records::get)
        .toList();
  }

  /** Under one key a record sorts by its best value; under several, by all in stored order. */
  private static List<List<Value>> column(
      Navigator navigator, List<Long> records, Order order, boolean alone) {
    List<List<Value>> column = new ArrayList<>(records.size());
    for (long record : records) {
      List<Value> values =
          alone ? navigator.distinct(record, order.key()) : navigator.select(record, order.key());
      if (alone && values.size() > 1) {
        values = List.of(order.descending() ? Collections.max(values) : Collections.min(values));
      }
      column.add(values);
    }
    return column;
  }

  private static int compare(List<Value> left, List<Value> right, boolean descending) {
    if (left.isEmpty() || right.isEmpty()) {
      return Boolean.compare(left.isEmpty(), right.isEmpty());
    }
    int order = 0;
    for (int i = 0; order == 0 && i < Math.min(left.size(), right.size()); i++) {
      order = left.get(i).compareTo(right.get(i));
    }
    if (order == 0) {
      order = Integer.compare(right.size(), left.size());
    }
    return descending ? -Integer.signum(order) : order;
  }
}
