package dev.tendril.cli;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.tendril.text.Literals;
import dev.tendril.text.Printable;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A command's answer, as one line of JSON or for people. */
final class Output {
  private static final int WIDEST_PADDING = 40;

  private final PrintWriter out;
  private final boolean json;

  Output(PrintWriter out, boolean json) {
    this.out = out;
    this.json = json;
  }

  /** Prints {@code data} if JSON is wanted, and otherwise the sentence. */
  void answer(@Nullable Object data, String sentence) {
    answer(data, () -> line(sentence));
  }

  /** Prints {@code data} if JSON is wanted, and otherwise lets {@code forPeople} print. */
  void answer(@Nullable Object data, Runnable forPeople) {
    if (!json) {
      forPeople.run();
      return;
    }
    try (JsonGenerator generator = new JsonFactory().createGenerator(out)) {
      generator.disable(JsonGenerator.Feature.AUTO_CLOSE_TARGET);
      write(generator, data);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.println();
  }

  /** Prints a row for each value of each key. */
  void answerByKey(Map<String, List<Object>> fields, String heading, String ifEmpty) {
    answer(
        fields,
        () -> {
          List<List<String>> rows = new ArrayList<>();
          fields.forEach(
              (key, values) -> values.forEach(v -> rows.add(List.of(key, Literals.format(v)))));
          table(List.of("KEY", heading), rows, ifEmpty);
        });
  }

  /** For output in a format of its own. */
  PrintWriter raw() {
    if (json) {
      throw new IllegalArgumentException("--json prints one line, so it needs a file to write to");
    }
    return out;
  }

  void line(String text) {
    out.println(Printable.of(text));
  }

  void column(String heading, List<?> values, String ifEmpty) {
    table(
        List.of(heading),
        values.stream().map(value -> List.of(Literals.format(value))).toList(),
        ifEmpty);
  }

  void table(List<String> headings, List<List<String>> rows, String ifEmpty) {
    if (rows.isEmpty()) {
      line(ifEmpty);
      return;
    }
    int[] widths = headings.stream().mapToInt(String::length).toArray();
    for (List<String> row : rows) {
      for (int column = 0; column < widths.length; column++) {
        int width = Printable.of(row.get(column)).length();
        widths[column] = Math.max(widths[column], Math.min(WIDEST_PADDING, width));
      }
    }
    printRow(headings, widths);
    rows.forEach(row -> printRow(row, widths));
  }

  private void printRow(List<String> cells, int[] widths) {
    StringBuilder line = new StringBuilder();
    for (int column = 0; column < widths.length; column++) {
      String cell = Printable.of(cells.get(column));
      line.append(cell);
      if (column < widths.length - 1) {
        line.append(" ".repeat(Math.max(0, widths[column] - cell.length()) + 2));
      }
    }
    out.println(line);
  }

  private static void write(JsonGenerator json, @Nullable Object data) throws IOException {
    if (data instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> entry : map.entrySet()) {
        json.writeFieldName(entry.getKey().toString());
        write(json, entry.getValue());
      }
      json.writeEndObject();
    } else if (data instanceof Iterable<?> list) {
      json.writeStartArray();
      for (Object element : list) {
        write(json, element);
      }
      json.writeEndArray();
    } else if (data == null
        || data instanceof String
        || data instanceof Number
        || data instanceof Boolean) {
      json.writeObject(data);
    } else {
      json.writeString(Literals.format(data));
    }
  }
}
