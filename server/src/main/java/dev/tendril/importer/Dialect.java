package dev.tendril.importer;

import com.google.common.base.CharMatcher;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldModifier;
import java.io.Reader;
import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** How a table's text is cut into cells. */
record Dialect(char delimiter, char quote, String lineEnd) {
  static final CharMatcher SPACE =
      CharMatcher.whitespace().or(CharMatcher.is('\uFEFF')).precomputed();

  private static final int HEAD_ROWS = 50;

  /** The dialects that the file could be in, most usual first. */
  static List<Dialect> candidates(Source source, ImportOptions options) {
    boolean tabs =
        options.format == ImportOptions.Format.TSV || source.extension().matches("tsv|tab");
    String delimiters =
        options.delimiter != null ? options.delimiter.toString() : tabs ? "\t,;|" : ",;\t|";
    Matcher lineEnd = Pattern.compile("\r\n|\r|\n").matcher(source.head);
    String end = lineEnd.find() ? lineEnd.group() : "\n";
    return delimiters
        .chars()
        .mapToObj(
            next ->
                new Dialect(
                    (char) next,
                    options.quote != null ? options.quote : quoteOf(source.head, (char) next),
                    end))
        .toList();
  }

  /** Cells lose the spaces around them unless quoted, and line breaks within them become LF. */
  CsvReader<CsvRecord> read(Reader text) {
    FieldModifier tidy =
        new FieldModifier() {
          @Override
          public String modify(long line, int index, boolean quoted, String cell) {
            return quoted ? cell.replace(lineEnd, "\n") : SPACE.trimFrom(cell);
          }
        };
    return CsvReader.builder()
        .fieldSeparator(delimiter)
        .quoteCharacter(quote)
        .allowExtraFields(true)
        .allowMissingFields(true)
        .trimWhitespacesAroundQuotes(true)
        .build(CsvRecordHandler.of(handler -> handler.fieldModifier(tidy)), text);
  }

  /** The first rows that are not blank, as far as they can be read. */
  List<CsvRecord> firstRows(String head) {
    List<CsvRecord> rows = new ArrayList<>();
    try {
      read(new StringReader(head)).stream()
          .filter(row -> filled(row) > 0)
          .limit(HEAD_ROWS)
          .forEach(rows::add);
    } catch (CsvParseException e) {
      return rows;
    }
    return rows;
  }

  static int filled(CsvRecord row) {
    int count = 0;
    for (int index = 0; index < row.getFieldCount(); index++) {
      count += row.getField(index).isEmpty() ? 0 : 1;
    }
    return count;
  }

  /**
   * {@code '} only where cells are wrapped in it, all that open with it close, and none use {@code
   * "}.
   */
  private static char quoteOf(String head, char delimiter) {
    String edge = Pattern.quote(String.valueOf(delimiter));
    String start = "(?m)(?:^|" + edge + ")";
    long opened = Pattern.compile(start + "'").matcher(head).results().count();
    long wrapped =
        Pattern.compile(start + "'(?:[^'\r\n]++|'')*+'(?=" + edge + "|$)")
            .matcher(head)
            .results()
            .count();
    return wrapped > 0 && wrapped == opened && !Pattern.compile(start + "\"").matcher(head).find()
        ? '\''
        : '"';
  }
}
