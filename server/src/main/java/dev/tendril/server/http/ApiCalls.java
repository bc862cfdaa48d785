package dev.tendril.server.http;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import com.google.common.base.Enums;
import com.google.common.collect.ImmutableMap;
import com.google.common.collect.Lists;
import com.google.common.collect.Maps;
import dev.tendril.graph.Page;
import dev.tendril.graph.Subgraph;
import dev.tendril.query.KeyPath;
import dev.tendril.query.Order;
import dev.tendril.query.Query;
import dev.tendril.server.access.Permission;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Value;
import dev.tendril.storage.View;
import dev.tendril.thrift.Direction;
import dev.tendril.thrift.GraphOptions;
import dev.tendril.thrift.Paths;
import dev.tendril.thrift.WriteResult;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.thrift.TException;
import org.jspecify.annotations.Nullable;

/** The API's calls on a whole environment. */
final class ApiCalls {
  private static final int USUAL_LIMIT = 100;
  private static final int MOST_MOMENTS = 1000;
  private static final int ROWS_FOR_MOMENTS = 400_000;
  private static final int MOST_LISTED = 1_000_000;

  private ApiCalls() {}

  static Object write(Request request) throws TException {
    request.gate.require(request.caller, request.environmentName, Permission.WRITE);
    WriteResult result =
        request
            .service()
            .write(
                JsonWrites.read(
                    Json.receive(request.context, Json.MOST_BYTES, Duration.ofMinutes(2))));
    return ImmutableMap.of("changed", result.getChanged(), "time", result.getTime());
  }

  static Object environments(Request request) {
    return request.gate.environments(request.caller);
  }

  static Object status(Request request) {
    Environment environment = request.environment();
    return ImmutableMap.of(
        "user", request.caller.user(),
        "time", request.at == null ? environment.read(View::time) : request.at,
        "definitions", environment.definitions());
  }

  static Object keys(Request request) {
    return request.read(query -> query.view().keys());
  }

  static Object find(Request request) {
    String where = request.optional("where");
    List<Order> orders = request.list("order").stream().map(ApiCalls::order).toList();
    int skip = request.count("skip", 0);
    int limit = request.count("limit", USUAL_LIMIT);
    checkArgument(where != null || orders.isEmpty(), "'order' needs 'where'");
    return request.read(
        query -> {
          if (where == null) {
            return Map.of("records", Json.ids(listed(query.view(), skip, limit)));
          }
          List<Long> all = query.find(request.condition(where));
          return ImmutableMap.of(
              "count", all.size(), "records", Json.ids(query.arrange(all, orders, skip, limit)));
        });
  }

  static Object path(Request request) {
    GraphOptions options =
        new GraphOptions()
            .setKeys(request.list("key"))
            .setDirection(direction(request.optional("direction")))
            .setWeight(request.optional("weight"))
            .setCondition(request.optional("where"))
            .setLimit(request.count("limit", 1));
    if (request.optional("maxHops") != null) {
      options.setMaxHops(request.count("maxHops", 0));
    }
    if (request.at != null) {
      options.setTime(request.at);
    }
    long from = request.read(query -> request.resolve(request.required("from"), query));
    long to = request.read(query -> request.resolve(request.required("to"), query));
    Paths found = request.service().paths(from, to, options);
    Map<String, @Nullable Object> answer = new LinkedHashMap<>();
    answer.put("cost", found.isSetCost() ? Json.value(Value.of(found.getCost())) : null);
    answer.put("paths", Lists.transform(found.getPaths(), Json::ids));
    return answer;
  }

  static Object graph(Request request) {
    boolean withProperties = request.isSet("properties");
    Map<String, KeyPath> shown = Maps.toMap(request.list("show"), KeyPath::parse);
    return request.read(
        query -> {
          List<Long> records = request.records(query);
          Map<String, Object> values = new LinkedHashMap<>();
          records.forEach(
              record -> values.put(Long.toString(record), fields(query, record, shown)));
          return ImmutableMap.of(
              "records",
              values,
              "links",
              Neighborhood.linksAmong(query, records).stream()
                  .map(link -> describe(link, withProperties ? query : null))
                  .toList());
        });
  }

  static Object moments(Request request) {
    LongSet distinct = new LongOpenHashSet();
    List<Long> records = request.read(request::records);
    for (long record : records) {
      int rows = ROWS_FOR_MOMENTS / records.size();
      distinct.addAll(
          LongArrayList.wrap(request.read(query -> query.view().moments(record, rows))));
    }
    long[] all = distinct.longStream().sorted().toArray();
    int count = Math.min(all.length, MOST_MOMENTS);
    return LongStream.range(0, count)
        .map(i -> all[(int) (i * (all.length - 1) / Math.max(1, count - 1))])
        .toArray();
  }

  private static Object describe(Subgraph.Link link, @Nullable Query forProperties) {
    List<Object> parts =
        new ArrayList<>(List.of("" + link.source(), link.key(), "" + link.target()));
    if (forProperties != null) {
      Map<String, Value> properties =
          forProperties
              .view()
              .properties(link.source(), link.key(), link.target())
              .orElse(Map.of());
      forProperties.count(properties.values());
      parts.add(Maps.transformValues(properties, Json::value));
    }
    return parts;
  }

  private static Object fields(Query query, long record, Map<String, KeyPath> keys) {
    Map<String, Object> fields = new LinkedHashMap<>();
    keys.forEach(
        (name, key) -> {
          List<Value> values = query.select(record, key);
          if (!values.isEmpty()) {
            fields.put(name, Json.values(values));
          }
        });
    return fields;
  }

  /** The records that hold a value, by ascending id. */
  private static List<Long> listed(View view, int skip, int limit) {
    checkArgument(
        (long) skip + limit <= MOST_LISTED,
        "without 'where', only the first %s are listed",
        MOST_LISTED);
    List<Long> records = new ArrayList<>();
    long[] page = view.recordsFrom(Long.MIN_VALUE, USUAL_LIMIT);
    while (page.length > 0 && records.size() < skip + limit) {
      Arrays.stream(page).filter(record -> holdsAValue(view, record)).forEach(records::add);
      long last = page[page.length - 1];
      page = last == Long.MAX_VALUE ? new long[0] : view.recordsFrom(last + 1, USUAL_LIMIT);
    }
    return records.stream().skip(skip).limit(limit).toList();
  }

  private static boolean holdsAValue(View view, long record) {
    return !view.links(record, dev.tendril.graph.Direction.OUT, Page.ALL.withLimit(1)).isEmpty()
        || !view.withoutLinks(record).isEmpty();
  }

  private static Order order(String text) {
    return new Order(
        KeyPath.parse(text.replaceFirst("(?i):(asc|desc)$", "")),
        text.matches("(?i).*:desc"),
        null);
  }

  private static Direction direction(@Nullable String name) {
    return Enums.getIfPresent(Direction.class, name == null ? "OUT" : Ascii.toUpperCase(name))
        .toJavaUtil()
        .orElseThrow(() -> new IllegalArgumentException("'direction' is out, in or both"));
  }
}
