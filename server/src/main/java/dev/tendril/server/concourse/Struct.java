package dev.tendril.server.concourse;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TField;
import org.apache.thrift.protocol.TList;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.protocol.TProtocolUtil;
import org.apache.thrift.protocol.TType;
import org.jspecify.annotations.Nullable;

/**
 * A Thrift struct read with no schema. A request is read whole before any of it is judged, so a bad
 * argument never leaves bytes in the stream. No method takes a map, so maps are skipped.
 */
final class Struct {
  private static final int HIGHEST_FIELD = 12;

  private static final Map<Class<?>, Byte> TYPES =
      Map.of(
          Boolean.class,
          TType.BOOL,
          Integer.class,
          TType.I32,
          Long.class,
          TType.I64,
          ByteBuffer.class,
          TType.STRING,
          Struct.class,
          TType.STRUCT,
          List.class,
          TType.LIST);

  private @Nullable Object[] fields = new Object[3];

  private Struct() {}

  static Struct read(TProtocol in) throws TException {
    Struct struct = new Struct();
    for (TField field = in.readFieldBegin();
        field.type != TType.STOP;
        field = in.readFieldBegin()) {
      Object value = readValue(in, field.type);
      if (field.id >= struct.fields.length && field.id <= HIGHEST_FIELD) {
        struct.fields = Arrays.copyOf(struct.fields, HIGHEST_FIELD + 1);
      }
      if (field.id > 0 && field.id <= HIGHEST_FIELD) {
        struct.fields[field.id] = value;
      }
    }
    return struct;
  }

  /** Writes what {@link #read} would read back the same. */
  void write(TProtocol out) throws TException {
    for (short id = 1; id < fields.length; id++) {
      Object value = fields[id];
      if (value != null) {
        out.writeFieldBegin(new TField("", typeOf(value), id));
        writeValue(out, value);
      }
    }
    out.writeFieldStop();
  }

  boolean has(int id) {
    return id > 0 && id < fields.length && fields[id] != null;
  }

  <T> T get(int id, Class<T> type) {
    return cast(has(id) ? fields[id] : null, type);
  }

  String text(int id) {
    return text(get(id, ByteBuffer.class));
  }

  <T> List<T> list(int id, Class<T> elementType) {
    List<T> typed = new ArrayList<>();
    for (Object element : get(id, List.class)) {
      typed.add(cast(element, elementType));
    }
    return typed;
  }

  static String text(ByteBuffer bytes) {
    try {
      return UTF_8.newDecoder().decode(bytes.duplicate()).toString();
    } catch (CharacterCodingException e) {
      throw new IllegalArgumentException("a string is not UTF-8", e);
    }
  }

  private static <T> T cast(@Nullable Object value, Class<T> type) {
    if (value == null || !type.isInstance(value)) {
      throw new IllegalArgumentException("an argument is missing or has the wrong type");
    }
    return type.cast(value);
  }

  private static Object readValue(TProtocol in, byte type) throws TException {
    in.incrementRecursionDepth();
    try {
      return switch (type) {
        case TType.BOOL -> in.readBool();
        case TType.I32 -> in.readI32();
        case TType.I64 -> in.readI64();
        case TType.STRING -> in.readBinary();
        case TType.STRUCT -> read(in);
        case TType.LIST, TType.SET -> readList(in);
        default -> {
          TProtocolUtil.skip(in, type);
          yield "skipped";
        }
      };
    } finally {
      in.decrementRecursionDepth();
    }
  }

  /** A set has the same bytes as a list. */
  private static List<Object> readList(TProtocol in) throws TException {
    TList header = in.readListBegin();
    List<Object> elements = new ArrayList<>();
    for (int i = 0; i < header.size; i++) {
      elements.add(readValue(in, header.elemType));
    }
    return elements;
  }

  private static byte typeOf(Object value) {
    return TYPES.entrySet().stream()
        .filter(type -> type.getKey().isInstance(value))
        .map(Map.Entry::getValue)
        .findAny()
        .orElse(TType.BYTE);
  }

  private static void writeValue(TProtocol out, Object value) throws TException {
    switch (typeOf(value)) {
      case TType.BOOL -> out.writeBool((Boolean) value);
      case TType.I32 -> out.writeI32((Integer) value);
      case TType.I64 -> out.writeI64((Long) value);
      case TType.STRING -> out.writeBinary((ByteBuffer) value);
      case TType.STRUCT -> ((Struct) value).write(out);
      case TType.LIST -> {
        List<?> elements = (List<?>) value;
        out.writeListBegin(
            new TList(elements.isEmpty() ? TType.BYTE : typeOf(elements.get(0)), elements.size()));
        for (Object element : elements) {
          writeValue(out, element);
        }
      }
      default -> out.writeByte((byte) 0);
    }
  }
}
