package dev.tendril.client;

import dev.tendril.thrift.Value;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;

/** Turns the client's plain objects into Thrift values and back. */
final class WireValues {
  private WireValues() {}

  static Value encode(Object value) {
    if (value instanceof String text) {
      return Value.text(checkWellFormed(text));
    } else if (value instanceof Tag tag) {
      return Value.tag(checkWellFormed(tag.text()));
    } else if (value instanceof Link link) {
      return Value.link(link.target());
    } else if (value instanceof Boolean flag) {
      return Value.flag(flag);
    } else if (value instanceof Long
        || value instanceof Integer
        || value instanceof Short
        || value instanceof Byte) {
      return Value.whole(((Number) value).longValue());
    } else if (value instanceof Double real) {
      return Value.real(real);
    } else if (value instanceof Float) {
      return Value.real(Double.parseDouble(value.toString()));
    } else if (value instanceof Instant time) {
      return Value.timestamp(micros(time));
    }
    throw new IllegalArgumentException("Tendril cannot store a " + value.getClass().getName());
  }

  /** As {@link #encode}, but keeping the narrower numbers narrow. */
  static Value encodeExactly(Object value) {
    if (value instanceof Integer small) {
      return Value.int32(small);
    }
    return value instanceof Float small ? Value.float32(small) : encode(value);
  }

  static Object decode(Value value) {
    if (value.isSetTag()) {
      return new Tag(value.getTag());
    }
    if (value.isSetFloat32()) {
      return (float) value.getFloat32();
    }
    if (value.isSetLink()) {
      return new Link(value.getLink());
    }
    return value.isSetTimestamp()
        ? Instant.EPOCH.plus(value.getTimestamp(), ChronoUnit.MICROS)
        : value.getFieldValue();
  }

  static List<Object> decodeAll(List<Value> values) {
    return values.stream().map(WireValues::decode).toList();
  }

  /** A copy ordered by key, with each value converted. */
  static <A, B> Map<String, B> convert(Map<String, ? extends A> map, Function<A, B> conversion) {
    Map<String, B> converted = new TreeMap<>(WireValues::compareKeys);
    map.forEach((key, value) -> converted.put(key, conversion.apply(value)));
    return converted;
  }

  /** By code point, as the server pages them. */
  private static int compareKeys(String left, String right) {
    for (int i = 0; i < Math.min(left.length(), right.length()); i++) {
      if (left.charAt(i) != right.charAt(i)) {
        return Integer.compare(left.codePointAt(i), right.codePointAt(i));
      }
    }
    return Integer.compare(left.length(), right.length());
  }

  private static long micros(Instant time) {
    return Math.addExact(
        Math.multiplyExact(time.getEpochSecond(), 1_000_000), time.getNano() / 1000);
  }

  /** Encoding would silently turn half a surrogate pair into a question mark. */
  private static String checkWellFormed(String text) {
    if (text.codePoints().anyMatch(point -> Character.getType(point) == Character.SURROGATE)) {
      throw new IllegalArgumentException("the text holds an unpaired surrogate");
    }
    return text;
  }
}
