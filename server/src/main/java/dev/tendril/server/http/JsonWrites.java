package dev.tendril.server.http;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Ascii;
import dev.tendril.storage.Keys;
import dev.tendril.text.Literals;
import dev.tendril.text.Times;
import dev.tendril.thrift.Operation;
import dev.tendril.thrift.Value;
import dev.tendril.thrift.Write;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;

/** Reads the body of {@code /api/write}. Whatever it does not know is an error. */
final class JsonWrites {
  private static final String TYPES = "link, timestamp, whole or real";

  private JsonWrites() {}

  static List<Write> read(JsonNode body) {
    checkArgument(body.isArray() || body.isObject(), "the body must be a write, or a list of them");
    List<Write> writes = new ArrayList<>();
    for (JsonNode each : body.isArray() ? body : List.of(body)) {
      try {
        writes.add(write(each));
      } catch (IllegalArgumentException | DateTimeException | ArithmeticException e) {
        throw new IllegalArgumentException(
            "write " + (writes.size() + 1) + ": " + e.getMessage(), e);
      }
    }
    return writes;
  }

  private static Write write(JsonNode json) {
    String op = Json.text(json, "op");
    Write write =
        switch (op) {
          case "add" -> withValue(Operation.ADD, json);
          case "set" -> withValue(Operation.SET, json);
          case "remove" -> withValue(Operation.REMOVE, json);
          case "link" ->
              withTarget(start(Operation.ADD, json, "key", "target", "properties"), json);
          case "unlink" -> withTarget(start(Operation.REMOVE, json, "key", "target"), json);
          case "clear" -> start(Operation.CLEAR, json, "key");
          case "delete" -> start(Operation.DELETE, json);
          default ->
              throw new IllegalArgumentException(
                  "'op' is add, set, remove, link, unlink, clear or delete");
        };
    if (op.equals("link")) {
      JsonNode properties = json.path("properties");
      checkArgument(
          properties.isObject() || properties.isMissingNode(), "'properties' must be an object");
      write.setProperties(new HashMap<>());
      properties.forEachEntry((name, value) -> write.putToProperties(name, value(value)));
    }
    return json.has("key") ? write.setKey(Keys.check(Json.text(json, "key"))) : write;
  }

  private static Write start(Operation operation, JsonNode json, String... fields) {
    json.forEachEntry(
        (name, unused) ->
            checkArgument(
                name.equals("op") || name.equals("record") || List.of(fields).contains(name),
                "%s takes no '%s'",
                json.get("op"),
                Ascii.truncate(name, 60, "...")));
    return new Write(operation, whole(json, "record"));
  }

  private static Write withValue(Operation operation, JsonNode json) {
    return start(operation, json, "key", "value").setValue(value(json.path("value")));
  }

  private static Write withTarget(Write write, JsonNode json) {
    return write.setValue(Value.link(whole(json, "target")));
  }

  private static Value value(JsonNode json) {
    if (json.isTextual()) {
      return Value.text(json.textValue());
    } else if (json.isBoolean()) {
      return Value.flag(json.booleanValue());
    } else if (json.isIntegralNumber()) {
      checkArgument(json.canConvertToLong(), "a whole number must fit 64 bits");
      return Value.whole(json.longValue());
    } else if (json.isNumber()) {
      checkArgument(Double.isFinite(json.doubleValue()), "a number must fit a double");
      return Value.real(json.doubleValue());
    }
    return switch (json.isObject() && json.size() == 1 ? json.fieldNames().next() : "") {
      case "link" -> Value.link(whole(json, "link"));
      case "whole" -> Value.whole(whole(json, "whole"));
      case "real" -> Value.real(Double.parseDouble(Json.text(json, "real")));
      case "timestamp" ->
          Value.timestamp(Times.micros(Instant.parse(Json.text(json, "timestamp"))));
      default ->
          throw new IllegalArgumentException(
              "a value is a string, a number, a boolean, or an object with one field: " + TYPES);
    };
  }

  private static long whole(JsonNode json, String field) {
    return Literals.wholeNumber(json.path(field).asText())
        .orElseThrow(
            () ->
                new IllegalArgumentException("'" + field + "' must be a whole number of 64 bits"));
  }
}
