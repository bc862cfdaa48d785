package dev.tendril.text;

import com.google.common.base.Ascii;
import com.google.common.primitives.Longs;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.MonthDay;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.format.ResolverStyle;
import java.time.temporal.ChronoUnit;
import java.time.temporal.TemporalAccessor;
import java.time.temporal.TemporalAdjusters;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads a moment from microseconds, a date, or a phrase such as {@code 2 hours ago}. */
public final class Times {
  private static final Pattern OFFSET =
      Pattern.compile("(an?|\\d{1,12}) ?([a-z]+?)s? (ago|from now)");
  private static final Pattern LAST_OR_NEXT = Pattern.compile("(last|next) ([a-z]+)");
  private static final Map<String, ChronoUnit> UNITS =
      Map.ofEntries(
          Map.entry("microsecond", ChronoUnit.MICROS),
          Map.entry("millisecond", ChronoUnit.MILLIS),
          Map.entry("second", ChronoUnit.SECONDS),
          Map.entry("sec", ChronoUnit.SECONDS),
          Map.entry("minute", ChronoUnit.MINUTES),
          Map.entry("min", ChronoUnit.MINUTES),
          Map.entry("hour", ChronoUnit.HOURS),
          Map.entry("day", ChronoUnit.DAYS),
          Map.entry("week", ChronoUnit.WEEKS),
          Map.entry("month", ChronoUnit.MONTHS),
          Map.entry("year", ChronoUnit.YEARS));
  private static final List<DateTimeFormatter> DATES =
      List.of(
          strict(
              new DateTimeFormatterBuilder()
                  .append(DateTimeFormatter.ISO_LOCAL_DATE)
                  .appendPattern("[['T'][ ]")
                  .append(DateTimeFormatter.ISO_LOCAL_TIME)
                  .appendPattern("[ ][XXX][XX][X]]")),
          strict(
              new DateTimeFormatterBuilder().appendPattern("[MMMM][MMM] d[,] uuuu[ H:mm[:ss]]")));

  private Times() {}

  /**
   * Microseconds since the epoch. A date or time with no offset is in {@code now}'s zone, and a
   * bare date means its midnight.
   *
   * @throws IllegalArgumentException if the text is not a time
   */
  public static long parse(String text, ZonedDateTime now) {
    String phrase = text.strip().toLowerCase(Locale.ROOT).replaceAll("\\s+", " ");
    Long micros = Longs.tryParse(phrase);
    try {
      return micros != null ? micros : micros(moment(phrase, now).toInstant());
    } catch (DateTimeException | ArithmeticException | IllegalArgumentException e) {
      throw new IllegalArgumentException(
          "'%s' is not a time: use microseconds, ISO 8601 or a phrase such as '2 hours ago'"
              .formatted(Ascii.truncate(text, 60, "...")),
          e);
    }
  }

  /**
   * Microseconds since the epoch, from text in a pattern such as {@code MM/dd/yyyy HH:mm}.
   *
   * @throws IllegalArgumentException if the text does not fit the pattern
   */
  public static long parse(String text, String pattern, ZoneId zone) {
    // Joda's patterns mean the plain year by Y, where Java's mean the week-based one.
    DateTimeFormatter format =
        DateTimeFormatter.ofPattern(pattern.replace('Y', 'y').replace("ZZ", "XXX"), Locale.ENGLISH);
    try {
      return micros(date(text, format, zone).toInstant());
    } catch (DateTimeException | ArithmeticException e) {
      throw new IllegalArgumentException("the time does not fit the pattern " + pattern, e);
    }
  }

  /** The moment that is {@code micros} after the epoch, in this machine's zone. */
  public static ZonedDateTime local(long micros) {
    return instant(micros).atZone(ZoneId.systemDefault());
  }

  /** The moment that is {@code micros} after the epoch. */
  public static Instant instant(long micros) {
    return Instant.EPOCH.plus(micros, ChronoUnit.MICROS);
  }

  /** Microseconds since the epoch. */
  public static long micros(Instant instant) {
    long whole = Math.multiplyExact(instant.getEpochSecond(), 1_000_000);
    return Math.addExact(whole, instant.getNano() / 1000);
  }

  private static ZonedDateTime moment(String phrase, ZonedDateTime now) {
    Matcher offset = OFFSET.matcher(phrase);
    if (offset.matches() && UNITS.containsKey(offset.group(2))) {
      long amount = offset.group(1).startsWith("a") ? 1 : Long.parseLong(offset.group(1));
      return now.plus(offset.group(3).equals("ago") ? -amount : amount, UNITS.get(offset.group(2)));
    }
    Matcher step = LAST_OR_NEXT.matcher(phrase);
    if (step.matches()) {
      return step(step.group(1).equals("last") ? -1 : 1, step.group(2), now);
    }
    return switch (phrase) {
      case "now", "today" -> now;
      case "yesterday" -> now.minusDays(1);
      case "tomorrow" -> now.plusDays(1);
      default -> date(phrase, DATES.get(phrase.matches("[a-z].*") ? 1 : 0), now.getZone());
    };
  }

  private static ZonedDateTime step(int sign, String what, ZonedDateTime now) {
    if (UNITS.containsKey(what)) {
      return now.plus(sign, UNITS.get(what));
    }
    if (what.equals("christmas")) {
      ZonedDateTime thisYear = now.with(MonthDay.of(12, 25));
      return Integer.signum(thisYear.compareTo(now)) == sign ? thisYear : thisYear.plusYears(sign);
    }
    DayOfWeek day = DayOfWeek.valueOf(what.toUpperCase(Locale.ROOT));
    return now.with(sign < 0 ? TemporalAdjusters.previous(day) : TemporalAdjusters.next(day));
  }

  private static ZonedDateTime date(String text, DateTimeFormatter format, ZoneId zone) {
    TemporalAccessor parsed =
        format.parseBest(text, ZonedDateTime::from, LocalDateTime::from, LocalDate::from);
    if (parsed instanceof ZonedDateTime zoned) {
      return zoned;
    }
    return parsed instanceof LocalDateTime local
        ? local.atZone(zone)
        : LocalDate.from(parsed).atStartOfDay(zone);
  }

  private static DateTimeFormatter strict(DateTimeFormatterBuilder pattern) {
    return new DateTimeFormatterBuilder()
        .parseCaseInsensitive()
        .append(pattern.toFormatter(Locale.ENGLISH))
        .toFormatter(Locale.ENGLISH)
        .withResolverStyle(ResolverStyle.STRICT);
  }
}
