package dev.tendril.query;

import dev.tendril.storage.Value;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;

/** Records in a map, and clauses judged one record at a time, straight from the manual. */
final class NaiveRecords {
  final Map<String, Set<Value>> fields = new HashMap<>();
  final Set<Long> inventory = new TreeSet<>();

  NaiveRecords copy() {
    NaiveRecords copy = new NaiveRecords();
    fields.forEach((name, values) -> copy.fields.put(name, new LinkedHashSet<>(values)));
    copy.inventory.addAll(inventory);
    return copy;
  }

  Set<Value> field(long record, String key) {
    return fields.computeIfAbsent(record + " " + key, name -> new LinkedHashSet<>());
  }

  List<Long> ends(long record, List<String> hops) {
    if (hops.isEmpty()) {
      return List.of(record);
    }
    List<Long> ends = new ArrayList<>();
    for (Value value : field(record, hops.get(0))) {
      if (value.isLink()) {
        ends.addAll(ends(value.asLong(), hops.subList(1, hops.size())));
      }
    }
    return ends;
  }

  boolean meets(long record, List<String> hops, String key, String operator, Value a, Value b) {
    return ends(record, hops).stream()
        .anyMatch(
            end -> {
              if (key.equals("$id$")) {
                boolean same = Value.of(end).equals(a);
                return operator.equals("=")
                    ? same
                    : !same && (!hops.isEmpty() || inventory.contains(end));
              }
              if (operator.equals("!~")) {
                return inventory.contains(end) && !meets(end, List.of(), key, "~", a, b);
              }
              return field(end, key).stream().anyMatch(value -> compares(value, operator, a, b));
            });
  }

  private static boolean compares(Value value, String operator, Value a, Value b) {
    int order = value.compareIgnoringCase(a);
    return switch (operator) {
      case "=" -> order == 0;
      case "!=" -> order != 0;
      case ">" -> order > 0;
      case ">=" -> order >= 0;
      case "<" -> order < 0;
      case "<=" -> order <= 0;
      case "><" -> order >= 0 && value.compareIgnoringCase(b) < 0;
      case "->" -> value.equals(Value.link(a.asLong()));
      case "like" -> Pattern.matches(a.toString().replace("%", ".*"), value.toString());
      case "nlike" -> !compares(value, "like", a, b);
      case "~" -> value.type() == Value.Type.TEXT && lower(value).contains(lower(a));
      default -> throw new IllegalArgumentException(operator);
    };
  }

  private static String lower(Value value) {
    return value.toString().toLowerCase(Locale.ROOT);
  }
}
