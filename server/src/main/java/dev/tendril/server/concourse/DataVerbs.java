package dev.tendril.server.concourse;

import com.google.common.primitives.Longs;
import dev.tendril.graph.Direction;
import dev.tendril.query.Calculation;
import dev.tendril.query.Query;
import dev.tendril.query.Rewrites;
import dev.tendril.server.access.Permission;
import dev.tendril.server.concourse.Shape.Reply;
import dev.tendril.storage.DatabaseException;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Records;
import dev.tendril.storage.Transaction;
import dev.tendril.storage.View;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;

/** The verbs that work on records, each with the permission that it needs. */
final class DataVerbs {
  private final Map<String, Verb> byName = new HashMap<>();

  record Verb(Permission need, Action action) {}

  interface Action {
    /** {@code records} is the caller's transaction, or else {@code environment} itself. */
    Reply run(Call call, Records records, Environment environment);
  }

  DataVerbs() {
    reads("trace", verbs -> verbs.links(Direction.IN));
    reads("follows", verbs -> verbs.links(Direction.OUT));
    reads("select", ReadVerbs::select);
    reads("get", ReadVerbs::get);
    reads("navigate", ReadVerbs::navigate);
    reads("find", ReadVerbs::find);
    reads("browse", ReadVerbs::browse);
    reads("describe", ReadVerbs::describe);
    reads("verify", ReadVerbs::verify);
    reads("ping", ReadVerbs::ping);
    reads("jsonify", ReadVerbs::jsonify);
    for (Calculation calculation : Calculation.values()) {
      reads(calculation.toString(), verbs -> verbs.calculate(calculation));
    }
    readsHistory("review", HistoryVerbs::review);
    readsHistory("chronologize", HistoryVerbs::chronologize);
    readsHistory("diff", HistoryVerbs::diff);
    define(
        "search",
        Permission.READ,
        (call, records, environment) ->
            peek(records, view -> new ReadVerbs(call, new Query(view), false).search()));
    define(
        "inventory",
        Permission.READ,
        (call, records, environment) -> inventory(records, environment));

    writes("add", WriteVerbs::add);
    writes("remove", WriteVerbs::remove);
    writes("set", WriteVerbs::set);
    writes("clear", WriteVerbs::clear);
    writes("reconcile", WriteVerbs::reconcile);
    writes("verifyOrSet", WriteVerbs::reconcile);
    writes("verifyAndSwap", WriteVerbs::verifyAndSwap);
    writes("revert", WriteVerbs::revert);
    inserts("insert", InsertVerbs::insert);
    inserts("findOrAdd", InsertVerbs::findOrAdd);
    inserts("findOrInsert", InsertVerbs::findOrInsert);
    define(
        "consolidate",
        Permission.WRITE,
        (call, records, environment) ->
            Shape.BOOL.reply(Rewrites.consolidate(records, call.records())));
  }

  Verb named(String name) {
    return Objects.requireNonNull(byName.get(name), name);
  }

  boolean writes(String name) {
    Verb verb = byName.get(name);
    return verb != null && verb.need() == Permission.WRITE;
  }

  private void reads(String name, Function<ReadVerbs, Reply> verb) {
    define(
        name,
        Permission.READ,
        (call, records, environment) ->
            records.read(
                view ->
                    verb.apply(
                        new ReadVerbs(call, new Query(view), records instanceof Transaction))));
  }

  private void readsHistory(String name, Function<HistoryVerbs, Reply> verb) {
    define(
        name,
        Permission.READ,
        (call, records, environment) ->
            records.read(view -> verb.apply(new HistoryVerbs(call, new Query(view)))));
  }

  private void writes(String name, Function<WriteVerbs, Reply> verb) {
    define(
        name,
        Permission.WRITE,
        (call, records, environment) -> verb.apply(new WriteVerbs(call, records)));
  }

  private void inserts(String name, Function<InsertVerbs, Reply> verb) {
    define(
        name,
        Permission.WRITE,
        (call, records, environment) -> verb.apply(new InsertVerbs(call, records)));
  }

  private void define(String name, Permission need, Action action) {
    byName.put(name, new Verb(need, action));
  }

  /** The one read that a doomed transaction may still make. */
  private static Reply inventory(Records records, Environment environment) {
    long[] ids;
    try {
      ids = peek(records, View::inventory);
    } catch (DatabaseException e) {
      if (e.reason() != DatabaseException.Reason.CONFLICT) {
        throw e;
      }
      ids = environment.read(View::inventory);
    }
    return Shape.IDS.reply(Longs.asList(ids));
  }

  private static <T> T peek(Records records, Function<View, T> reader) {
    return records instanceof Transaction transaction
        ? transaction.peek(reader)
        : records.read(reader);
  }
}
