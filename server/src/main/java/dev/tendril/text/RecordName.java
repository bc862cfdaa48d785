package dev.tendril.text;

import dev.tendril.storage.Keys;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.BiFunction;

/** A record as the user names it: by id, or as the one record with {@code key=value}. */
public record RecordName(String text, OptionalLong id) {
  /** For the help of a command. */
  public static final String HELP =
      "A record's id, or KEY=VALUE for the one record with that value.";

  private static final int LISTED = 5;

  /** Refuses text of neither form. */
  public static RecordName parse(String text) {
    OptionalLong id = Literals.wholeNumber(text.startsWith("@") ? text.substring(1) : text);
    if (id.isEmpty() && !Keys.isValid(text.substring(0, Math.max(0, text.indexOf('='))))) {
      throw new IllegalArgumentException(
          "'%s' is not a record: give a number, or KEY=VALUE such as id=%1$s".formatted(text));
    }
    return new RecordName(text, id);
  }

  /** {@code lookup} gives the records that hold any of some {@link Literals} under a key. */
  public long resolve(boolean isPast, BiFunction<String, List<Object>, List<Long>> lookup) {
    if (id.isPresent()) {
      return id.getAsLong();
    }
    String key = text.substring(0, text.indexOf('='));
    String value = text.substring(key.length() + 1);
    List<Long> found = lookup.apply(key, List.of(Literals.parse(value), value));
    if (found.isEmpty()) {
      throw new IllegalArgumentException(
          isPast
              ? "no record had " + text + " at that time"
              : "no record has " + text + " (case counts)");
    }
    if (found.size() > 1) {
      throw new IllegalArgumentException(
          "%,d records have %s, among them %s; use an id"
              .formatted(found.size(), text, found.subList(0, Math.min(LISTED, found.size()))));
    }
    return found.get(0);
  }
}
