package dev.tendril.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.primitives.Ints;
import com.google.common.primitives.Longs;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of the metadata family. Part of the on-disk format.
 *
 * <pre>
 * "time"               i64    the time of the last commit or clean close
 * "horizon"            i64    history before this time may have been pruned
 * "sequence"           i64    in a cluster, the entries that have taken effect
 * "receipt/" sender           in a cluster, as in LogEntry
 * "environment/" name  i32    its number in row keys; "default" is 0 and has no row
 * "setting/" name      utf8   kept for the embedding program
 * "link-key/" n "/" key       empty; environment n has had a link under the key
 * "value-key/" n "/" key      empty; it has had another value under the key
 * "acyclic/" n "/" key        empty; links under the key may form no cycle
 * "derived/" n "/" key utf8   the key's formula
 * </pre>
 */
final class Catalog {
  private static final String TIME = "time";
  private static final String HORIZON = "horizon";
  private static final String SEQUENCE = "sequence";
  private static final String ENVIRONMENT = "environment/";
  private static final String SETTING = "setting/";

  private final Store store;

  Catalog(Store store) {
    this.store = store;
  }

  long lastCommitTime() {
    return number(TIME, 0);
  }

  static void putLastCommitTime(Store.Batch batch, long time) {
    batch.put(Family.METADATA, TIME.getBytes(UTF_8), Longs.toByteArray(time));
  }

  long horizon() {
    return number(HORIZON, Long.MIN_VALUE);
  }

  static void putHorizon(Store.Batch batch, long time) {
    batch.put(Family.METADATA, HORIZON.getBytes(UTF_8), Longs.toByteArray(time));
  }

  long sequence() {
    return number(SEQUENCE, 0);
  }

  static void putSequence(Store.Batch batch, long sequence) {
    batch.put(Family.METADATA, SEQUENCE.getBytes(UTF_8), Longs.toByteArray(sequence));
  }

  Map<String, Integer> environments() {
    Map<String, Integer> numbers = new TreeMap<>(Map.of(Database.DEFAULT_ENVIRONMENT, 0));
    rowsUnder(ENVIRONMENT, "").forEach((name, row) -> numbers.put(name, Ints.fromByteArray(row)));
    return numbers;
  }

  void putEnvironment(String name, int number) {
    byte[] key = (ENVIRONMENT + name).getBytes(UTF_8);
    store.write(batch -> batch.put(Family.METADATA, key, Ints.toByteArray(number)));
  }

  SortedMap<String, String> settings(String prefix) {
    SortedMap<String, String> settings = new TreeMap<>();
    rowsUnder(SETTING, prefix).forEach((name, row) -> settings.put(name, new String(row, UTF_8)));
    return settings;
  }

  void putSetting(String name, @Nullable String value) {
    byte[] key = (SETTING + name).getBytes(UTF_8);
    store.write(
        batch -> {
          if (value == null) {
            batch.delete(Family.METADATA, key);
          } else {
            batch.put(Family.METADATA, key, value.getBytes(UTF_8));
          }
        });
  }

  /** Whatever is stored leaves a row under one of these. */
  boolean isBlank() {
    return Stream.of(TIME, SEQUENCE, ENVIRONMENT, SETTING)
        .allMatch(section -> rowsUnder(section, "").isEmpty());
  }

  Map<String, byte[]> rowsUnder(String section, String prefix) {
    Map<String, byte[]> rows = new TreeMap<>();
    store.scan(
        Family.METADATA,
        (section + prefix).getBytes(UTF_8),
        row -> {
          rows.put(new String(row.key(), UTF_8).substring(section.length()), row.payload());
          return true;
        });
    return rows;
  }

  private long number(String name, long otherwise) {
    byte[] row = store.get(Family.METADATA, name.getBytes(UTF_8));
    return row == null ? otherwise : Longs.fromByteArray(row);
  }
}
