package dev.tendril.server.concourse;

import static dev.tendril.server.concourse.Shape.BOOL;
import static dev.tendril.server.concourse.Shape.I64;
import static dev.tendril.server.concourse.Shape.map;

import com.google.common.collect.Maps;
import dev.tendril.query.Rewrites;
import dev.tendril.server.concourse.Shape.Reply;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Keys;
import dev.tendril.storage.Records;
import dev.tendril.storage.Value;
import dev.tendril.storage.View;
import dev.tendril.storage.Write;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongFunction;

/** The verbs that write values. Each checks all that it is given before it writes anything. */
final class WriteVerbs {
  private final Call call;
  private final Records records;

  WriteVerbs(Call call, Records records) {
    this.call = call;
    this.records = records;
  }

  Reply add() {
    String key = key();
    Value value = value("Value");
    if (!call.has("Record") && !call.has("Records")) {
      long record = call.tick();
      records.add(record, key, value);
      return I64.reply(record);
    }
    List<Long> allowed =
        call.records().stream().filter(id -> !Writable.isSelfLink(id, value)).toList();
    return changedEach(allowed, record -> Write.add(record, key, value));
  }

  Reply remove() {
    String key = key();
    Value value = value("Value");
    return changedEach(call.records(), record -> Write.remove(record, key, value));
  }

  Reply set() {
    if (!call.has("Record") && !call.has("Records")) {
      return add();
    }
    String key = key();
    Value value = value("Value");
    if (call.records().stream().anyMatch(record -> Writable.isSelfLink(record, value))) {
      throw new IllegalArgumentException("a record cannot link to itself");
    }
    if (call.has("Record") && records instanceof Environment environment) {
      environment.setInSteps(call.record(), key, value);
    } else {
      records.write(call.records().stream().map(record -> Write.set(record, key, value)).toList());
    }
    return Reply.VOID;
  }

  Reply clear() {
    List<Write> writes = new ArrayList<>();
    List<String> keys = call.has("Key") || call.has("Keys") ? storableKeys() : null;
    for (long record : call.records()) {
      if (keys != null) {
        keys.forEach(key -> writes.add(Write.clear(record, key)));
      } else {
        writes.add(Write.clear(record));
      }
    }
    records.write(writes);
    return Reply.VOID;
  }

  /** Serves {@code verifyOrSet} too, which is the same with one value. */
  Reply reconcile() {
    String key = key();
    List<Value> given =
        call.has("Value")
            ? List.of(value("Value"))
            : call.list("Values", Struct.class).stream()
                .map(WireValue::read)
                .map(Writable::value)
                .toList();
    List<Value> wanted =
        given.stream().filter(value -> !Writable.isSelfLink(call.record(), value)).toList();
    return rewrite(view -> Rewrites.reconcile(view, call.record(), key, wanted));
  }

  Reply revert() {
    long time = Objects.requireNonNull(call.time("Time"));
    List<String> keys = storableKeys();
    return rewrite(
        view -> {
          List<Write> writes = new ArrayList<>();
          for (long record : call.records()) {
            keys.forEach(key -> writes.addAll(Rewrites.revert(view, record, key, time)));
          }
          return writes;
        });
  }

  Reply verifyAndSwap() {
    long record = call.record();
    String key = key();
    Optional<Value> expected = call.value("Value");
    Value replacement = value("Replacement");
    if (expected.isEmpty() || Writable.isSelfLink(record, replacement)) {
      return BOOL.reply(false);
    }
    Value old = expected.get();
    return BOOL.reply(
        records.transact(
            transaction -> {
              boolean swappable =
                  transaction.read(
                      view ->
                          view.contains(record, key, old)
                              && (old.equals(replacement)
                                  || !view.contains(record, key, replacement)));
              // Swapping a link for itself would drop its properties.
              if (swappable && !(old.isLink() && old.equals(replacement))) {
                transaction.write(
                    List.of(Write.remove(record, key, old), Write.add(record, key, replacement)));
              }
              return swappable;
            }));
  }

  private Reply rewrite(Function<View, List<Write>> writes) {
    records.transact(transaction -> transaction.write(transaction.read(writes)));
    return Reply.VOID;
  }

  /** Writes to {@code written}, and answers for all the call's records whether they changed. */
  private Reply changedEach(List<Long> written, LongFunction<Write> write) {
    List<Boolean> results =
        records.write(written.stream().map(write::apply).toList()).changedEach();
    Map<Long, Boolean> changed = new HashMap<>();
    for (int i = 0; i < written.size(); i++) {
      changed.put(written.get(i), results.get(i));
    }
    return call.has("Record")
        ? BOOL.reply(changed.containsValue(true))
        : map(I64, BOOL).reply(Maps.toMap(call.records(), id -> changed.getOrDefault(id, false)));
  }

  private List<String> storableKeys() {
    Writable.checkCount((long) call.keys().size() * call.records().size());
    return call.keys().stream().filter(Keys::isValid).toList();
  }

  private String key() {
    return Writable.key(call.text("Key"));
  }

  private Value value(String name) {
    return Writable.value(call.value(name));
  }
}
