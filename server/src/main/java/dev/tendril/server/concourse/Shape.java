package dev.tendril.server.concourse;

import dev.tendril.storage.Value;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import org.apache.thrift.TException;
import org.apache.thrift.protocol.TField;
import org.apache.thrift.protocol.TList;
import org.apache.thrift.protocol.TMap;
import org.apache.thrift.protocol.TProtocol;
import org.apache.thrift.protocol.TSet;
import org.apache.thrift.protocol.TType;

/** How to write a {@code T} as Thrift. Drivers show their users the order of sets and maps. */
record Shape<T>(byte type, Writer<T> writer) {
  static final Shape<Boolean> BOOL = new Shape<>(TType.BOOL, TProtocol::writeBool);
  static final Shape<Integer> I32 = new Shape<>(TType.I32, TProtocol::writeI32);
  static final Shape<Long> I64 = new Shape<>(TType.I64, TProtocol::writeI64);
  static final Shape<String> STRING = new Shape<>(TType.STRING, TProtocol::writeString);
  static final Shape<ByteBuffer> BINARY = new Shape<>(TType.STRING, TProtocol::writeBinary);
  static final Shape<Optional<Value>> VALUE_OR_NULL = struct(WireValue::write);
  static final Shape<Value> VALUE =
      struct((out, value) -> WireValue.write(out, Optional.of(value)));
  static final Shape<Collection<Long>> IDS = set(I64);
  static final Shape<Collection<Value>> VALUES = set(VALUE);

  interface Writer<T> {
    void write(TProtocol out, T value) throws TException;
  }

  /** A method's result, ready to write as the fields of its result struct. */
  interface Reply {
    Reply VOID = out -> {};

    void write(TProtocol out) throws TException;
  }

  /** {@code fields} writes each with {@link #writeField}. */
  static <T> Shape<T> struct(Writer<T> fields) {
    return new Shape<>(
        TType.STRUCT,
        (out, value) -> {
          fields.write(out, value);
          out.writeFieldStop();
        });
  }

  static <E> Shape<Collection<E>> set(Shape<E> element) {
    return new Shape<>(
        TType.SET,
        (out, values) -> {
          out.writeSetBegin(new TSet(element.type, values.size()));
          element.writeEach(out, values);
        });
  }

  static <E> Shape<Collection<E>> list(Shape<E> element) {
    return new Shape<>(
        TType.LIST,
        (out, values) -> {
          out.writeListBegin(new TList(element.type, values.size()));
          element.writeEach(out, values);
        });
  }

  static <K, V> Shape<Map<K, ? extends V>> map(Shape<K> key, Shape<V> value) {
    return new Shape<>(
        TType.MAP,
        (out, map) -> {
          out.writeMapBegin(new TMap(key.type, value.type, map.size()));
          for (Map.Entry<K, ? extends V> entry : map.entrySet()) {
            key.writer.write(out, entry.getKey());
            value.writer.write(out, entry.getValue());
          }
        });
  }

  Reply reply(T value) {
    return out -> writeField(out, 0, value);
  }

  void writeField(TProtocol out, int id, T value) throws TException {
    out.writeFieldBegin(new TField("", type, (short) id));
    writer.write(out, value);
  }

  private void writeEach(TProtocol out, Collection<T> values) throws TException {
    for (T value : values) {
      writer.write(out, value);
    }
  }
}
