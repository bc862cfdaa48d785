package dev.tendril.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.ImmutableMap;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.Map;

/**
 * The rows of one environment. Part of the on-disk format.
 *
 * <pre>
 * family   row key                          payload
 * records  env record key identity          added ordinal:varint exact count:varint (name exact)*
 * links    env target key source            added
 * values   env key identity record          added exact
 *
 * env := u16    record, source, target := ordered i64    key := utf8 0    added := i64
 * </pre>
 *
 * Every present fact has a row in {@code records}, and one in {@code links} if it is a link or else
 * in {@code values}. Removing it moves both rows to their history families with the time of removal
 * (i64) after the row key, so a history row covers [added, removed). {@code ordinal} orders the
 * values that one commit added. {@link ValueFormat} defines {@code identity} and {@code exact}.
 */
final class RowFormat {
  static final int ENVIRONMENT_BYTES = 2;
  static final int RECORD_PREFIX_BYTES = ENVIRONMENT_BYTES + Long.BYTES;

  private final int environment;

  RowFormat(int environment) {
    this.environment = environment;
  }

  Bytes prefix() {
    return new Bytes().putShort(environment);
  }

  /** The start of the rows that a record leads: its own facts, or the links that point at it. */
  Bytes prefix(long record) {
    return prefix().putOrdered(record);
  }

  Bytes prefix(long record, String key) {
    return putKey(prefix(record), key);
  }

  /** The start of a key's rows in {@code values}. */
  Bytes prefix(String key) {
    return putKey(prefix(), key);
  }

  byte[] recordRow(long record, String key, Value value) {
    return ValueFormat.putIdentity(prefix(record, key), value).toArray();
  }

  byte[] linkRow(long target, String key, long source) {
    return prefix(target, key).putOrdered(source).toArray();
  }

  /** The fact's row key in its {@link #reverseFamily}. */
  byte[] reverseRow(Fact fact) {
    return fact.value().isLink()
        ? linkRow(fact.value().asLong(), fact.key(), fact.record())
        : ValueFormat.putIdentity(prefix(fact.key()), fact.value())
            .putOrdered(fact.record())
            .toArray();
  }

  static Family reverseFamily(Fact fact) {
    return fact.value().isLink() ? Family.LINKS : Family.VALUES;
  }

  static byte[] recordPayload(Fact fact) {
    Bytes out = new Bytes().putLong(fact.added()).putVarint(fact.ordinal());
    return putProperties(ValueFormat.putExact(out, fact.value()), fact.properties()).toArray();
  }

  static Bytes putProperties(Bytes out, Map<String, Value> properties) {
    out.putVarint(properties.size());
    properties.forEach((name, value) -> ValueFormat.putExact(out.putString(name), value));
    return out;
  }

  static byte[] reversePayload(Fact fact) {
    Bytes out = new Bytes().putLong(fact.added());
    return (fact.value().isLink() ? out : ValueFormat.putExact(out, fact.value())).toArray();
  }

  static byte[] historyRow(byte[] row, long removed) {
    return new Bytes().put(row).putLong(removed).toArray();
  }

  /** The row key that a history row had while it was present. */
  static byte[] presentRow(byte[] historyRow) {
    return Arrays.copyOf(historyRow, historyRow.length - Long.BYTES);
  }

  static long removed(byte[] historyRow) {
    return Bytes.longAt(historyRow, historyRow.length - Long.BYTES);
  }

  static long added(byte[] payload) {
    return Bytes.longAt(payload, 0);
  }

  /** The value in a payload of {@code values}. */
  static Value valueOf(byte[] payload) {
    return ValueFormat.getExact(ByteBuffer.wrap(payload).position(Long.BYTES));
  }

  /** Decodes a row of {@code records} or of its history. */
  static Fact fact(byte[] row, byte[] payload) {
    return fact(firstRecord(row), keyAfterRecord(row), ByteBuffer.wrap(payload));
  }

  /** Reads what {@link #recordPayload} wrote. */
  static Fact fact(long record, String key, ByteBuffer in) {
    long added = in.getLong();
    int ordinal = Bytes.getVarint(in);
    Value value = ValueFormat.getExact(in);
    return new Fact(record, key, value, properties(in), added, ordinal);
  }

  /**
   * What a row of {@code links} or {@code values} tells of its fact, which is all but its
   * properties.
   */
  static Fact mirroredFact(Family family, byte[] row, byte[] payload, int ordinal) {
    boolean isLink = family == Family.LINKS;
    int start = isLink ? RECORD_PREFIX_BYTES : ENVIRONMENT_BYTES;
    String key = new String(row, start, keyEnd(row, start) - start, UTF_8);
    Value value = isLink ? Value.link(firstRecord(row)) : valueOf(payload);
    return new Fact(lastRecord(row), key, value, Map.of(), added(payload), ordinal);
  }

  /** The record of a {@code records} row, or the target of a {@code links} row. */
  static long firstRecord(byte[] row) {
    return Bytes.orderedAt(row, ENVIRONMENT_BYTES);
  }

  /** The source of a {@code links} row, or the record of a {@code values} row. */
  static long lastRecord(byte[] row) {
    return Bytes.orderedAt(row, row.length - Long.BYTES);
  }

  /** The key of a {@code records} or {@code links} row. */
  static String keyAfterRecord(byte[] row) {
    return new String(row, RECORD_PREFIX_BYTES, keyEnd(row) - RECORD_PREFIX_BYTES, UTF_8);
  }

  /** Whether a {@code records} row holds a link. Its target is then the {@link #lastRecord}. */
  static boolean holdsLink(byte[] row) {
    return row[keyEnd(row) + 1] == ValueFormat.LINK_RANK;
  }

  private static int keyEnd(byte[] row) {
    return keyEnd(row, RECORD_PREFIX_BYTES);
  }

  private static int keyEnd(byte[] row, int start) {
    int end = start;
    while (row[end] != 0) {
      end++;
    }
    return end;
  }

  static Map<String, Value> properties(ByteBuffer in) {
    int count = Bytes.getVarint(in);
    if (count == 0) {
      return Map.of();
    }
    ImmutableMap.Builder<String, Value> properties = ImmutableMap.builderWithExpectedSize(count);
    for (int i = 0; i < count; i++) {
      properties.put(Bytes.getString(in), ValueFormat.getExact(in));
    }
    return properties.buildOrThrow();
  }

  private static Bytes putKey(Bytes out, String key) {
    return out.put(key.getBytes(UTF_8)).putByte(0);
  }
}
