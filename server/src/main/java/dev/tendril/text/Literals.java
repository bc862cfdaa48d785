package dev.tendril.text;

import com.google.common.primitives.Longs;
import dev.tendril.client.Link;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.regex.Pattern;

/**
 * Values on the command line, as the client's plain objects: {@code 12}, {@code 1.5}, {@code true},
 * {@code @7}, {@code |2026-01-02T03:04:05Z|}, and otherwise text. Quotes keep anything text.
 */
public final class Literals {
  private static final Pattern REAL =
      Pattern.compile("-?(0|[1-9]\\d*+)\\.\\d++([eE][-+]?\\d{1,3})?");

  private Literals() {}

  /** The number, if the text is its one plain spelling, so that {@code 007} stays text. */
  public static OptionalLong wholeNumber(String text) {
    boolean padded = text.startsWith("-0") || (text.startsWith("0") && text.length() > 1);
    Long number = padded ? null : Longs.tryParse(text);
    return number == null ? OptionalLong.empty() : OptionalLong.of(number);
  }

  /** The value that {@code text} spells. */
  public static Object parse(String text) {
    if (isWrappedIn(text, '"') || isWrappedIn(text, '\'')) {
      return inner(text);
    }
    if (text.equals("true") || text.equals("false")) {
      return Boolean.valueOf(text);
    }
    OptionalLong whole = wholeNumber(text.startsWith("@") ? text.substring(1) : text);
    if (whole.isPresent()) {
      return text.startsWith("@") ? new Link(whole.getAsLong()) : (Object) whole.getAsLong();
    }
    if (REAL.matcher(text).matches() && Double.isFinite(Double.parseDouble(text))) {
      return Double.valueOf(text);
    }
    return isWrappedIn(text, '|') ? timestamp(inner(text)).orElse(text) : text;
  }

  /** A spelling that {@link #parse} reads back as the same value. */
  public static String format(Object value) {
    if (value instanceof String text) {
      return text.isEmpty() || !text.equals(parse(text)) ? '"' + text + '"' : text;
    }
    return value instanceof Instant ? "|" + value + "|" : value.toString();
  }

  private static Optional<Object> timestamp(String text) {
    try {
      return Optional.of(
          Times.instant(Times.parse(text, ZonedDateTime.now(ZoneId.systemDefault()))));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static boolean isWrappedIn(String text, char mark) {
    return text.length() >= 2 && text.charAt(0) == mark && text.charAt(text.length() - 1) == mark;
  }

  private static String inner(String text) {
    return text.substring(1, text.length() - 1);
  }
}
