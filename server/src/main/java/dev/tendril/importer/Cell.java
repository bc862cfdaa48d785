package dev.tendril.importer;

import com.google.common.base.Utf8;
import dev.tendril.client.Tag;
import dev.tendril.storage.Limits;
import org.jspecify.annotations.Nullable;

/**
 * A value for a key. With a {@code column}, it is still the text that the column will convert.
 *
 * @param label how messages name its place in the row
 */
record Cell(String label, String key, Object value, @Nullable Column column) {
  Cell {
    if (value instanceof String || value instanceof Tag) {
      checkText(label, value.toString());
    }
  }

  static void checkText(Object label, String text) {
    int bytes;
    try {
      bytes = Utf8.encodedLength(text);
    } catch (IllegalArgumentException e) {
      throw new BadRow(label, "the text holds half of a surrogate pair");
    }
    if (bytes > Limits.TEXT_BYTES) {
      throw new BadRow(
          label, "the text is past the limit of %,d bytes".formatted(Limits.TEXT_BYTES));
    }
  }
}
