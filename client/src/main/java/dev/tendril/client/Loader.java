package dev.tendril.client;

import dev.tendril.thrift.LoadPart;
import dev.tendril.thrift.Operation;
import dev.tendril.thrift.Tendril;
import dev.tendril.thrift.Write;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Adds values and links in bulk, many times faster than batches. For one thread.
 *
 * <p>A large load is committed in parts, but it never removes a value, so running it again after a
 * failure ends in the same state. Values keep exactly their type, as in an {@link Entry}.
 */
public final class Loader implements AutoCloseable {
  private static final int LINK_BYTES = 20;
  private static final int LINKS_PER_CALL = 100_000;
  private static final int WRITES_PER_CALL = 20_000;
  private static final int CHARACTERS_PER_CALL = 2 << 20;

  private final Lease lease;
  private final ByteBuffer links = ByteBuffer.allocate(LINKS_PER_CALL * LINK_BYTES);
  private final Map<String, Integer> keys = new LinkedHashMap<>();
  private final List<Write> writes = new ArrayList<>();
  private long characters;

  Loader(ConnectionPool pool) {
    lease = new Lease(pool, "load");
  }

  /**
   * The record that each text names: the one that holds it under the key, or else an unused id that
   * depends only on the key and the text. Add the text to that record to have it found next time.
   */
  public List<Long> identify(String key, List<String> texts) {
    return lease.connection().call(server -> server.identify(key, texts));
  }

  /** Adds a value to a field, unless it has an equal one. */
  public void add(long record, String key, Object value) {
    queue(
        new Write(Operation.ADD, record).setKey(key).setValue(WireValues.encodeExactly(value)),
        size(key, value));
  }

  /** Adds a link. Properties, if there are any, replace those that it has. */
  public void link(long source, String key, long target, Map<String, ?> properties) {
    // The server takes packed links first, which must not reorder a field.
    Write last = writes.isEmpty() ? null : writes.get(writes.size() - 1);
    if (!properties.isEmpty()
        || (last != null && last.getRecord() == source && last.getKey().equals(key))) {
      queue(
          new Write(Operation.ADD, source)
              .setKey(key)
              .setValue(WireValues.encode(new Link(target)))
              .setProperties(WireValues.convert(properties, WireValues::encodeExactly)),
          size(key, "")
              + properties.entrySet().stream()
                  .mapToLong(each -> size(each.getKey(), each.getValue()))
                  .sum());
      return;
    }
    links.putLong(source).putLong(target).putInt(keys.computeIfAbsent(key, unused -> keys.size()));
    if (!links.hasRemaining() || keys.size() == WRITES_PER_CALL) {
      flush();
    }
  }

  /** Commits the rest, and ends the load. */
  public Loaded finish() {
    flush();
    try {
      return new Loaded(lease.connection().call(Tendril.Iface::finishLoad));
    } finally {
      lease.abort();
    }
  }

  /** Drops what has not been committed. */
  @Override
  public void close() {
    lease.abort();
  }

  private void queue(Write write, long size) {
    if (characters + size > CHARACTERS_PER_CALL || writes.size() == WRITES_PER_CALL) {
      flush();
    }
    writes.add(write);
    characters += size;
  }

  /** Sends what is buffered, so that it is committed no later than what follows. */
  public void flush() {
    LoadPart part =
        new LoadPart()
            .setLinks(links.duplicate().flip())
            .setKeys(List.copyOf(keys.keySet()))
            .setWrites(writes);
    lease.connection().run(server -> server.load(part));
    links.clear();
    keys.clear();
    writes.clear();
    characters = 0;
  }

  private static long size(String key, Object value) {
    return (long) LINK_BYTES
        + key.length()
        + (value instanceof String || value instanceof Tag ? value.toString().length() : 0);
  }
}
