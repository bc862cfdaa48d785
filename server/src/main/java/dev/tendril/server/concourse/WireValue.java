package dev.tendril.server.concourse;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.CharMatcher;
import dev.tendril.query.Calculation;
import dev.tendril.query.Condition;
import dev.tendril.query.ConditionText;
import dev.tendril.query.KeyPath;
import dev.tendril.query.Operand;
import dev.tendril.query.SyntaxException;
import dev.tendril.storage.Value;
import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TProtocol;

/** Concourse's {@code TObject}: field 1 holds big-endian bytes, and field 2 says of what type. */
final class WireValue {
  private static final int BOOLEAN = 1;
  private static final int DOUBLE = 2;
  private static final int FLOAT = 3;
  private static final int INTEGER = 4;
  private static final int LONG = 5;
  private static final int LINK = 6;
  private static final int STRING = 7;
  private static final int TAG = 8;
  private static final int NULL = 9;
  private static final int TIMESTAMP = 10;
  private static final int FUNCTION = 11;

  private static final int OVER_RECORDS = 1;
  private static final int OVER_CONDITION = 2;

  private WireValue() {}

  /** Empty for {@code NULL} and {@code FUNCTION}, which no field can hold. */
  static Optional<Value> read(Struct object) {
    ByteBuffer data = object.get(1, ByteBuffer.class).duplicate();
    try {
      return Optional.ofNullable(
          switch (object.get(2, Integer.class)) {
            case BOOLEAN -> Value.of(data.get() != 0);
            case DOUBLE -> Value.of(data.getDouble());
            case FLOAT -> Value.of(data.getFloat());
            case INTEGER -> Value.of(data.getInt());
            case LONG -> Value.of(data.getLong());
            case LINK -> Value.link(data.getLong());
            case STRING -> Value.of(Struct.text(data));
            case TAG -> Value.tag(Struct.text(data));
            case TIMESTAMP -> Value.timestamp(data.getLong());
            case NULL, FUNCTION -> null;
            default -> throw new IllegalArgumentException("a value has an unknown type");
          });
    } catch (BufferUnderflowException e) {
      throw new IllegalArgumentException("a value is too short for its type", e);
    }
  }

  /** Empty for {@code NULL}. */
  static Optional<Operand> readOperand(Struct object, ZonedDateTime now) {
    if (object.get(2, Integer.class) != FUNCTION) {
      return read(object).map(Operand.Literal::new);
    }
    try {
      return Optional.of(function(object.get(1, ByteBuffer.class).duplicate(), now));
    } catch (BufferUnderflowException | IndexOutOfBoundsException e) {
      throw new IllegalArgumentException("a function's bytes are cut short", e);
    }
  }

  static void write(TProtocol out, Optional<Value> value) throws TException {
    Shape.BINARY.writeField(
        out, 1, value.map(WireValue::bytes).orElseGet(() -> ByteBuffer.allocate(1)));
    Shape.I32.writeField(out, 2, value.map(WireValue::code).orElse(NULL));
  }

  static String typeName(Value value) {
    return value.type() == Value.Type.TEXT ? "STRING" : value.type().name();
  }

  private static Operand function(ByteBuffer data, ZonedDateTime now) {
    int kind = data.get();
    long time = data.getLong();
    Calculation calculation =
        Calculation.named(take(data, data.getInt()))
            .orElseThrow(() -> new SyntaxException("a function is sum, avg, count, min or max"));
    boolean keyIsLast = kind != OVER_RECORDS && kind != OVER_CONDITION;
    KeyPath key = KeyPath.parse(take(data, keyIsLast ? data.remaining() : data.getInt()));
    List<Long> records = kind == OVER_RECORDS ? new ArrayList<>() : null;
    while (records != null && data.hasRemaining()) {
      records.add(data.getLong());
    }
    Condition condition =
        kind == OVER_CONDITION
            ? ConditionText.parse(
                CharMatcher.is('\0').trimTrailingFrom(Struct.text(data)), now, null)
            : null;
    return new Operand.Calculated(
        calculation, key, records, condition, time == Long.MAX_VALUE ? null : time);
  }

  private static String take(ByteBuffer data, int length) {
    String text = Struct.text(data.slice(data.position(), length));
    data.position(data.position() + length);
    return text;
  }

  private static int code(Value value) {
    return switch (value.type()) {
      case BOOLEAN -> BOOLEAN;
      case DOUBLE -> DOUBLE;
      case FLOAT -> FLOAT;
      case INTEGER -> INTEGER;
      case LONG -> LONG;
      case LINK -> LINK;
      case TEXT -> STRING;
      case TAG -> TAG;
      case TIMESTAMP -> TIMESTAMP;
    };
  }

  private static ByteBuffer bytes(Value value) {
    ByteBuffer data = ByteBuffer.allocate(Long.BYTES);
    return switch (value.type()) {
      case BOOLEAN -> data.put((byte) (value.asBoolean() ? 1 : 0)).flip();
      case DOUBLE -> data.putDouble(value.asDouble()).flip();
      case FLOAT -> data.putFloat((float) value.asDouble()).flip();
      case INTEGER -> data.putInt((int) value.asLong()).flip();
      case LONG, LINK, TIMESTAMP -> data.putLong(value.asLong()).flip();
      case TEXT, TAG -> ByteBuffer.wrap(value.asText().getBytes(UTF_8));
    };
  }
}
