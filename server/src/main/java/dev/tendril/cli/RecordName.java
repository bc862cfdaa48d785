package dev.tendril.cli;

import dev.tendril.text.Literals;
import picocli.CommandLine.TypeConversionException;

/** A record as the user names it. */
record RecordName(long id) {
  static final String HELP = "A record's id.";

  static RecordName parse(String text) {
    return new RecordName(
        Literals.wholeNumber(text.startsWith("@") ? text.substring(1) : text)
            .orElseThrow(() -> new TypeConversionException("'" + text + "' is not a record id")));
  }

  long resolve(Session session, AtOption at) {
    return id;
  }
}
