package dev.tendril.importer;

import com.google.common.base.Ascii;

/** One row that cannot be imported. The reader that catches it knows the line. */
final class BadRow extends RuntimeException {
  private static final long serialVersionUID = 1;

  BadRow(Object column, String problem) {
    super("column " + column + ": " + problem, null, false, false);
  }

  static String quote(String text) {
    return "'" + Ascii.truncate(text, 40, "...") + "'";
  }
}
