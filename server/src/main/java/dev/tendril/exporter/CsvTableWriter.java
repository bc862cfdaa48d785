package dev.tendril.exporter;

import com.google.common.base.CharMatcher;
import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.QuoteStrategy;
import dev.tendril.client.Entry;
import dev.tendril.client.Link;
import dev.tendril.client.Tag;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * One table under a Gremlin header, with a row for each record and each link. A key with several
 * values gets further rows under the same id.
 */
final class CsvTableWriter implements RecordWriter {
  private static final List<String> FIXED = List.of("~id", "~from", "~to", "~label");
  private static final CharMatcher STARTS_A_FORMULA = CharMatcher.anyOf("=+-@＝＋－＠");

  private final Columns columns;
  private final Consumer<String> notices;
  private final CsvWriter csv;

  /** Each column's place in a row. A record's key and a link's property may share one. */
  private final int[] places;

  private final int width;
  private long defused;
  private long emptyTexts;

  CsvTableWriter(Writer out, Columns columns, Consumer<String> notices) throws IOException {
    this.columns = columns;
    this.notices = notices;
    List<String> names =
        columns.all.stream().map(column -> column.key() + ":" + column.type()).toList();
    List<String> header = Stream.concat(FIXED.stream(), names.stream()).distinct().toList();
    places = names.stream().mapToInt(header::indexOf).toArray();
    width = header.size();
    // Without the mark, Excel reads the file in the local code page.
    out.write('\uFEFF');
    QuoteStrategy allText =
        new QuoteStrategy() {
          @Override
          public boolean quoteValue(int line, int place, String value) {
            return line > 1 && header.get(place).endsWith(":string") && !value.isEmpty();
          }
        };
    csv = CsvWriter.builder().quoteStrategy(allText).build(out);
    csv.writeRecord(header);
  }

  @Override
  public void write(long record, List<Entry> entries) {
    List<String[]> rows = new ArrayList<>();
    List<String[]> links = new ArrayList<>();
    rows.add(row(Long.toString(record), "", "", ""));
    int[] used = new int[width];
    for (Entry entry : entries) {
      if (entry.value() instanceof Link link) {
        String[] row = row("", Long.toString(record), Long.toString(link.target()), entry.key());
        entry
            .properties()
            .forEach(
                (name, value) -> row[places[columns.indexOf(true, name, value)]] = cell(value));
        links.add(row);
        continue;
      }
      int place = places[columns.indexOf(false, entry.key(), entry.value())];
      if (used[place] == rows.size()) {
        rows.add(row(Long.toString(record), "", "", ""));
      }
      rows.get(used[place]++)[place] = cell(entry.value());
    }
    rows.forEach(csv::writeRecord);
    links.forEach(csv::writeRecord);
  }

  @Override
  public void finish() throws IOException {
    csv.flush();
    if (defused > 0) {
      notices.accept(
          "%,d texts that a spreadsheet would run as formulas start with an added '"
              .formatted(defused));
    }
    if (emptyTexts > 0) {
      notices.accept("%,d empty texts look like no value in CSV".formatted(emptyTexts));
    }
  }

  private String[] row(String... fixed) {
    String[] row = Arrays.copyOf(fixed, width);
    Arrays.fill(row, fixed.length, width, "");
    return row;
  }

  private String cell(Object value) {
    String text = value.toString();
    emptyTexts += text.isEmpty() ? 1 : 0;
    boolean isText = value instanceof String || value instanceof Tag;
    String start = CharMatcher.whitespace().or(CharMatcher.javaIsoControl()).trimLeadingFrom(text);
    if (isText
        && (text.startsWith("\t")
            || text.startsWith("\r")
            || (!start.isEmpty() && STARTS_A_FORMULA.matches(start.charAt(0))))) {
      defused++;
      return "'" + text;
    }
    return text;
  }
}
