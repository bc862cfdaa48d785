package dev.tendril.server.http;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Splitter;
import com.google.common.collect.Lists;
import com.google.common.primitives.Ints;
import dev.tendril.client.Link;
import dev.tendril.query.Condition;
import dev.tendril.query.ConditionText;
import dev.tendril.query.Query;
import dev.tendril.server.access.Caller;
import dev.tendril.server.access.Gate;
import dev.tendril.server.access.Permission;
import dev.tendril.server.service.DirectCalls;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Value;
import dev.tendril.text.Literals;
import dev.tendril.text.RecordName;
import dev.tendril.text.Times;
import io.javalin.http.Context;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One call of the API by someone known: its parameters, and the way to its environment. */
final class Request {
  static final int MOST_RECORDS = 2000;

  final Context context;
  final Gate gate;
  final Caller caller;
  final String environmentName;

  /** Null for the present. */
  final @Nullable Long at;

  Request(Context context, Gate gate, Caller caller) {
    this.context = context;
    this.gate = gate;
    this.caller = caller;
    environmentName = Objects.requireNonNullElse(optional("env"), Database.DEFAULT_ENVIRONMENT);
    String time = optional("at");
    at = time == null ? null : Times.parse(time, Times.local(gate.now()));
  }

  /** A read never creates it. */
  Environment environment() {
    checkArgument(
        !gate.lacks(caller, environmentName), "there is no environment '%s'", environmentName);
    return gate.enter(caller, environmentName, Permission.READ);
  }

  <T> T read(Function<Query, T> reader) {
    return Query.on(environment(), at, reader);
  }

  DirectCalls service() {
    return new DirectCalls(gate, caller, environmentName);
  }

  @Nullable String optional(String name) {
    List<String> given = context.queryParams(name);
    checkArgument(given.size() < 2, "'%s' may be given once", name);
    return given.isEmpty() ? null : given.get(0);
  }

  String required(String name) {
    String given = optional(name);
    if (given == null) {
      throw new IllegalArgumentException("the request lacks '" + name + "'");
    }
    return given;
  }

  /** From a parameter that is repeated, or has commas, or both. */
  List<String> list(String name) {
    return context.queryParams(name).stream()
        .flatMap(Splitter.on(',').omitEmptyStrings()::splitToStream)
        .toList();
  }

  boolean isSet(String name) {
    String given = Objects.requireNonNullElse(optional(name), "false");
    checkArgument(given.equals("true") || given.equals("false"), "'%s' is true or false", name);
    return given.equals("true");
  }

  int count(String name, int otherwise) {
    String given = optional(name);
    Integer count = given == null ? Integer.valueOf(otherwise) : Ints.tryParse(given);
    if (count == null || count < 0) {
      throw new IllegalArgumentException("'" + name + "' must be a whole number from 0");
    }
    return count;
  }

  /** The record that the path names. */
  long record(Query query) {
    return resolve(context.pathParam("record"), query);
  }

  List<Long> records(Query query) {
    List<String> names = list("records");
    checkArgument(names.size() <= MOST_RECORDS, "name at most %s records", MOST_RECORDS);
    return names.stream().map(name -> resolve(name, query)).distinct().toList();
  }

  long resolve(String name, Query query) {
    return RecordName.parse(name)
        .resolve(
            at != null,
            (key, literals) -> query.lookup(key, Lists.transform(literals, Request::value)));
  }

  /** Each {@code $name} in it is the parameter of that name. */
  Condition condition(String text) {
    Map<String, Value> parameters = new HashMap<>();
    context.queryParamMap().keySet().stream()
        .filter(name -> name.startsWith("$"))
        .forEach(name -> parameters.put(name.substring(1), value(Literals.parse(required(name)))));
    return ConditionText.parse(
        text, Times.local(gate.now()), parameters.isEmpty() ? null : parameters);
  }

  private static Value value(Object literal) {
    if (literal instanceof Long whole) {
      return Value.of(whole.longValue());
    } else if (literal instanceof Double real) {
      return Value.of(real.doubleValue());
    } else if (literal instanceof Boolean flag) {
      return Value.of(flag);
    } else if (literal instanceof Link link) {
      return Value.link(link.target());
    }
    return literal instanceof Instant time
        ? Value.timestamp(Times.micros(time))
        : Value.of(literal.toString());
  }
}
