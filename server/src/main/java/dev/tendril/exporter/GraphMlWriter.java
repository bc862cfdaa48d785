package dev.tendril.exporter;

import com.google.common.base.CharMatcher;
import com.google.common.xml.XmlEscapers;
import dev.tendril.client.Entry;
import dev.tendril.client.Link;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;

/** GraphML, with a link's key under {@code labelE} as TinkerPop has it. */
final class GraphMlWriter implements RecordWriter {
  private static final CharMatcher NOT_IN_XML =
      CharMatcher.inRange('\0', '\u001F')
          .and(CharMatcher.noneOf("\t\n\r"))
          .or(CharMatcher.anyOf("\uFFFE\uFFFF"));

  private final Writer out;
  private final Columns columns;
  private final Consumer<String> notices;
  private long altered;

  GraphMlWriter(Writer out, Columns columns, Consumer<String> notices) throws IOException {
    this.out = out;
    this.columns = columns;
    this.notices = notices;
    out.write("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    out.write("<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">\n");
    declare("labelE", "edge", "labelE", "string");
    for (int index = 0; index < columns.all.size(); index++) {
      Columns.Column column = columns.all.get(index);
      boolean isTime = column.type().equals("datetime");
      if (isTime) {
        notices.accept("GraphML has no timestamps, so those of '" + column.key() + "' are text");
      }
      declare(
          "d" + index,
          column.ofLink() ? "edge" : "node",
          column.key(),
          isTime ? "string" : column.type());
    }
    out.write("  <graph edgedefault=\"directed\">\n");
  }

  @Override
  public void write(long record, List<Entry> entries) throws IOException {
    out.write("    <node id=\"" + record + "\">");
    for (Entry entry : entries) {
      if (!(entry.value() instanceof Link)) {
        data("d" + columns.indexOf(false, entry.key(), entry.value()), entry.value());
      }
    }
    out.write("</node>\n");
    for (Entry entry : entries) {
      if (entry.value() instanceof Link link) {
        out.write("    <edge source=\"" + record + "\" target=\"" + link.target() + "\">");
        data("labelE", entry.key());
        for (Map.Entry<String, Object> property : entry.properties().entrySet()) {
          data(
              "d" + columns.indexOf(true, property.getKey(), property.getValue()),
              property.getValue());
        }
        out.write("</edge>\n");
      }
    }
  }

  @Override
  public void finish() throws IOException {
    out.write("  </graph>\n</graphml>\n");
    if (altered > 0) {
      notices.accept(
          "%,d texts have control characters that XML cannot hold, written as U+FFFD"
              .formatted(altered));
    }
  }

  /** Keys are letters and digits, so they need no escaping. */
  private void declare(String id, String domain, String name, String type) throws IOException {
    out.write(
        "  <key id=\"%s\" for=\"%s\" attr.name=\"%s\" attr.type=\"%s\"/>\n"
            .formatted(id, domain, name, type));
  }

  private void data(String key, Object value) throws IOException {
    String text = value.toString();
    altered += NOT_IN_XML.matchesAnyOf(text) ? 1 : 0;
    out.write(
        "<data key=\"" + key + "\">" + XmlEscapers.xmlAttributeEscaper().escape(text) + "</data>");
  }
}
