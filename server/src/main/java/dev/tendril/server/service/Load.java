package dev.tendril.server.service;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Ascii;
import com.google.common.hash.Hashing;
import dev.tendril.query.Query;
import dev.tendril.storage.Environment;
import dev.tendril.storage.Keys;
import dev.tendril.storage.LoadCounts;
import dev.tendril.storage.Loader;
import dev.tendril.storage.Value;
import dev.tendril.storage.View;
import dev.tendril.thrift.LoadPart;
import dev.tendril.thrift.Operation;
import dev.tendril.thrift.Write;
import it.unimi.dsi.fastutil.longs.Long2LongMap;
import it.unimi.dsi.fastutil.longs.Long2LongOpenHashMap;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One connection's bulk load. */
final class Load implements AutoCloseable {
  private static final int LINK_BYTES = 20;

  /** Ids made from text lie in [2^52, 2^53): far above counters, yet exact in a double. */
  private static final long FIRST_MADE_ID = 1L << 52;

  private final Environment environment;
  private final Loader loader;

  /** For each id made so far, more of its text's hash, to tell a repeat from a collision. */
  private final Long2LongMap madeIds = new Long2LongOpenHashMap();

  Load(Environment environment) {
    this.environment = environment;
    loader = environment.loader();
  }

  List<Long> identify(String key, List<String> texts) {
    Keys.check(key);
    return environment.read(
        view -> {
          boolean isEmpty = view.recordsFrom(Long.MIN_VALUE, 1).length == 0;
          Query query = new Query(view);
          List<Long> ids = new ArrayList<>(texts.size());
          for (String text : texts) {
            List<Long> holders = isEmpty ? List.of() : query.lookup(key, List.of(Value.of(text)));
            if (holders.size() > 1) {
              throw new IllegalArgumentException(
                  "%,d records have %s=%s, so it names none; use another key for ids"
                      .formatted(holders.size(), key, Ascii.truncate(text, 60, "...")));
            }
            ids.add(holders.isEmpty() ? makeId(key, text, isEmpty ? null : view) : holders.get(0));
          }
          return ids;
        });
  }

  void add(LoadPart part) {
    if (part.isSetLinks()) {
      ByteBuffer links = part.bufferForLinks();
      List<String> keys = part.isSetKeys() ? part.getKeys() : List.of();
      checkArgument(
          links.remaining() % LINK_BYTES == 0, "packed links take %s bytes each", LINK_BYTES);
      while (links.hasRemaining()) {
        long source = links.getLong();
        long target = links.getLong();
        int key = links.getInt();
        checkArgument(
            key >= 0 && key < keys.size(), "a packed link names a key that is not listed");
        loader.link(source, keys.get(key), target, Map.of());
      }
    }
    for (Write write : part.isSetWrites() ? part.getWrites() : List.<Write>of()) {
      Value value = Wire.decode(write.getValue());
      String key = Wire.required(write.getKey(), "key");
      checkArgument(
          write.getOperation() == Operation.ADD && (value.isLink() || !write.isSetProperties()),
          "a load takes only ADD, with properties only on links");
      if (write.isSetProperties()) {
        loader.link(write.getRecord(), key, value.asLong(), Wire.decodeAll(write.getProperties()));
      } else {
        loader.add(write.getRecord(), key, value);
      }
    }
  }

  Map<String, Long> finish() {
    LoadCounts counts = loader.finish();
    return Map.of(
        "links", counts.links(),
        "repeats", counts.repeats(),
        "differingRepeats", counts.differingRepeats(),
        "existingLinks", counts.existingLinks(),
        "replacedLinks", counts.replacedLinks(),
        "besideOthers", counts.besideOthers());
  }

  @Override
  public void close() {
    loader.close();
  }

  /** The same text gets the same id in any order of files, and when a killed import runs again. */
  private long makeId(String key, String text, @Nullable View view) {
    ByteBuffer hash =
        ByteBuffer.wrap(Hashing.sha256().hashString(key + "=" + text, UTF_8).asBytes());
    long rest = hash.getLong();
    for (long next = hash.getLong(); ; next++) {
      long id = FIRST_MADE_ID | (next & (FIRST_MADE_ID - 1));
      if (madeIds.containsKey(id)
          ? madeIds.get(id) == rest
          : view == null || view.get(id).isEmpty()) {
        madeIds.put(id, rest);
        return id;
      }
    }
  }
}
