package dev.tendril.exporter;

import com.google.common.io.Files;
import dev.tendril.client.Entry;
import java.io.IOException;
import java.io.Writer;
import java.util.Collection;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;

/** The kinds of file that an export can be. Only JSON Lines keeps everything. */
public enum ExportFormat {
  JSONL,
  CSV,
  GRAPHML,
  DOT;

  /** The format that a file's name asks for, under any {@code .gz}. */
  public static Optional<ExportFormat> of(String fileName) {
    return Optional.ofNullable(
        switch (Files.getFileExtension(
            fileName.toLowerCase(Locale.ROOT).replaceFirst("\\.gz$", ""))) {
          case "jsonl", "ndjson" -> JSONL;
          case "csv" -> CSV;
          case "graphml", "xml" -> GRAPHML;
          case "dot", "gv" -> DOT;
          default -> null;
        });
  }

  /**
   * Writes the entries, which must come by record and be the same each time they are iterated.
   *
   * @param included records to show even if no entry names them
   * @param notices told of what the format cannot hold as it is
   * @return the counts of records and links
   */
  public Map<String, Long> write(
      Iterable<Entry> entries, Collection<Long> included, Writer out, Consumer<String> notices)
      throws IOException {
    RecordWriter writer =
        switch (this) {
          case JSONL -> new JsonLinesWriter(out);
          case CSV -> new CsvTableWriter(out, new Columns(entries), notices);
          case GRAPHML -> new GraphMlWriter(out, new Columns(entries), notices);
          case DOT -> new DotWriter(out);
        };
    return writer.writeAll(entries, included);
  }
}
