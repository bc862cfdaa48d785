package dev.tendril.storage;

import com.google.common.primitives.Longs;
import dev.tendril.graph.GraphBuilder;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.BiPredicate;
import java.util.function.LongConsumer;
import java.util.function.ObjLongConsumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** One environment's facts in the store. Thread-safe. */
final class FactStore {
  private static final long BASE_HEAP_BYTES = 48L << 20;
  private static final int HEAP_PER_LINK_END = 24;
  private static final int HEAP_PER_LIST = 96;

  final Store store;
  final int environment;
  final RowFormat rows;

  FactStore(Store store, int environment) {
    this.store = store;
    this.environment = environment;
    this.rows = new RowFormat(environment);
  }

  void append(Commit commit, Store.Batch batch) {
    for (Change change : commit.changes()) {
      Fact fact = change.fact();
      Family reverse = RowFormat.reverseFamily(fact);
      byte[] recordRow = rows.recordRow(fact.record(), fact.key(), fact.value());
      byte[] reverseRow = rows.reverseRow(fact);
      Fact before = change.before();
      if (before != null) {
        batch.put(
            Family.RECORD_HISTORY,
            RowFormat.historyRow(recordRow, commit.time()),
            RowFormat.recordPayload(before));
        batch.put(
            reverse.history(),
            RowFormat.historyRow(reverseRow, commit.time()),
            RowFormat.reversePayload(before));
      }
      if (change.after() == null) {
        batch.delete(Family.RECORDS, recordRow);
        batch.delete(reverse, reverseRow);
      } else {
        batch.put(Family.RECORDS, recordRow, RowFormat.recordPayload(fact));
        batch.put(reverse, reverseRow, RowFormat.reversePayload(fact));
      }
    }
  }

  /** The fact as last appended, which may be later than what is published. */
  @Nullable Fact latest(long record, String key, Value value) {
    byte[] row = rows.recordRow(record, key, value);
    byte[] payload = store.get(Family.RECORDS, row);
    return payload == null ? null : RowFormat.fact(row, payload);
  }

  /** Visits the facts of a record, or of one field, as last appended, while it answers true. */
  void scanLatest(long record, @Nullable String key, Predicate<Fact> visitor) {
    store.scan(
        Family.RECORDS,
        range(record, key),
        row -> visitor.test(RowFormat.fact(row.key(), row.payload())));
  }

  /**
   * Offers {@code taker} the rows that held at {@code time}, which must not be later than what is
   * published: first those still present, then those since removed, each under its present row key.
   * Each of the two passes ends once the taker has answered true {@code limit} times.
   *
   * <p>Because the present is read first, a row that is removed meanwhile is never missed, but it
   * may be offered twice.
   */
  void scanAt(
      Family family, KeyRange range, long time, long limit, BiPredicate<byte[], byte[]> taker) {
    long[] taken = {0};
    store.scan(
        family,
        range,
        row -> {
          byte[] payload = row.payload();
          boolean took = RowFormat.added(payload) <= time && taker.test(row.key(), payload);
          return !took || ++taken[0] < limit;
        });
    taken[0] = 0;
    store.scan(
        family.history(),
        range,
        row -> {
          byte[] key = row.key();
          if (RowFormat.removed(key) <= time) {
            return true;
          }
          byte[] payload = row.payload();
          boolean took =
              RowFormat.added(payload) <= time && taker.test(RowFormat.presentRow(key), payload);
          return !took || ++taken[0] < limit;
        });
  }

  /** The facts within one record that held at a stored commit's time, in reading order. */
  List<Fact> factsAt(KeyRange range, long time) {
    return factsAt(range, time, row -> true);
  }

  List<Fact> factsAt(KeyRange range, long time, Predicate<byte[]> wanted) {
    // No two facts of a record share a key, a time and an ordinal.
    Set<Fact> facts = new TreeSet<>(Fact.READING_ORDER);
    scanAt(
        Family.RECORDS,
        range,
        time,
        Long.MAX_VALUE,
        (row, payload) -> wanted.test(row) && facts.add(RowFormat.fact(row, payload)));
    return List.copyOf(facts);
  }

  /**
   * Visits every fact that there has been, once, with the time of its removal or else the last
   * long.
   */
  void scanLifetimes(ObjLongConsumer<Fact> visitor) {
    try (Store.Moment moment = store.moment()) {
      for (Family family : List.of(Family.RECORDS, Family.RECORD_HISTORY)) {
        moment.scan(
            family,
            rows.prefix().toArray(),
            row -> {
              byte[] key = row.key();
              visitor.accept(
                  RowFormat.fact(key, row.payload()),
                  family == Family.RECORDS ? Long.MAX_VALUE : RowFormat.removed(key));
              return true;
            });
      }
    }
  }

  /**
   * Every addition and removal in a record, or in one field, up to a published time. What held at
   * the horizon counts as added then.
   */
  List<Event> history(long record, @Nullable String key, long time, Horizon horizon) {
    Map<Fact, Long> removals = new TreeMap<>(Fact.READING_ORDER);
    scanLatest(
        record,
        key,
        fact -> {
          removals.put(fact, Long.MAX_VALUE);
          return true;
        });
    store.scan(
        Family.RECORD_HISTORY,
        range(record, key),
        row -> {
          byte[] rowKey = row.key();
          removals.put(RowFormat.fact(rowKey, row.payload()), RowFormat.removed(rowKey));
          return true;
        });
    // Afterwards, so that it covers whatever was pruned during the scan.
    long begins = horizon.time();
    long start = Math.min(begins, time);
    List<Event> events = new ArrayList<>();
    removals.forEach(
        (fact, removed) -> {
          if (removed > start && fact.added() <= time) {
            events.add(new Event(Math.max(begins, fact.added()), true, fact));
          }
          if (removed > start && removed <= time) {
            events.add(new Event(removed, false, fact));
          }
        });
    events.sort(Event.ORDER);
    return events;
  }

  /** When the record and the links to it changed, from at most {@code effort} rows of a family. */
  LongSet moments(long record, int effort) {
    LongSet times = new LongOpenHashSet();
    for (Family present : List.of(Family.RECORDS, Family.LINKS)) {
      for (Family family : List.of(present, present.history())) {
        int[] left = {effort};
        store.scan(
            family,
            range(record, null),
            row -> {
              times.add(RowFormat.added(row.payload()));
              if (family != present) {
                times.add(RowFormat.removed(row.key()));
              }
              return --left[0] > 0;
            });
      }
    }
    return times;
  }

  /** The records that had been written to by a published time. Reads the whole environment. */
  LongSet inventory(long time) {
    LongSet records = new LongOpenHashSet();
    for (Family family : List.of(Family.RECORDS, Family.RECORD_HISTORY)) {
      scanAll(
          family,
          row -> {
            long record = RowFormat.firstRecord(row.key());
            if (!records.contains(record) && RowFormat.added(row.payload()) <= time) {
              records.add(record);
            }
            return true;
          });
    }
    return records;
  }

  /** The first {@code limit} records from {@code first} upwards that have or had rows. */
  long[] recordsFrom(long first, int limit) {
    NavigableSet<Long> records = new TreeSet<>();
    KeyRange range =
        KeyRange.startingWith(rows.prefix().toArray()).from(rows.prefix(first).toArray());
    for (Family family : List.of(Family.RECORDS, Family.RECORD_HISTORY)) {
      store.scan(
          family,
          range,
          row -> {
            long record = RowFormat.firstRecord(row.key());
            return !records.add(record) || records.size() <= limit || records.pollLast() != record;
          });
    }
    return Longs.toArray(records);
  }

  /** Visits the rows of a family across the whole environment. */
  void scanAll(Family family, Store.Visitor visitor) {
    store.scan(family, rows.prefix().toArray(), visitor);
  }

  /** Feeds every present link to {@code builder}, and the running count to {@code progress}. */
  void loadLinks(GraphBuilder builder, LongConsumer progress) {
    long[] count = {0};
    scanAll(
        Family.LINKS,
        row -> {
          byte[] key = row.key();
          builder.add(
              RowFormat.keyAfterRecord(key), RowFormat.lastRecord(key), RowFormat.firstRecord(key));
          progress.accept(++count[0]);
          return true;
        });
  }

  KeyRange range(long record, @Nullable String key) {
    return KeyRange.startingWith(
        (key == null ? rows.prefix(record) : rows.prefix(record, key)).toArray());
  }

  /** About the heap that building the index takes, by counting the links and their ends. */
  long heapToBuildIndex() {
    long[] bytes = {BASE_HEAP_BYTES};
    for (Family family : List.of(Family.LINKS, Family.RECORDS)) {
      long[] last = {0};
      scanAll(
          family,
          row -> {
            byte[] key = row.key();
            if (family == Family.LINKS || RowFormat.holdsLink(key)) {
              bytes[0] +=
                  HEAP_PER_LINK_END + (RowFormat.firstRecord(key) == last[0] ? 0 : HEAP_PER_LIST);
              last[0] = RowFormat.firstRecord(key);
            }
            return true;
          });
    }
    return bytes[0];
  }
}
