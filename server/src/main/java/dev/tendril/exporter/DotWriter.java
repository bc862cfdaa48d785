package dev.tendril.exporter;

import com.google.common.base.CharMatcher;
import dev.tendril.client.Entry;
import dev.tendril.client.Link;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A drawing for Graphviz. Values go into labels and not into attributes of their own names, since
 * Graphviz would act on a key such as {@code image} or {@code URL}.
 */
final class DotWriter implements RecordWriter {
  private final Writer out;

  DotWriter(Writer out) throws IOException {
    this.out = out;
    out.write("digraph {\n  node [shape=box];\n");
  }

  @Override
  public void write(long record, List<Entry> entries) throws IOException {
    List<String> values = new ArrayList<>(List.of(Long.toString(record)));
    entries.stream()
        .filter(entry -> !(entry.value() instanceof Link))
        .forEach(entry -> values.add(entry.key() + ": " + entry.value()));
    out.write("  \"" + record + "\"" + label(values));
    for (Entry entry : entries) {
      if (entry.value() instanceof Link link) {
        List<String> lines = new ArrayList<>(List.of(entry.key()));
        entry.properties().forEach((name, value) -> lines.add(name + ": " + value));
        out.write("  \"" + record + "\" -> \"" + link.target() + "\"" + label(lines));
      }
    }
  }

  @Override
  public void finish() throws IOException {
    out.write("}\n");
  }

  private static String label(List<String> lines) {
    return lines.stream()
        .map(
            line ->
                line.replace("\\", "\\\\")
                    .replace("\"", "\\\"")
                    .replace("&", "&amp;")
                    .replace("\n", "\\n"))
        .map(line -> CharMatcher.javaIsoControl().replaceFrom(line, ' '))
        .collect(Collectors.joining("\\n", " [label=\"", "\"];\n"));
  }
}
