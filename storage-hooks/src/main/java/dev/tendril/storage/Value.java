package dev.tendril.storage;

import com.google.common.base.Utf8;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import org.jspecify.annotations.Nullable;

/**
 * One value of a field: a boolean, a number, text, a timestamp or a link. Immutable.
 *
 * <p><b>Identity.</b> Numbers of equal value are equal whatever their type, a float counting as the
 * decimal it prints as. Text and a tag with the same characters are equal, and case matters. A
 * field keeps the type that was written first.
 *
 * <p><b>Order.</b> Numbers, then links as unsigned ids, then timestamps, then text and booleans by
 * their spelling without regard to case, upper case first on a tie.
 */
public final class Value implements Comparable<Value> {
  /** How a value was written. Later releases may add types. */
  public enum Type {
    BOOLEAN,
    INTEGER,
    LONG,
    FLOAT,
    DOUBLE,
    TEXT,
    /** Text that search leaves out. */
    TAG,
    TIMESTAMP,
    LINK
  }

  private final Type type;

  /** The integer, id, microseconds, 0 or 1, or the bits of a double. */
  private final long bits;

  private final String text;

  Value(Type type, long bits, String text) {
    this.type = type;
    this.bits = bits;
    this.text = text;
  }

  /** A boolean. */
  public static Value of(boolean flag) {
    return new Value(Type.BOOLEAN, flag ? 1 : 0, Boolean.toString(flag));
  }

  /** A 32-bit whole number. */
  public static Value of(int number) {
    return new Value(Type.INTEGER, number, "");
  }

  /** A 64-bit whole number. */
  public static Value of(long number) {
    return new Value(Type.LONG, number, "");
  }

  /** A float, which stands for the shortest decimal that rounds to it. */
  public static Value of(float number) {
    return new Value(Type.FLOAT, Double.doubleToLongBits(shortestDecimal(number)), "");
  }

  /** A double. */
  public static Value of(double number) {
    return new Value(Type.DOUBLE, Double.doubleToLongBits(number), "");
  }

  /** Text, which must be well-formed Unicode within {@link Limits#TEXT_BYTES}. */
  public static Value of(String text) {
    return new Value(Type.TEXT, 0, checkText(text));
  }

  /** Text that search leaves out. */
  public static Value tag(String text) {
    return new Value(Type.TAG, 0, checkText(text));
  }

  /** A moment, in microseconds since the Unix epoch. */
  public static Value timestamp(long micros) {
    return new Value(Type.TIMESTAMP, micros, "");
  }

  /** A link to a record. */
  public static Value link(long target) {
    return new Value(Type.LINK, target, "");
  }

  /** How this value was written. */
  public Type type() {
    return type;
  }

  /** Whether this is a link. */
  public boolean isLink() {
    return type == Type.LINK;
  }

  /** Whether this is a number of any type. */
  public boolean isNumber() {
    return isWhole() || type == Type.FLOAT || type == Type.DOUBLE;
  }

  /** Whether this is an {@code INTEGER} or a {@code LONG}. */
  public boolean isWhole() {
    return type == Type.INTEGER || type == Type.LONG;
  }

  /** Whether this is {@code TEXT} or a {@code TAG}. */
  public boolean isText() {
    return type == Type.TEXT || type == Type.TAG;
  }

  /** The boolean. */
  public boolean asBoolean() {
    require(type == Type.BOOLEAN, "a boolean");
    return bits != 0;
  }

  /** The whole number, the link's target, or the timestamp's microseconds. */
  public long asLong() {
    require(isWhole() || isLink() || type == Type.TIMESTAMP, "a whole number");
    return bits;
  }

  /** The number, or the nearest double to it. */
  public double asDouble() {
    require(isNumber(), "a number");
    return isWhole() ? (double) bits : Double.longBitsToDouble(bits);
  }

  /** The text. */
  public String asText() {
    require(isText(), "text");
    return text;
  }

  /** As {@link #compareTo}, but text that differs only in case ties. */
  public int compareIgnoringCase(Value other) {
    int order = Integer.compare(rank(), other.rank());
    if (order != 0) {
      return order;
    }
    return switch (type) {
      case INTEGER, LONG, FLOAT, DOUBLE -> {
        order = Double.compare(nearestDouble(), other.nearestDouble());
        yield order != 0 ? order : Integer.compare(remainder(), other.remainder());
      }
      case LINK -> Long.compareUnsigned(bits, other.bits);
      case TIMESTAMP -> Long.compare(bits, other.bits);
      case BOOLEAN, TEXT, TAG -> CaseFolding.compare(text, other.text);
    };
  }

  @Override
  public int compareTo(Value other) {
    int order = compareIgnoringCase(other);
    if (order == 0) {
      order = Boolean.compare(isText(), other.isText());
    }
    return order != 0 ? order : text.compareTo(other.text);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Value value && text.equals(value.text) && compareTo(value) == 0;
  }

  @Override
  public int hashCode() {
    return isNumber()
        ? 31 * Double.hashCode(nearestDouble()) + remainder()
        : Long.hashCode(bits) ^ text.hashCode();
  }

  /** The value for people: {@code @7} for a link, ISO 8601 for a timestamp, text without quotes. */
  @Override
  public String toString() {
    return switch (type) {
      case INTEGER, LONG -> Long.toString(bits);
      case FLOAT, DOUBLE -> Double.toString(asDouble());
      case LINK -> "@" + bits;
      case TIMESTAMP -> Instant.EPOCH.plus(bits, ChronoUnit.MICROS).toString();
      case BOOLEAN, TEXT, TAG -> text;
    };
  }

  boolean isExactly(Value other) {
    return type == other.type && bits == other.bits && text.equals(other.text);
  }

  long bits() {
    return bits;
  }

  /** The spelling of text or a boolean, and otherwise empty. */
  String spelling() {
    return text;
  }

  /** The place of this value's kind in the order. Stored in keys, so it cannot change. */
  int rank() {
    return switch (type) {
      case INTEGER, LONG, FLOAT, DOUBLE -> 1;
      case LINK -> 2;
      case TIMESTAMP -> 3;
      case BOOLEAN, TEXT, TAG -> 4;
    };
  }

  /** With {@link #remainder}, names a number exactly. Adding zero turns -0.0 into 0.0. */
  double nearestDouble() {
    return asDouble() + 0.0;
  }

  /** What a long beyond 2^53 loses in {@link #nearestDouble}: at most 512 either way. */
  int remainder() {
    if (!isWhole()) {
      return 0;
    }
    double nearest = (double) bits;
    return (int) (bits - (nearest == 0x1p63 ? Long.MIN_VALUE : (long) nearest));
  }

  private void require(boolean condition, String wanted) {
    if (!condition) {
      throw new IllegalStateException("a value of type " + type + " is not " + wanted);
    }
  }

  /** Not by {@code Float.toString}, whose digits differ between Java releases. */
  private static double shortestDecimal(float number) {
    if (number == 0 || !Float.isFinite(number)) {
      return number;
    }
    BigDecimal exact = new BigDecimal(number);
    for (int digits = 1; ; digits++) {
      double decimal = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN)).doubleValue();
      if ((float) decimal == number) {
        return decimal;
      }
    }
  }

  private static String checkText(String text) {
    int bytes = Utf8.encodedLength(text);
    if (bytes > Limits.TEXT_BYTES) {
      throw new DatabaseException(
          DatabaseException.Reason.LIMIT,
          "a text of %,d bytes is past the limit of %,d".formatted(bytes, Limits.TEXT_BYTES));
    }
    return text;
  }
}
