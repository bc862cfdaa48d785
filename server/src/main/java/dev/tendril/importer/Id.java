package dev.tendril.importer;

import dev.tendril.text.Literals;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * A record as a file names it: by text, or (null) by a plain integer.
 *
 * @param isRecordId it comes from an export, and stays the record's id whatever other ids are
 */
record Id(@Nullable String text, long number, boolean isRecordId) {
  private static final int LONGEST = 8192;

  static Id of(String text, Object column) {
    OptionalLong number = Literals.wholeNumber(text);
    if (number.isPresent()) {
      return new Id(null, number.getAsLong(), false);
    }
    if (text.isBlank() || text.length() > LONGEST) {
      throw new BadRow(
          column,
          text.isBlank() ? "the id is missing" : "an id has at most " + LONGEST + " characters");
    }
    Cell.checkText(column, text);
    return new Id(text, 0, false);
  }

  static Id ofRecord(long record) {
    return new Id(null, record, true);
  }
}
