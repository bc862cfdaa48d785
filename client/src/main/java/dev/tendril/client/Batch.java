package dev.tendril.client;

import dev.tendril.thrift.Operation;
import dev.tendril.thrift.Write;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;

/** Writes to be applied in order, all or none, in one call. Not thread-safe. */
public final class Batch {
  final List<Write> writes = new ArrayList<>();

  /** An empty batch. */
  public Batch() {}

  /** Adds a value to a field, unless it has an equal one. */
  public Batch add(long record, String key, Object value) {
    return with(valueWrite(Operation.ADD, record, key, value));
  }

  /** Removes a value from a field. */
  public Batch remove(long record, String key, Object value) {
    return with(valueWrite(Operation.REMOVE, record, key, value));
  }

  /** Makes a value the only one of its field. */
  public Batch set(long record, String key, Object value) {
    return with(valueWrite(Operation.SET, record, key, value));
  }

  /** Links two records, with no properties. */
  public Batch link(long source, String key, long target) {
    return link(source, key, target, Map.of());
  }

  /** Links two records with exactly these properties, replacing any that the link had. */
  public Batch link(long source, String key, long target, Map<String, ?> properties) {
    return with(
        valueWrite(Operation.ADD, source, key, new Link(target))
            .setProperties(WireValues.convert(properties, WireValues::encode)));
  }

  /** Removes a link. */
  public Batch unlink(long source, String key, long target) {
    return remove(source, key, new Link(target));
  }

  /** Removes all values of a field. */
  public Batch clear(long record, String key) {
    // A null key would clear the whole record.
    return with(new Write(Operation.CLEAR, record).setKey(Objects.requireNonNull(key)));
  }

  /** Removes all values of a record. Links that point at it stay. */
  public Batch clear(long record) {
    return with(new Write(Operation.CLEAR, record));
  }

  /** Removes all values of a record, and the links that point at it. */
  public Batch delete(long record) {
    return with(new Write(Operation.DELETE, record));
  }

  /** The number of writes. */
  public int size() {
    return writes.size();
  }

  private Batch with(Write write) {
    writes.add(write);
    return this;
  }

  private static Write valueWrite(Operation operation, long record, String key, Object value) {
    return new Write(operation, record).setKey(key).setValue(WireValues.encode(value));
  }
}
