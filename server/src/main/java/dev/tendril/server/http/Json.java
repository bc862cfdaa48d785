package dev.tendril.server.http;

import static com.google.common.base.Preconditions.checkArgument;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.google.common.base.Suppliers;
import com.google.common.primitives.Bytes;
import dev.tendril.storage.DatabaseException;
import dev.tendril.storage.Value;
import dev.tendril.text.Times;
import io.javalin.http.Context;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/**
 * The API's JSON. JavaScript reads every number as a double, so an id is a string, and a value that
 * JSON has no exact form for is an object that names its type.
 */
final class Json {
  static final int MOST_BYTES = (int) Math.min(16 << 20, Runtime.getRuntime().maxMemory() / 64);

  /** A token takes the same heap however short it is. */
  private static final int MOST_TOKENS = MOST_BYTES / 8;

  private static final long LARGEST_EXACT = (1L << 53) - 1;

  /** Made at the first request, which spares a start the time. */
  private static final Supplier<JsonMapper> MAPPER =
      Suppliers.memoize(
          () ->
              JsonMapper.builder(
                      JsonFactory.builder()
                          .streamReadConstraints(
                              StreamReadConstraints.builder().maxTokenCount(MOST_TOKENS).build())
                          .build())
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
                  .build());

  private Json() {}

  static void send(Context context, Object data) {
    try {
      byte[] line = Bytes.concat(MAPPER.get().writeValueAsBytes(data), new byte[] {'\n'});
      context.contentType("application/json").result(line);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  static JsonNode receive(Context context, int mostBytes, Duration mostTime) {
    long start = System.nanoTime();
    ByteArrayOutputStream body = new ByteArrayOutputStream();
    byte[] piece = new byte[8192];
    try {
      InputStream in = context.bodyInputStream();
      for (int count = in.read(piece); count >= 0; count = in.read(piece)) {
        body.write(piece, 0, count);
        if (body.size() > mostBytes || System.nanoTime() - start > mostTime.toNanos()) {
          throw new DatabaseException(
              DatabaseException.Reason.LIMIT,
              "the request is past the limit of %,d bytes in %d s"
                  .formatted(mostBytes, mostTime.toSeconds()));
        }
      }
      return MAPPER.get().readTree(body.toByteArray());
    } catch (JsonProcessingException e) {
      throw new IllegalArgumentException("the body is not JSON: " + e.getOriginalMessage(), e);
    } catch (IOException e) {
      throw new IllegalArgumentException("the body could not be read: " + e.getMessage(), e);
    }
  }

  static String text(JsonNode object, String field) {
    checkArgument(object.path(field).isTextual(), "'%s' must be given as a string", field);
    return object.get(field).textValue();
  }

  static List<String> ids(Collection<Long> records) {
    return records.stream().map(String::valueOf).toList();
  }

  static List<Object> values(List<Value> values) {
    return values.stream().map(Json::value).toList();
  }

  static Object value(Value value) {
    return switch (value.type()) {
      case BOOLEAN -> value.asBoolean();
      case TEXT, TAG -> value.asText();
      case INTEGER, LONG ->
          value.asLong() >= -LARGEST_EXACT && value.asLong() <= LARGEST_EXACT
              ? (Object) value.asLong()
              : Map.of("whole", Long.toString(value.asLong()));
      case FLOAT, DOUBLE ->
          Double.isFinite(value.asDouble())
              ? (Object) value.asDouble()
              : Map.of("real", Double.toString(value.asDouble()));
      case TIMESTAMP -> Map.of("timestamp", Times.instant(value.asLong()).toString());
      case LINK -> Map.of("link", Long.toString(value.asLong()));
    };
  }
}
