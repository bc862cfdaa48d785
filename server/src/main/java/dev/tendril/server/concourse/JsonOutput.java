package dev.tendril.server.concourse;

import com.google.gson.stream.JsonWriter;
import dev.tendril.query.KeyPath;
import dev.tendril.storage.Value;
import dev.tendril.text.Times;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;

/** Writes records as {@code jsonify} does, so that {@link JsonInput} reads the same values back. */
final class JsonOutput {
  private JsonOutput() {}

  static String write(Map<Long, Map<String, List<Value>>> records, boolean withIds) {
    StringWriter text = new StringWriter();
    try (JsonWriter json = new JsonWriter(text)) {
      if (records.size() != 1) {
        json.beginArray();
      }
      for (Map.Entry<Long, Map<String, List<Value>>> record : records.entrySet()) {
        json.beginObject();
        for (Map.Entry<String, List<Value>> field : record.getValue().entrySet()) {
          writeField(json.name(field.getKey()), field.getValue());
        }
        if (withIds) {
          json.name(KeyPath.ID).value(record.getKey());
        }
        json.endObject();
      }
      if (records.size() != 1) {
        json.endArray();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static void writeField(JsonWriter json, List<Value> values) throws IOException {
    if (values.size() > 1) {
      json.beginArray();
    }
    for (Value value : values) {
      switch (value.type()) {
        case BOOLEAN, INTEGER, LONG -> json.jsonValue(value.toString());
        case FLOAT ->
            json.jsonValue(
                Double.isFinite(value.asDouble()) ? value.toString() : "\"" + value + "\"");
        case DOUBLE -> json.value(value + "D");
        case LINK -> json.value(value.toString());
        case TIMESTAMP -> json.value("|" + value.asLong() + "|");
        case TEXT, TAG -> json.value(protect(value.asText()));
      }
    }
    if (values.size() > 1) {
      json.endArray();
    }
  }

  /** Quotes text that would otherwise come back as a link, a number or other text. */
  private static String protect(String text) {
    boolean survives =
        !JsonInput.isLinkByCondition(text)
            && JsonInput.fromString(text, Times.local(0)).equals(Value.of(text));
    return survives ? text : "'" + text + "'";
  }
}
