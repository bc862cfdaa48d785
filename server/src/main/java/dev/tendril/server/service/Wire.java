package dev.tendril.server.service;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.collect.Maps;
import com.google.common.primitives.Longs;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import dev.tendril.storage.Event;
import dev.tendril.storage.Value;
import dev.tendril.storage.Write;
import dev.tendril.thrift.LinkOptions;
import dev.tendril.thrift.Operation;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Converts between the native service's Thrift structs and the database's types. */
final class Wire {
  private Wire() {}

  static dev.tendril.thrift.Value encode(Value value) {
    return switch (value.type()) {
      case BOOLEAN -> dev.tendril.thrift.Value.flag(value.asBoolean());
      case INTEGER, LONG -> dev.tendril.thrift.Value.whole(value.asLong());
      case FLOAT, DOUBLE -> dev.tendril.thrift.Value.real(value.asDouble());
      case TEXT, TAG -> dev.tendril.thrift.Value.text(value.asText());
      case TIMESTAMP -> dev.tendril.thrift.Value.timestamp(value.asLong());
      case LINK -> dev.tendril.thrift.Value.link(value.asLong());
    };
  }

  /** An addition as the write that makes it again, every type kept. */
  static dev.tendril.thrift.Write export(Event addition) {
    var write =
        new dev.tendril.thrift.Write(Operation.ADD, addition.record())
            .setKey(addition.key())
            .setValue(encodeExactly(addition.value()));
    return addition.properties().isEmpty()
        ? write
        : write.setProperties(Maps.transformValues(addition.properties(), Wire::encodeExactly));
  }

  private static dev.tendril.thrift.Value encodeExactly(Value value) {
    return switch (value.type()) {
      case INTEGER -> dev.tendril.thrift.Value.int32((int) value.asLong());
      case FLOAT -> dev.tendril.thrift.Value.float32(value.asDouble());
      case TAG -> dev.tendril.thrift.Value.tag(value.asText());
      default -> encode(value);
    };
  }

  static Map<String, List<Long>> encode(Links links) {
    Map<String, List<Long>> map = new LinkedHashMap<>();
    for (int key = 0; key < links.size(); key++) {
      map.put(links.key(key), Longs.asList(links.records(key)));
    }
    return map;
  }

  static Value decode(dev.tendril.thrift.@Nullable Value wire) {
    dev.tendril.thrift.Value value = required(wire, "value");
    return switch (required(value.getSetField(), "value of a known type")) {
      case FLAG -> Value.of(value.getFlag());
      case WHOLE -> Value.of(value.getWhole());
      case REAL -> Value.of(value.getReal());
      case TEXT -> Value.of(value.getText());
      case TIMESTAMP -> Value.timestamp(value.getTimestamp());
      case LINK -> Value.link(value.getLink());
      case INT32 -> Value.of(value.getInt32());
      case FLOAT32 -> Value.of((float) value.getFloat32());
      case TAG -> Value.tag(value.getTag());
    };
  }

  static Write decode(dev.tendril.thrift.Write write) {
    long record = write.getRecord();
    if (write.isSetProperties()) {
      return decodeLink(write);
    }
    return switch (write.getOperation()) {
      case ADD -> Write.add(record, required(write.getKey(), "key"), decode(write.getValue()));
      case SET -> Write.set(record, required(write.getKey(), "key"), decode(write.getValue()));
      case REMOVE ->
          Write.remove(record, required(write.getKey(), "key"), decode(write.getValue()));
      case CLEAR -> {
        checkArgument(!write.isSetValue(), "CLEAR takes no value; use REMOVE");
        yield write.isSetKey() ? Write.clear(record, write.getKey()) : Write.clear(record);
      }
      case DELETE -> {
        checkArgument(
            !write.isSetKey() && !write.isSetValue(), "DELETE takes a record only; use CLEAR");
        yield Write.delete(record);
      }
    };
  }

  static Page decode(LinkOptions options) {
    Page page = options.isSetLimit() ? Page.ALL.withLimit(options.getLimit()) : Page.ALL;
    if (options.isSetKey()) {
      page = page.withKey(options.getKey());
    }
    return options.isSetAfter()
        ? page.after(options.getAfter().getKey(), options.getAfter().getRecord())
        : page;
  }

  static dev.tendril.thrift.Event encode(Event event) {
    var wire =
        new dev.tendril.thrift.Event(
            event.isAddition(),
            event.key(),
            encode(event.value()),
            encodeAll(event.properties()),
            event.record());
    return event.time() == Event.UNCOMMITTED ? wire : wire.setTime(event.time());
  }

  static Map<String, dev.tendril.thrift.Value> encodeAll(Map<String, Value> values) {
    return Maps.transformValues(values, Wire::encode);
  }

  static Map<String, Value> decodeAll(Map<String, dev.tendril.thrift.Value> values) {
    return new TreeMap<>(Maps.transformValues(values, Wire::decode));
  }

  static <T> T required(@Nullable T argument, String name) {
    if (argument == null) {
      throw new IllegalArgumentException("the request lacks a " + name);
    }
    return argument;
  }

  private static Write decodeLink(dev.tendril.thrift.Write write) {
    Value link = decode(write.getValue());
    checkArgument(
        write.getOperation() == Operation.ADD && link.isLink(),
        "only ADD of a link takes properties");
    Map<String, Value> properties = decodeAll(write.getProperties());
    return Write.link(
        write.getRecord(), required(write.getKey(), "key"), link.asLong(), properties);
  }
}
