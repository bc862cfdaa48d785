package dev.tendril.server.concourse;

import static dev.tendril.server.concourse.Shape.BOOL;
import static dev.tendril.server.concourse.Shape.I64;
import static dev.tendril.server.concourse.Shape.IDS;
import static dev.tendril.server.concourse.Shape.STRING;
import static dev.tendril.server.concourse.Shape.VALUE;
import static dev.tendril.server.concourse.Shape.VALUES;
import static dev.tendril.server.concourse.Shape.VALUE_OR_NULL;
import static dev.tendril.server.concourse.Shape.map;

import com.google.common.collect.Maps;
import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import dev.tendril.query.Calculation;
import dev.tendril.query.Condition;
import dev.tendril.query.KeyPath;
import dev.tendril.query.Operator;
import dev.tendril.query.Query;
import dev.tendril.server.concourse.Shape.Reply;
import dev.tendril.storage.Keys;
import dev.tendril.storage.Value;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;

/**
 * The verbs that read one state. Each starts on the present, where any condition is judged, and
 * reads the data at the method's own time. Every reply is complete before the view ends.
 */
final class ReadVerbs {
  private static final Comparator<String> ALPHABETICAL =
      String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder());

  private final Call call;
  private final Query present;
  private final boolean inTransaction;

  ReadVerbs(Call call, Query present, boolean inTransaction) {
    this.call = call;
    this.present = present;
    this.inTransaction = inTransaction;
  }

  Reply links(Direction direction) {
    Map<Long, Links> links =
        atTime(query -> Maps.toMap(call.records(), id -> query.links(id, direction, Page.ALL)));
    return perRecord(map(STRING, IDS), links, Links::isEmpty);
  }

  Reply select() {
    Map<Long, Map<String, List<Value>>> rows = rows();
    return call.has("Key")
        ? perRecord(VALUES, Maps.transformValues(rows, row -> only(row)), values -> false)
        : perRecord(map(STRING, VALUES), rows, row -> false);
  }

  Reply get() {
    Map<Long, Map<String, Value>> rows =
        Maps.transformValues(
            rows(),
            row ->
                Maps.transformValues(
                    Maps.filterValues(row, all -> !all.isEmpty()), all -> all.get(all.size() - 1)));
    return call.has("Key")
        ? perRecord(
            VALUE_OR_NULL,
            Maps.transformValues(rows, row -> row.values().stream().findAny()),
            Optional::isEmpty)
        : perRecord(map(STRING, VALUE), rows, Map::isEmpty);
  }

  Reply navigate() {
    List<Long> starts = call.subjects(present);
    Map<Long, Map<String, List<Value>>> ends = new LinkedHashMap<>();
    atTime(
        query -> {
          for (String key : call.keys()) {
            KeyPath.tryParse(key)
                .ifPresent(path -> starts.forEach(start -> file(query, start, path, ends)));
          }
          return ends;
        });
    return call.has("Key")
        ? map(I64, VALUES).reply(Maps.transformValues(ends, row -> only(row)))
        : map(I64, map(STRING, VALUES)).reply(ends);
  }

  Reply find() {
    return IDS.reply(call.arrange(present, call.subjects(present)));
  }

  Reply search() {
    Value words = Value.of(call.text("Query"));
    return IDS.reply(
        KeyPath.tryParse(call.text("Key"))
            .filter(KeyPath::isPlain)
            .map(key -> present.find(Condition.Clause.of(key, Operator.CONTAINS, words)))
            .orElse(List.of()));
  }

  Reply calculate(Calculation calculation) {
    boolean ofMany = call.has("Records") || call.has("Ccl") || call.has("Criteria");
    List<Long> records = ofMany || call.has("Record") ? call.subjects(present) : null;
    Optional<Value> result =
        KeyPath.tryParse(call.text("Key"))
            .flatMap(key -> atTime(query -> query.calculate(calculation, key, records)));
    if (calculation == Calculation.COUNT) {
      return I64.reply(result.map(Value::asLong).orElse(0L));
    }
    boolean zeroIfNone = calculation == Calculation.AVERAGE && ofMany;
    return VALUE_OR_NULL.reply(result.isEmpty() && zeroIfNone ? Optional.of(Value.of(0)) : result);
  }

  Reply browse() {
    Map<String, Map<Value, SortedSet<Long>>> byKey =
        atTime(query -> Maps.toMap(call.keys(), key -> browse(query, key)));
    return call.has("Key")
        ? map(VALUE, IDS).reply(only(byKey))
        : map(STRING, map(VALUE, IDS)).reply(byKey);
  }

  Reply describe() {
    Shape<Collection<String>> keys = Shape.set(STRING);
    if (!call.has("Record") && !call.has("Records")) {
      return keys.reply(atTime(query -> query.view().keys()));
    }
    return perRecord(
        keys,
        atTime(query -> Maps.toMap(call.records(), id -> whole(query, id).keySet())),
        none -> false);
  }

  Reply verify() {
    String key = call.text("Key");
    Optional<Value> value = call.value("Value").filter(unused -> Keys.isValid(key));
    return BOOL.reply(
        value.isPresent()
            && atTime(query -> query.view().contains(call.record(), key, value.get())));
  }

  Reply ping() {
    return perRecord(
        BOOL, Maps.toMap(call.records(), id -> !present.view().get(id).isEmpty()), held -> false);
  }

  Reply jsonify() {
    return STRING.reply(JsonOutput.write(rows(), call.get("Identifier", Boolean.class)));
  }

  static Map<Value, SortedSet<Long>> browse(Query query, String key) {
    return KeyPath.tryParse(key).map(query::browse).orElseGet(TreeMap::new);
  }

  static List<Value> select(Query query, long record, String key) {
    return KeyPath.tryParse(key).map(path -> query.select(record, path)).orElse(List.of());
  }

  /** Every record asked for, with every key asked for, or with all that it has. */
  private Map<Long, Map<String, List<Value>>> rows() {
    List<Long> subjects = call.subjects(present);
    List<String> keys = call.has("Key") || call.has("Keys") ? call.keys() : null;
    return atTime(
        query ->
            Maps.toMap(
                call.arrange(query, subjects),
                id -> keys == null ? whole(query, id) : some(query, id, keys)));
  }

  private Map<String, List<Value>> some(Query query, long record, List<String> keys) {
    if (inTransaction && keys.size() > 1) {
      // In Concourse a transaction that reads several keys depends on the whole record.
      query.view().get(record);
    }
    query.count(keys.size());
    return Maps.toMap(keys, key -> select(query, record, key));
  }

  private static Map<String, List<Value>> whole(Query query, long record) {
    Map<String, List<Value>> fields = new TreeMap<>(ALPHABETICAL);
    fields.putAll(query.select(record));
    return fields;
  }

  private static void file(
      Query query, long start, KeyPath path, Map<Long, Map<String, List<Value>>> ends) {
    for (long end : query.ends(start, path)) {
      List<Value> values = query.select(end, path.end());
      if (!values.isEmpty()) {
        ends.computeIfAbsent(end, unused -> new LinkedHashMap<>()).put(path.last(), values);
      }
    }
  }

  /** The one record's answer, or a map of the answers that are not left out. */
  private <S, T extends S> Reply perRecord(
      Shape<S> shape, Map<Long, T> answers, Predicate<T> leftOut) {
    return call.has("Record")
        ? shape.reply(only(answers))
        : map(I64, shape).reply(Maps.filterValues(answers, answer -> !leftOut.test(answer)));
  }

  private <T> T atTime(Function<Query, T> reader) {
    return present.at(call.time("Time"), reader);
  }

  private static <V> V only(Map<?, V> one) {
    return one.values().iterator().next();
  }
}
