package dev.tendril.server.concourse;

import static dev.tendril.server.concourse.Shape.I32;
import static dev.tendril.server.concourse.Shape.I64;
import static dev.tendril.server.concourse.Shape.IDS;
import static dev.tendril.server.concourse.Shape.STRING;
import static dev.tendril.server.concourse.Shape.VALUE;
import static dev.tendril.server.concourse.Shape.VALUES;
import static dev.tendril.server.concourse.Shape.map;

import com.google.common.collect.Sets;
import dev.tendril.query.Query;
import dev.tendril.server.concourse.Shape.Reply;
import dev.tendril.storage.Event;
import dev.tendril.storage.Keys;
import dev.tendril.storage.Value;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Function;

/** The verbs that read between a start and an end. */
final class HistoryVerbs {
  private static final int ADDED = 1;
  private static final int REMOVED = 2;

  private final Call call;
  private final Query present;
  private final long start;
  private final long end;

  HistoryVerbs(Call call, Query present) {
    this.call = call;
    this.present = present;
    start = Objects.requireNonNullElse(call.time("Start"), Long.MIN_VALUE);
    end = Objects.requireNonNullElse(call.time("End"), Long.MAX_VALUE);
  }

  Reply review() {
    Map<Long, List<String>> lines = new LinkedHashMap<>();
    commits()
        .forEach(
            (time, events) -> {
              if (time >= start) {
                lines.put(time, events.stream().map(event -> line(event, time)).toList());
              }
            });
    return map(I64, Shape.list(STRING)).reply(lines);
  }

  Reply chronologize() {
    Map<Long, List<Value>> states = new LinkedHashMap<>();
    Set<Value> field = new LinkedHashSet<>();
    commits()
        .forEach(
            (time, events) -> {
              for (Event event : events) {
                field.remove(event.value());
                if (event.isAddition()) {
                  field.add(event.value());
                }
              }
              if (time >= start && !field.isEmpty()) {
                present.count(field);
                states.put(time, List.copyOf(field));
              }
            });
    return map(I64, VALUES).reply(states);
  }

  Reply diff() {
    if (!call.has("Record")) {
      return map(VALUE, map(I32, IDS))
          .reply(differences(query -> ReadVerbs.browse(query, call.text("Key"))));
    }
    if (!call.has("Key")) {
      return map(STRING, map(I32, VALUES)).reply(differences(query -> query.select(call.record())));
    }
    Function<Query, List<Value>> field =
        query -> ReadVerbs.select(query, call.record(), call.text("Key"));
    return map(I32, VALUES).reply(difference(present.at(start, field), present.at(end, field)));
  }

  /** The events before the end, by commit. A transaction's own writes count as happening now. */
  private Map<Long, List<Event>> commits() {
    String key = call.has("Key") ? call.text("Key") : null;
    Map<Long, List<Event>> commits = new LinkedHashMap<>();
    if (key != null && !Keys.isValid(key)) {
      return commits;
    }
    if (call.time("Start") != null) {
      // Refuses a start before the horizon.
      present.at(start, query -> true);
    }
    List<Event> events = present.at(end, query -> query.history(call.record(), key));
    long now = call.tick();
    for (Event event : events) {
      long time = event.time() == Event.UNCOMMITTED ? now : event.time();
      if (time < end) {
        commits.computeIfAbsent(time, unused -> new ArrayList<>()).add(event);
      }
    }
    return commits;
  }

  private <K, E> Map<K, Map<Integer, Set<E>>> differences(
      Function<Query, Map<K, ? extends Collection<E>>> state) {
    Map<K, Collection<E>> before = new LinkedHashMap<>(present.at(start, state));
    Map<K, Collection<E>> after = new LinkedHashMap<>(present.at(end, state));
    Map<K, Map<Integer, Set<E>>> changed = new LinkedHashMap<>();
    for (K key : Sets.union(before.keySet(), after.keySet())) {
      changed.put(
          key, difference(before.getOrDefault(key, List.of()), after.getOrDefault(key, List.of())));
    }
    changed.values().removeIf(Map::isEmpty);
    return changed;
  }

  private static <E> Map<Integer, Set<E>> difference(Collection<E> before, Collection<E> after) {
    Set<E> was = new LinkedHashSet<>(before);
    Set<E> is = new LinkedHashSet<>(after);
    Map<Integer, Set<E>> sides = new LinkedHashMap<>();
    sides.put(ADDED, Sets.difference(is, was));
    sides.put(REMOVED, Sets.difference(was, is));
    sides.values().removeIf(Set::isEmpty);
    return sides;
  }

  private static String line(Event event, long time) {
    return "%s %s AS %s (%s) IN %s AT %s"
        .formatted(
            event.isAddition() ? "ADD" : "REMOVE",
            event.key(),
            event.value(),
            WireValue.typeName(event.value()),
            event.record(),
            time);
  }
}
