package dev.tendril.importer;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.Set;

/**
 * Finds the objects in JSON: one a line, an array of them, or lists of nodes and links. Streams.
 */
final class JsonReader {
  private static final Set<String> NODE_LISTS = Set.of("nodes", "vertices", "records");
  private static final Set<String> LINK_LISTS = Set.of("links", "edges", "relationships");

  private final ObjectMapper mapper =
      JsonMapper.builder()
          .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .build();
  private final Intake intake;
  private final JsonRows rows;

  JsonReader(Intake intake) {
    this.intake = intake;
    rows = new JsonRows(intake);
  }

  /** Whether the text starts with a line that is one whole object, and has more lines. */
  static boolean looksLikeLines(String head) {
    var lines = head.lines().map(String::strip).filter(line -> !line.isEmpty()).limit(2).toList();
    return lines.size() == 2
        && lines.get(0).startsWith("{")
        && lines.get(0).endsWith("}")
        && lines.get(1).startsWith("{");
  }

  void readLines(BufferedReader lines) throws IOException {
    var reader = mapper.reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    long number = 1;
    for (String line = lines.readLine(); line != null; line = lines.readLine(), number++) {
      try {
        if (!line.isBlank()) {
          rows.take(number, reader.readTree(line), false, false);
        }
      } catch (JsonProcessingException e) {
        intake.bad(
            number,
            new BadRow(e.getLocation() == null ? 1 : e.getLocation().getColumnNr(), problem(e)));
      }
    }
  }

  void readDocument(BufferedReader text) throws IOException {
    try (JsonParser json = mapper.createParser(text)) {
      try {
        while (json.nextToken() != null) {
          if (json.currentToken() == JsonToken.START_ARRAY) {
            json.nextToken();
            readElements(json, false, false);
          } else {
            readTopObject(json);
          }
        }
      } catch (JsonProcessingException e) {
        JsonLocation place = json.currentLocation();
        throw new IllegalArgumentException(
            "%s:%d: column %d: %s"
                .formatted(intake.file, place.getLineNr(), place.getColumnNr(), problem(e)),
            e);
      }
    }
  }

  /** From the array's first element, or its end. */
  private void readElements(JsonParser json, boolean asRecords, boolean undirected)
      throws IOException {
    for (; json.currentToken() != JsonToken.END_ARRAY; json.nextToken()) {
      rows.take(
          json.currentTokenLocation().getLineNr(), mapper.readTree(json), asRecords, undirected);
    }
  }

  /** Either one row, or a holder of lists that may be too large to read whole. */
  private void readTopObject(JsonParser json) throws IOException {
    long line = json.currentTokenLocation().getLineNr();
    if (json.currentToken() != JsonToken.START_OBJECT) {
      rows.take(line, mapper.readTree(json), false, false);
      return;
    }
    ObjectNode rest = mapper.createObjectNode();
    boolean holdsLists = false;
    boolean readLinksAsDirected = false;
    while (json.nextToken() == JsonToken.FIELD_NAME) {
      String name = json.currentName();
      boolean listed = NODE_LISTS.contains(name) || LINK_LISTS.contains(name);
      if (json.nextToken() == JsonToken.START_ARRAY && listed && !rest.has(JsonRows.RECORD_ID)) {
        holdsLists = true;
        json.nextToken();
        readLinksAsDirected |= LINK_LISTS.contains(name) && !saysUndirected(rest);
        readElements(json, NODE_LISTS.contains(name), saysUndirected(rest));
      } else {
        rest.set(name, mapper.readTree(json));
      }
    }
    if (!holdsLists) {
      rows.take(line, rest, false, false);
    } else {
      checkRest(rest, readLinksAsDirected);
    }
  }

  private void checkRest(ObjectNode rest, boolean readLinksAsDirected) {
    if (saysUndirected(rest) && readLinksAsDirected && !intake.options.undirected) {
      throw new IllegalArgumentException(
          intake.file + " says \"directed\": false after its links; give --undirected");
    } else if (saysUndirected(rest)) {
      intake.notices.say(intake.file + ": undirected edges become a link each way");
    }
    rest.remove(Set.of("directed", "multigraph"));
    rest.properties().stream()
        .filter(field -> field.getValue().isValueNode() || !field.getValue().isEmpty())
        .forEach(
            field ->
                intake.notices.say(
                    "%s: %s is left out, as it is neither nodes nor links"
                        .formatted(intake.file, BadRow.quote(field.getKey()))));
  }

  private static boolean saysUndirected(JsonNode top) {
    return top.path("directed").isBoolean() && !top.path("directed").booleanValue();
  }

  private static String problem(JsonProcessingException e) {
    return "the JSON is malformed: "
        + e.getOriginalMessage()
            .lines()
            .findFirst()
            .orElse("")
            .replaceFirst(" ?\\(start marker.*", "");
  }
}
