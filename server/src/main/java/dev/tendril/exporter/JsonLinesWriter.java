package dev.tendril.exporter;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import dev.tendril.client.Entry;
import dev.tendril.client.Link;
import dev.tendril.client.Tag;
import dev.tendril.text.Times;
import java.io.IOException;
import java.io.Writer;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/** A record a line. What JSON has no type for is wrapped in an object that names the type. */
final class JsonLinesWriter implements RecordWriter {
  private final JsonGenerator json;

  JsonLinesWriter(Writer out) throws IOException {
    json = new JsonFactory().setRootValueSeparator("").createGenerator(out);
  }

  @Override
  public void write(long record, List<Entry> entries) throws IOException {
    if (entries.isEmpty()) {
      return;
    }
    json.writeStartObject();
    json.writeNumberField("$id", record);
    for (int i = 0; i < entries.size(); i++) {
      Entry entry = entries.get(i);
      if (i == 0 || !entries.get(i - 1).key().equals(entry.key())) {
        json.writeArrayFieldStart(entry.key());
      }
      if (entry.value() instanceof Link link) {
        writeLink(link, entry.properties());
      } else {
        writeValue(entry.value());
      }
      if (i == entries.size() - 1 || !entries.get(i + 1).key().equals(entry.key())) {
        json.writeEndArray();
      }
    }
    json.writeEndObject();
    json.writeRaw('\n');
  }

  @Override
  public void finish() throws IOException {
    json.flush();
  }

  private void writeLink(Link link, Map<String, Object> properties) throws IOException {
    json.writeStartObject();
    json.writeNumberField("link", link.target());
    if (!properties.isEmpty()) {
      json.writeObjectFieldStart("properties");
      for (Map.Entry<String, Object> property : properties.entrySet()) {
        json.writeFieldName(property.getKey());
        writeValue(property.getValue());
      }
      json.writeEndObject();
    }
    json.writeEndObject();
  }

  private void writeValue(Object value) throws IOException {
    if (value instanceof Integer) {
      writeWrapped("int", value);
    } else if (value instanceof Float) {
      writeWrapped("float", value);
    } else if (value instanceof Double real && !Double.isFinite(real)) {
      writeWrapped("double", value);
    } else if (value instanceof Tag tag) {
      writeWrapped("tag", tag.text());
    } else if (value instanceof Instant time) {
      writeWrapped("timestamp", Times.micros(time));
    } else {
      json.writeObject(value);
    }
  }

  private void writeWrapped(String type, Object value) throws IOException {
    json.writeStartObject();
    json.writeObjectField(type, value);
    json.writeEndObject();
  }
}
