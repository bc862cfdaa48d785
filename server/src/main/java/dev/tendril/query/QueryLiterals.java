package dev.tendril.query;

import dev.tendril.storage.Value;
import dev.tendril.text.Literals;
import dev.tendril.text.Times;
import java.math.BigInteger;
import java.time.ZonedDateTime;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Values as conditions and Concourse's JSON spell them. The first rule that fits wins. */
public final class QueryLiterals {
  private static final Pattern LINK = Pattern.compile("@(-?\\d{1,20})");
  private static final Pattern TIMESTAMP = Pattern.compile("\\|([^|]++)\\|(?:([^|]++)\\|)?");
  private static final Pattern DECIMAL =
      Pattern.compile(
          "-?(?:(?:0|[1-9]\\d{0,400})(?:\\.\\d{1,400})?|\\.\\d{1,400})(?:[eE][-+]?\\d{1,3})?D?");

  private QueryLiterals() {}

  /** The value that {@code text} spells, with phrases of time counted from {@code now}. */
  public static Value parse(String text, ZonedDateTime now) {
    if (isWrappedIn(text, '"') || isWrappedIn(text, '\'')) {
      return Value.of(text.substring(1, text.length() - 1));
    }
    Matcher link = LINK.matcher(text);
    // Concourse prints a negative id unsigned.
    if (link.matches()
        && new BigInteger(link.group(1)).bitLength() <= (text.contains("-") ? 63 : 64)) {
      return Value.link(new BigInteger(link.group(1)).longValue());
    }
    if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
      return Value.of(Boolean.parseBoolean(text));
    }
    if (isWrappedIn(text, '`')) {
      return Value.tag(text.substring(1, text.length() - 1));
    }
    Matcher timestamp = TIMESTAMP.matcher(text);
    if (timestamp.matches()) {
      return timestamp(timestamp, now);
    }
    return number(text);
  }

  private static Value timestamp(Matcher match, ZonedDateTime now) {
    try {
      return Value.timestamp(
          match.group(2) == null
              ? Times.parse(match.group(1), now)
              : Times.parse(match.group(1), match.group(2), now.getZone()));
    } catch (IllegalArgumentException e) {
      return Value.of(match.group());
    }
  }

  private static Value number(String text) {
    OptionalLong whole = Literals.wholeNumber(text);
    if (whole.isPresent()) {
      long number = whole.getAsLong();
      return number == (int) number ? Value.of((int) number) : Value.of(number);
    }
    boolean forced = text.endsWith("D");
    if (!DECIMAL.matcher(text).matches() || !(forced || text.contains("."))) {
      return Value.of(text);
    }
    double number = Double.parseDouble(text);
    if (!Double.isFinite(number)) {
      return Value.of(text);
    }
    Value narrow = Value.of((float) number);
    return !forced && narrow.equals(Value.of(number)) ? narrow : Value.of(number);
  }

  private static boolean isWrappedIn(String text, char mark) {
    return text.length() >= 2 && text.charAt(0) == mark && text.charAt(text.length() - 1) == mark;
  }
}
