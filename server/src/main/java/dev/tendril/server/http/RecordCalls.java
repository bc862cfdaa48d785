package dev.tendril.server.http;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Maps;
import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import dev.tendril.query.KeyPath;
import dev.tendril.query.Query;
import dev.tendril.storage.Event;
import dev.tendril.storage.Value;
import dev.tendril.text.Literals;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Set;

/** The API's reads of one record. */
final class RecordCalls {
  private static final int LINKS_PER_KEY = 25;

  private RecordCalls() {}

  static Object describe(Request request) {
    int limit = request.count("limit", LINKS_PER_KEY);
    return request.read(
        query -> {
          long record = request.record(query);
          Map<String, Object> values = new LinkedHashMap<>();
          query
              .view()
              .withoutLinks(record)
              .forEach(
                  (key, all) -> {
                    query.count(all);
                    values.put(key, Json.values(all));
                  });
          Map<String, Object> derived = new LinkedHashMap<>();
          for (String key : query.view().derivedKeys()) {
            derivedValue(query, record, key).forEach(value -> derived.put(key, Json.value(value)));
          }
          return ImmutableMap.of(
              "id", Long.toString(record),
              "values", values,
              "derived", derived,
              "outgoing", firstPages(query, record, Direction.OUT, limit),
              "incoming", firstPages(query, record, Direction.IN, limit));
        });
  }

  static Object history(Request request) {
    return request
        .read(query -> query.history(request.record(query), request.optional("key")))
        .stream()
        .map(RecordCalls::change)
        .toList();
  }

  static Object trace(Request request) {
    return links(request, Direction.IN);
  }

  static Object follows(Request request) {
    return links(request, Direction.OUT);
  }

  /** At a time when its links still formed a cycle, it has none. */
  private static List<Value> derivedValue(Query query, long record, String key) {
    try {
      return query.select(record, KeyPath.parse(key));
    } catch (IllegalArgumentException cycle) {
      return List.of();
    }
  }

  private static Object links(Request request, Direction direction) {
    Page page = page(request);
    Links links = request.read(query -> query.links(request.record(query), direction, page));
    return Maps.transformValues(links, Json::ids);
  }

  private static Page page(Request request) {
    Page page = Page.ALL.withLimit(request.count("limit", Integer.MAX_VALUE));
    String key = request.optional("key");
    page = key == null ? page : page.withKey(key);
    String after = request.optional("after");
    if (after == null) {
      return page;
    }
    int colon = after.indexOf(':');
    OptionalLong record = Literals.wholeNumber(after.substring(colon + 1));
    checkArgument(colon > 0 && record.isPresent(), "'after' is the last link seen, as KEY:ID");
    return page.after(after.substring(0, colon), record.getAsLong());
  }

  private static Object firstPages(Query query, long record, Direction direction, int limit) {
    Map<String, Object> pages = new LinkedHashMap<>();
    query
        .view()
        .degrees(record, direction)
        .forEach(
            (key, count) -> {
              Links first = query.links(record, direction, Page.ALL.withKey(key).withLimit(limit));
              pages.put(
                  key,
                  ImmutableMap.of(
                      "count", count, "records", Json.ids(first.getOrDefault(key, Set.of()))));
            });
    return pages;
  }

  private static Object change(Event event) {
    return ImmutableMap.of(
        "time", event.time(),
        "change", event.isAddition() ? "add" : "remove",
        "key", event.key(),
        "value", Json.value(event.value()),
        "properties", Maps.transformValues(event.properties(), Json::value));
  }
}
