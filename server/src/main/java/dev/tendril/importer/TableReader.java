package dev.tendril.importer;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import com.google.common.base.Throwables;
import com.google.common.io.CharSource;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvRecord;
import dev.tendril.importer.Header.Field;
import dev.tendril.importer.Header.Role;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * CSV and TSV of records, of links, or, under a Gremlin header with all of its columns, of both.
 */
final class TableReader {
  /** Appended as a last row. If it ends up inside a cell, a quote was never closed. */
  private final String endMark = UUID.randomUUID().toString();

  private final Intake intake;
  private final Layout layout;
  private final List<Field> fields;
  private final List<String> labels = new ArrayList<>();
  private final List<@Nullable Column> columns = new ArrayList<>();
  private final Splitter elements;
  private final int id;
  private final int from;
  private final int to;
  private final int label;

  /** Gephi says in a column called Type whether an edge is directed. */
  private final int direction;

  private final Set<Integer> noticed = new HashSet<>();

  TableReader(Intake intake, Layout layout) {
    this.intake = intake;
    this.layout = layout;
    Header header = layout.header();
    fields = header.fields();
    id = header.indexOf(Role.ID);
    from = header.hasEnds() ? header.indexOf(Role.FROM) : -1;
    to = header.indexOf(Role.TO);
    label = header.indexOf(Role.LABEL);
    direction =
        fields.stream().map(field -> field.name().equalsIgnoreCase("type")).toList().indexOf(true);
    Character given = intake.options.arrayDelimiter;
    String separators =
        given != null ? given.toString() : layout.dialect().delimiter() == ';' ? "|;" : ";";
    elements = Splitter.on(CharMatcher.anyOf(separators)).trimResults().omitEmptyStrings();
    Set<String> keys = new HashSet<>();
    for (Field field : fields) {
      labels.add(
          labels.size() + 1 + (field.written().isEmpty() ? "" : " (" + field.written() + ")"));
      columns.add(columnOf(field, keys));
    }
  }

  void read(Reader text) throws IOException {
    if (layout.dialect().quote() == '\'' && intake.options.quote == null) {
      intake.notices.say(
          intake.file + ": ' is taken for the quote mark; if it is text, give --quote '\"'");
    }
    CharSource file =
        new CharSource() {
          @Override
          public Reader openStream() {
            return text;
          }
        };
    long line = 0;
    try {
      for (CsvRecord row :
          layout
              .dialect()
              .read(CharSource.concat(file, CharSource.wrap("\n" + endMark)).openStream())) {
        line = row.getStartingLineNumber();
        take(row, line);
      }
    } catch (CsvParseException e) {
      Throwable cause = Throwables.getRootCause(e);
      throw new IllegalArgumentException(
          "%s:%d: the table cannot be read from here on, perhaps for a stray quote: %s"
              .formatted(intake.file, line + 1, cause.getMessage()),
          e);
    }
    settleColumns();
  }

  private void take(CsvRecord row, long line) {
    String last = row.getField(row.getFieldCount() - 1);
    if (last.endsWith(endMark) && !last.equals(endMark)) {
      throw new IllegalArgumentException(
          "%s:%d: column %d: this quote is never closed"
              .formatted(intake.file, line, row.getFieldCount()));
    }
    if (last.equals(endMark) || Dialect.filled(row) == 0 || line == layout.headerLine()) {
      return;
    }
    if (line < layout.headerLine() || repeatsHeader(row)) {
      if (!Layout.isComment(row)) {
        intake.notices.say(
            "%s:%d is left out, as a title or a header: %s"
                .formatted(intake.file, line, BadRow.quote(row.getField(0))));
      }
      return;
    }
    try {
      checkWidth(row);
      boolean isLink =
          from >= 0 && !(id >= 0 && cell(row, from).isEmpty() && cell(row, to).isEmpty());
      if (isLink) {
        takeLink(row, line);
      } else {
        intake.record(line, idOf(row, id), cells(row, false));
      }
    } catch (BadRow bad) {
      intake.bad(line, bad);
    }
  }

  private void takeLink(CsvRecord row, long line) {
    if (id >= 0 && !cell(row, id).isEmpty() && noticed.add(id)) {
      intake.notices.say(
          "%s: column %s is not kept, since a link is known by its ends and its key"
              .formatted(intake.file, labels.get(id)));
    }
    String key = label < 0 || cell(row, label).isEmpty() ? null : intake.keyFor(cell(row, label));
    intake.link(
        line,
        idOf(row, from),
        key,
        idOf(row, to),
        cells(row, true),
        direction >= 0 && cell(row, direction).equalsIgnoreCase("Undirected"));
  }

  private List<Cell> cells(CsvRecord row, boolean ofLink) {
    List<Cell> cells = new ArrayList<>(0);
    for (int index = 0; index < fields.size(); index++) {
      Column column = columns.get(index);
      if (column == null
          || (ofLink && (index == label || index == id))
          || cell(row, index).isEmpty()) {
        continue;
      }
      String text = cell(row, index);
      Field field = fields.get(index);
      if (field.name().isEmpty() && field.role() == Role.VALUE && noticed.add(index)) {
        intake.notices.say(
            "%s: column %s has no name, and becomes %s"
                .formatted(intake.file, labels.get(index), column.key));
      }
      if (!field.isArray()) {
        cells.add(column.cell(text));
      } else if (!ofLink) {
        elements.split(text).forEach(element -> cells.add(column.cell(element)));
      } else {
        cells.add(new Cell(labels.get(index), column.key, text, null));
        if (noticed.add(index)) {
          intake.notices.say(
              "%s: the arrays of column %s are kept as text, since a link's property is one value"
                  .formatted(intake.file, labels.get(index)));
        }
      }
    }
    return cells;
  }

  private Id idOf(CsvRecord row, int index) {
    String group = fields.get(index).group();
    String text = cell(row, index);
    return Id.of(group.isEmpty() || text.isEmpty() ? text : group + ":" + text, labels.get(index));
  }

  /** Spreadsheets pad rows and headers with empty cells, which count for nothing. */
  private void checkWidth(CsvRecord row) {
    for (int index = Math.min(row.getFieldCount(), fields.size());
        index < Math.max(row.getFieldCount(), fields.size());
        index++) {
      boolean matters =
          index < fields.size()
              ? !fields.get(index).written().isEmpty()
              : !row.getField(index).isEmpty();
      if (matters) {
        throw new BadRow(
            index < fields.size() ? labels.get(index) : index + 1,
            "the row has %d cells but the header has %d"
                .formatted(row.getFieldCount(), fields.size()));
      }
    }
  }

  private boolean repeatsHeader(CsvRecord row) {
    for (int index = 0; index < fields.size(); index++) {
      if (!Dialect.SPACE.trimFrom(cell(row, index)).equals(fields.get(index).written())) {
        return false;
      }
    }
    return true;
  }

  private @Nullable Column columnOf(Field field, Set<String> keys) {
    String place = labels.get(labels.size() - 1);
    if (field.role() == Role.LABEL) {
      return new Column(place, "label", Column.Type.TEXT, null);
    }
    if (field.role() != Role.VALUE && field.name().isEmpty()) {
      return null;
    }
    String wanted =
        field.name().isEmpty() ? "column_" + labels.size() : intake.keyFor(field.name());
    String key = from >= 0 && id < 0 && wanted.equalsIgnoreCase("weight") ? "weight" : wanted;
    for (int copy = 2; !keys.add(key + ":" + field.type()); copy++) {
      key = wanted + "_" + copy;
    }
    if (!key.equals(wanted)) {
      intake.notices.say("%s: column %s becomes %s".formatted(intake.file, place, key));
    }
    return new Column(place, key, field.type(), intake.options.decimal);
  }

  private void settleColumns() {
    List<Column> all = columns.stream().filter(Objects::nonNull).toList();
    var proven = all.stream().flatMap(column -> column.evidence().stream()).distinct().toList();
    boolean semicolons = layout.dialect().delimiter() == ';';
    all.forEach(
        column ->
            column.settle(
                intake.file,
                proven.size() == 1 ? proven.get(0) : null,
                semicolons,
                intake.notices));
  }

  private static String cell(CsvRecord row, int index) {
    return index < row.getFieldCount() ? row.getField(index) : "";
  }
}
