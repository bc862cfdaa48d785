package dev.tendril.server.concourse;

import dev.tendril.query.Condition;
import dev.tendril.query.ConditionText;
import dev.tendril.query.KeyPath;
import dev.tendril.query.Operand;
import dev.tendril.query.Operator;
import dev.tendril.query.Order;
import dev.tendril.query.Query;
import dev.tendril.query.SyntaxException;
import dev.tendril.storage.Database;
import dev.tendril.storage.Value;
import dev.tendril.text.Times;
import java.nio.ByteBuffer;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One call's arguments, by the names that its {@link Method} gives them. */
final class Call {
  /** In the order of Concourse's numbers for them, from 1. */
  private static final List<String> OPERATORS =
      List.of(
          "regex", "nregex", "=", "!=", ">", ">=", "<", "<=", "><", "->", "like", "nlike", "~",
          "!~");

  private static final Pattern NOT_IN_A_NAME = Pattern.compile("\\W");

  final Method method;

  final Struct arguments;
  private final LongSupplier clock;

  Call(Method method, Struct arguments, LongSupplier clock) {
    this.method = method;
    this.arguments = arguments;
    this.clock = clock;
  }

  /** Whether the method takes this argument. */
  boolean has(String name) {
    return method.has(name);
  }

  /** Whether the caller sent this argument. */
  boolean isGiven(String name) {
    return arguments.has(id(name));
  }

  <T> T get(String name, Class<T> type) {
    return arguments.get(id(name), type);
  }

  <T> List<T> list(String name, Class<T> elementType) {
    return arguments.list(id(name), elementType);
  }

  String text(String name) {
    return arguments.text(id(name));
  }

  /** A time that never repeats, which also serves as the id of a new record. */
  long tick() {
    return clock.getAsLong();
  }

  ZonedDateTime now() {
    return Times.local(tick());
  }

  String environment() {
    return cleanEnvironment(isGiven("Environment") ? text("Environment") : "");
  }

  static String cleanEnvironment(String given) {
    String name = NOT_IN_A_NAME.matcher(given).replaceAll("");
    return name.isEmpty() ? Database.DEFAULT_ENVIRONMENT : name;
  }

  long record() {
    return get("Record", Long.class);
  }

  /** The one record or the many, without repeats. */
  List<Long> records() {
    return has("Record")
        ? List.of(record())
        : list("Records", Long.class).stream().distinct().toList();
  }

  /** The one key or the many, without repeats. */
  List<String> keys() {
    return has("Key")
        ? List.of(text("Key"))
        : list("Keys", ByteBuffer.class).stream().map(Struct::text).distinct().toList();
  }

  Optional<Value> value(String name) {
    return WireValue.read(get(name, Struct.class));
  }

  /** The argument {@code name} or {@code name + "str"}, or null if the method has neither. */
  @Nullable Long time(String name) {
    if (has(name)) {
      return get(name, Long.class);
    }
    return has(name + "str") ? phrase(text(name + "str")) : null;
  }

  long phrase(String text) {
    try {
      return Times.parse(text, now());
    } catch (IllegalArgumentException e) {
      throw new SyntaxException(String.valueOf(e.getMessage()));
    }
  }

  /** The records that the method names, or those that meet its condition on the present. */
  List<Long> subjects(Query query) {
    return has("Record") || has("Records") ? records() : query.find(condition(null));
  }

  String conditionForTheLog() {
    try {
      return has("Ccl") ? ", " + text("Ccl") : "";
    } catch (IllegalArgumentException unreadable) {
      return "";
    }
  }

  Condition condition(@Nullable Map<String, Value> parameters) {
    if (has("Ccl")) {
      return ConditionText.parse(text("Ccl"), now(), parameters);
    }
    return has("Criteria") ? Criteria.read(get("Criteria", Struct.class), now()) : clause();
  }

  /** Applies the method's order and page, if it has them. */
  List<Long> arrange(Query query, List<Long> records) {
    List<Order> orders = new ArrayList<>();
    if (isGiven("Order")) {
      for (Struct part : get("Order", Struct.class).list(1, Struct.class)) {
        Long time = part.has(2) ? orderTime(part.get(2, Struct.class)) : null;
        KeyPath.tryParse(part.text(1))
            .ifPresent(key -> orders.add(new Order(key, part.get(3, Integer.class) < 0, time)));
      }
    }
    if (!isGiven("Page")) {
      return query.arrange(records, orders, 0, Integer.MAX_VALUE);
    }
    Struct page = get("Page", Struct.class);
    return query.arrange(records, orders, page.get(1, Integer.class), page.get(2, Integer.class));
  }

  private @Nullable Long orderTime(Struct object) {
    return WireValue.read(object)
        .map(time -> time.isText() ? phrase(time.asText()) : time.asLong())
        .orElse(null);
  }

  private Condition clause() {
    Operator operator =
        Operator.spelled(has("Operator") ? numberedOperator() : text("Operatorstr"))
            .orElseThrow(() -> new SyntaxException("that is not an operator"));
    List<Optional<Operand>> operands =
        list("Values", Struct.class).stream()
            .limit(operator.arity())
            .map(value -> WireValue.readOperand(value, now()))
            .toList();
    Optional<KeyPath> key = KeyPath.tryParse(text("Key"));
    if (key.isEmpty() || operands.contains(Optional.<Operand>empty())) {
      return Condition.any(List.of());
    }
    return new Condition.Clause(
        key.get(), operator, operands.stream().map(Optional::get).toList(), time("Time"));
  }

  private String numberedOperator() {
    int number = get("Operator", Integer.class);
    return number >= 1 && number <= OPERATORS.size() ? OPERATORS.get(number - 1) : "";
  }

  private int id(String name) {
    return method.arguments().indexOf(name) + 1;
  }
}
