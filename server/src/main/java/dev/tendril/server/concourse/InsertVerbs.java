package dev.tendril.server.concourse;

import static dev.tendril.server.concourse.Shape.BOOL;
import static dev.tendril.server.concourse.Shape.I64;
import static dev.tendril.server.concourse.Shape.IDS;
import static dev.tendril.server.concourse.Shape.map;

import com.google.common.collect.Maps;
import dev.tendril.query.Condition;
import dev.tendril.query.KeyPath;
import dev.tendril.query.Operator;
import dev.tendril.query.Query;
import dev.tendril.server.concourse.Shape.Reply;
import dev.tendril.storage.Records;
import dev.tendril.storage.Transaction;
import dev.tendril.storage.Value;
import dev.tendril.storage.View;
import dev.tendril.storage.Write;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The verbs that write whole objects, or write only where nothing is found. */
final class InsertVerbs {
  private final Call call;
  private final Records records;

  /** An object and the record that it goes into. */
  private record Placed(long record, JsonInput.Document document) {}

  InsertVerbs(Call call, Records records) {
    this.call = call;
    this.records = records;
  }

  Reply insert() {
    if (!call.has("Record") && !call.has("Records")) {
      List<Placed> placed =
          JsonInput.readAll(call.text("Json"), call.now()).stream()
              .map(
                  document ->
                      new Placed(document.id() == null ? call.tick() : document.id(), document))
              .toList();
      return IDS.reply(records.transact(transaction -> write(transaction, placed)));
    }
    JsonInput.Document document = JsonInput.readOne(call.text("Json"), call.now());
    Writable.checkCount((long) document.values().size() * call.records().size());
    Set<Long> written =
        records.transact(
            transaction -> {
              List<Placed> placed =
                  transaction.read(
                      view ->
                          call.records().stream()
                              .map(id -> new Placed(id, document))
                              .filter(each -> fits(view, each))
                              .toList());
              return write(transaction, placed);
            });
    return call.has("Record")
        ? BOOL.reply(!written.isEmpty())
        : map(I64, BOOL).reply(Maps.toMap(call.records(), written::contains));
  }

  Reply findOrAdd() {
    String key = Writable.key(call.text("Key"));
    Value value = Writable.value(call.value("Value"));
    return findOrWrite(
        Condition.Clause.of(KeyPath.parse(key), Operator.EQUALS, value),
        new JsonInput.Document(null, List.of(Map.entry(key, value)), List.of()));
  }

  Reply findOrInsert() {
    JsonInput.Document document = JsonInput.readOne(call.text("Json"), call.now());
    Map<String, Value> parameters = new HashMap<>();
    document.values().forEach(entry -> parameters.put(entry.getKey(), entry.getValue()));
    return findOrWrite(call.condition(parameters), document);
  }

  private Reply findOrWrite(Condition condition, JsonInput.Document document) {
    return I64.reply(
        records.transact(
            transaction -> {
              List<Long> found = transaction.read(view -> new Query(view).find(condition));
              if (found.size() > 1) {
                throw Fault.DUPLICATE_ENTRY.raise(
                    found.size() + " records match, where at most one may");
              }
              return found.isEmpty()
                  ? write(transaction, List.of(new Placed(call.tick(), document))).iterator().next()
                  : found.get(0);
            }));
  }

  private static boolean fits(View view, Placed placed) {
    return placed.document().values().stream()
        .noneMatch(
            entry ->
                Writable.isSelfLink(placed.record(), entry.getValue())
                    || view.contains(placed.record(), entry.getKey(), entry.getValue()));
  }

  /** Writes the plain values first, so that a link by condition can find them. */
  private static Set<Long> write(Transaction transaction, List<Placed> objects) {
    List<Write> values = new ArrayList<>();
    Set<Long> ids = new LinkedHashSet<>();
    for (Placed placed : objects) {
      ids.add(placed.record());
      placed
          .document()
          .values()
          .forEach(entry -> add(values, placed, entry.getKey(), entry.getValue()));
    }
    transaction.write(values);
    try {
      transaction.write(transaction.read(view -> resolveLinks(new Query(view), objects)));
    } catch (RuntimeException | Error e) {
      // The values are staged, and must not commit without their links.
      transaction.abort();
      throw e;
    }
    return ids;
  }

  private static List<Write> resolveLinks(Query query, List<Placed> objects) {
    List<Write> links = new ArrayList<>();
    for (Placed placed : objects) {
      for (Map.Entry<String, Condition> link : placed.document().links()) {
        query
            .find(link.getValue())
            .forEach(id -> add(links, placed, link.getKey(), Value.link(id)));
      }
    }
    return links;
  }

  private static void add(List<Write> writes, Placed placed, String key, Value value) {
    if (!Writable.isSelfLink(placed.record(), value)) {
      writes.add(Write.add(placed.record(), key, value));
      Writable.checkCount(writes.size());
    }
  }
}
