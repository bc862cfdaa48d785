package dev.tendril.server.concourse;

import com.google.common.primitives.Longs;
import com.google.gson.Strictness;
import com.google.gson.stream.JsonReader;
import com.google.gson.stream.JsonToken;
import dev.tendril.query.Condition;
import dev.tendril.query.ConditionText;
import dev.tendril.query.KeyPath;
import dev.tendril.query.QueryLiterals;
import dev.tendril.query.SyntaxException;
import dev.tendril.storage.Value;
import java.io.IOException;
import java.io.StringReader;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Reads the flat objects that Concourse's {@code insert} takes. */
final class JsonInput {
  private final JsonReader json;
  private final ZonedDateTime now;

  /**
   * One object: the record that it names, its values, and its links to whatever meets a condition.
   */
  record Document(
      @Nullable Long id,
      List<Map.Entry<String, Value>> values,
      List<Map.Entry<String, Condition>> links) {}

  private JsonInput(String text, ZonedDateTime now) {
    json = new JsonReader(new StringReader(text));
    json.setStrictness(Strictness.LENIENT);
    this.now = now;
  }

  static Document readOne(String text, ZonedDateTime now) {
    return new JsonInput(text, now).read(false).get(0);
  }

  /** An object, or an array of them. */
  static List<Document> readAll(String text, ZonedDateTime now) {
    return new JsonInput(text, now).read(true);
  }

  /**
   * The value that a JSON string stands for: a literal, except that it never becomes a plain number
   * or a boolean.
   */
  static Value fromString(String text, ZonedDateTime now) {
    Value value = QueryLiterals.parse(text, now);
    boolean staysText =
        value.type() == Value.Type.BOOLEAN || (value.isNumber() && !text.endsWith("D"));
    return staysText ? Value.of(text) : value;
  }

  static boolean isLinkByCondition(String text) {
    return text.length() > 2 && text.startsWith("@") && text.endsWith("@") && text.contains(" ");
  }

  private List<Document> read(boolean allowArray) {
    List<Document> documents = new ArrayList<>();
    try {
      if (allowArray && json.peek() == JsonToken.BEGIN_ARRAY) {
        json.beginArray();
        while (json.hasNext()) {
          documents.add(object());
        }
        json.endArray();
      } else {
        documents.add(object());
      }
      if (json.peek() != JsonToken.END_DOCUMENT) {
        throw malformed("there is more after the end");
      }
      return documents;
    } catch (IOException | IllegalStateException e) {
      throw new SyntaxException(
          "the JSON is malformed: "
              + String.valueOf(e.getMessage()).lines().findFirst().orElse(""));
    }
  }

  private Document object() throws IOException {
    Document document = new Document(null, new ArrayList<>(), new ArrayList<>());
    json.beginObject();
    while (json.hasNext()) {
      String key = json.nextName();
      if (key.equals(KeyPath.ID)) {
        Long id = Longs.tryParse(json.nextString());
        if (id == null) {
          throw malformed("this is not a record's id");
        }
        document = new Document(id, document.values(), document.links());
      } else if (json.peek() == JsonToken.BEGIN_ARRAY) {
        json.beginArray();
        do {
          scalar(key, document);
        } while (json.hasNext());
        json.endArray();
      } else {
        scalar(key, document);
      }
    }
    json.endObject();
    return document;
  }

  private void scalar(String key, Document document) throws IOException {
    Value value;
    switch (json.peek()) {
      case NULL -> {
        json.nextNull();
        return;
      }
      case BOOLEAN -> value = Value.of(json.nextBoolean());
      case NUMBER -> value = number(json.nextString());
      case STRING -> {
        String text = json.nextString();
        if (isLinkByCondition(text)) {
          Condition condition =
              ConditionText.parse(text.substring(1, text.length() - 1), now, null);
          document.links().add(Map.entry(Writable.key(key), condition));
          return;
        }
        value = fromString(text, now);
      }
      default -> throw malformed("a value cannot be an object, a nested array or an empty array");
    }
    document.values().add(Map.entry(Writable.key(key), Writable.value(Optional.of(value))));
  }

  /** JSON's {@code 1e5} is a number, though in a condition it would be text. */
  private Value number(String text) {
    return QueryLiterals.parse(text.contains(".") ? text : text.replaceFirst("[eE]", ".0e"), now);
  }

  private SyntaxException malformed(String problem) {
    return new SyntaxException("the JSON is malformed at " + json.getPath() + ": " + problem);
  }
}
