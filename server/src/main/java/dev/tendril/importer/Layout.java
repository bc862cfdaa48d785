package dev.tendril.importer;

import com.google.common.base.Splitter;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.tendril.text.Literals;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** A table's dialect and header, and the line of the header (0 if it is not in the file). */
record Layout(Dialect dialect, Header header, long headerLine) {
  /** From the file's own header, which may stand under a title. */
  static Optional<Layout> ofOwnHeader(Source source, ImportOptions options) {
    return Dialect.candidates(source, options).stream()
        .flatMap(dialect -> findHeader(dialect, source, options).stream())
        .min(Comparator.comparingInt(layout -> -layout.header.fields().size()));
  }

  /** With the header from {@code --header}. */
  static Layout ofNames(String names, Source source, ImportOptions options) {
    List<String> cells = Splitter.onPattern("[,;\t]").splitToList(names);
    Header header =
        Header.of(cells, options)
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "--header must name an id, or from and to, or be used with --id or --from and --to"));
    return withHeader(header, source, options);
  }

  static Layout withHeader(Header header, Source source, ImportOptions options) {
    List<Dialect> dialects = Dialect.candidates(source, options);
    Dialect dialect =
        dialects.stream()
            .filter(
                each ->
                    firstData(each, source)
                        .filter(row -> row.getFieldCount() == header.fields().size())
                        .isPresent())
            .findFirst()
            .orElse(dialects.get(0));
    return new Layout(
        dialect,
        header,
        firstData(dialect, source).map(row -> row.getStartingLineNumber() - 1).orElse(0L));
  }

  /** For a table with no header: one whose first row starts with two integers is of links. */
  static Layout guess(Source source, ImportOptions options) {
    List<String> widest = List.of();
    for (Dialect dialect : Dialect.candidates(source, options)) {
      List<String> cells = firstData(dialect, source).map(CsvRecord::getFields).orElse(List.of());
      if ((cells.size() == 2 || cells.size() == 3)
          && cells.stream().limit(2).allMatch(cell -> Literals.wholeNumber(cell).isPresent())) {
        return ofNames(cells.size() == 2 ? "from,to" : "from,to,weight", source, options);
      }
      widest = cells.size() > widest.size() ? cells : widest;
    }
    throw new IllegalArgumentException(
        ("%s: no column of %s names an id or a link's ends; name them with --id, or with --from and --to,"
                + " or if that row is data give --header")
            .formatted(source.name, BadRow.quote(String.join(",", widest))));
  }

  /** Whether the file holds nothing after its header. */
  boolean isHeaderOnly(Source source) {
    return source.headIsAll
        && dialect.firstRows(source.head).stream()
            .noneMatch(row -> row.getStartingLineNumber() > headerLine);
  }

  /** A row such as {@code #rust,go} is data. */
  static boolean isComment(CsvRecord row) {
    return row.getField(0).matches("(?s)#+(\\s.*)?")
        || (row.getField(0).startsWith("#") && row.getFieldCount() == 1);
  }

  private static Optional<CsvRecord> firstData(Dialect dialect, Source source) {
    return dialect.firstRows(source.head).stream().filter(row -> !isComment(row)).findFirst();
  }

  /** A row as full as the header is data, so a header cannot stand below one. */
  private static Optional<Layout> findHeader(
      Dialect dialect, Source source, ImportOptions options) {
    int fullestAbove = 0;
    for (CsvRecord row : dialect.firstRows(source.head)) {
      Optional<Header> header =
          Dialect.filled(row) > fullestAbove
              ? Header.of(row.getFields(), options)
              : Optional.empty();
      if (header.isPresent()) {
        return Optional.of(new Layout(dialect, header.get(), row.getStartingLineNumber()));
      }
      // A title is prose or a comment, and may hold a comma or two.
      boolean isProse = isComment(row) || (fullestAbove == 0 && row.getField(0).contains(" "));
      fullestAbove = Math.max(fullestAbove, isProse ? 1 : Dialect.filled(row));
    }
    return Optional.empty();
  }
}
