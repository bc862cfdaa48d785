package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.storage.DatabaseException.Reason;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What a transaction has read, and so which changes would make its reads untrue. */
final class ReadSet {
  private final Set<Read> reads = new HashSet<>();
  private final Set<Read> derived = new HashSet<>();
  private final Map<String, List<ValueRange>> ranges = new HashMap<>();
  private final Map<String, Set<Value>> points = new HashMap<>();
  private @Nullable LongSet inventory;
  private @Nullable Set<String> keys;
  private int rangeCount;

  /** A record's values (no direction) or its links one way, under one key or (null) under all. */
  private record Read(long record, @Nullable Direction direction, @Nullable String key) {}

  void add(long record, @Nullable Direction direction, @Nullable String key) {
    checkRoom();
    reads.add(new Read(record, direction, key));
  }

  void addDerived(long record, String key) {
    checkRoom();
    derived.add(new Read(record, null, key));
  }

  boolean hasDerived() {
    return !derived.isEmpty();
  }

  boolean isHitBy(Changes.Derived moved) {
    return derived.contains(new Read(moved.record(), null, moved.key()));
  }

  void addRange(String key, ValueRange range) {
    checkRoom();
    Value point = range.point();
    if (point == null) {
      ranges.computeIfAbsent(key, unused -> new ArrayList<>()).add(range);
    } else {
      points.computeIfAbsent(key, unused -> new TreeSet<>(Value::compareIgnoringCase)).add(point);
    }
    rangeCount++;
  }

  void addInventory(LongSet records) {
    inventory = new LongOpenHashSet(records);
  }

  void addKeys(Set<String> known) {
    keys = Set.copyOf(known);
  }

  boolean isHitBy(Change change) {
    Fact fact = change.fact();
    return wasRead(fact.record(), null, fact.key())
        || (change.changesGraph()
            && (wasRead(fact.record(), Direction.OUT, fact.key())
                || wasRead(fact.value().asLong(), Direction.IN, fact.key())))
        || isInARange(fact)
        || (inventory != null && !inventory.contains(fact.record()))
        || (keys != null && !keys.contains(fact.key()));
  }

  private boolean wasRead(long record, @Nullable Direction direction, String key) {
    return reads.contains(new Read(record, direction, key))
        || reads.contains(new Read(record, direction, null));
  }

  private boolean isInARange(Fact fact) {
    return points.getOrDefault(fact.key(), Set.of()).contains(fact.value())
        || ranges.getOrDefault(fact.key(), List.of()).stream()
            .anyMatch(range -> range.contains(fact.value()));
  }

  private void checkRoom() {
    if (reads.size() + derived.size() + rangeCount >= Limits.TRANSACTION_READS) {
      throw new DatabaseException(
          Reason.LIMIT,
          "a transaction may read at most %,d fields; split it up"
              .formatted(Limits.TRANSACTION_READS));
    }
  }
}
