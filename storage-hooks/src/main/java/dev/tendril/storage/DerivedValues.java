package dev.tendril.storage;

import com.google.common.collect.Streams;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The derived values that readers see, each as of any time that a snapshot still holds. Only those
 * that differ from their key's fallback take memory. One writer, and any number of readers.
 */
final class DerivedValues {
  final Definitions definitions;

  /** Why the values could not be computed, if they could not. */
  private final @Nullable String lack;

  private final Map<String, Map<Long, Version>> byKey = new HashMap<>();

  /** What the commits that some snapshot does not see have moved. */
  private final ConcurrentNavigableMap<Long, Moved> recent = new ConcurrentSkipListMap<>();

  private static final class Version {
    final long time;
    final @Nullable Value value;
    volatile @Nullable Version older;

    Version(long time, @Nullable Value value, @Nullable Version older) {
      this.time = time;
      this.value = value;
      this.older = older;
    }
  }

  private record Moved(List<Changes.Derived> changes, List<Version> versions) {}

  DerivedValues(Definitions definitions, List<Changes.Derived> first, @Nullable String lack) {
    this.lack = lack;
    this.definitions = definitions;
    definitions.texts.keySet().forEach(key -> byKey.put(key, new ConcurrentHashMap<>()));
    first.forEach(change -> put(Long.MIN_VALUE, change));
  }

  void checkHeld() {
    if (lack != null) {
      throw new DatabaseException(DatabaseException.Reason.LIMIT, lack);
    }
  }

  /** Before the commit is published. */
  void add(long time, List<Changes.Derived> changes) {
    if (!changes.isEmpty()) {
      recent.put(time, new Moved(changes, changes.stream().map(each -> put(time, each)).toList()));
    }
  }

  @Nullable Value get(Definition definition, long record, long time) {
    Version version = versionsOf(definition.name).get(record);
    while (version != null && version.time > time) {
      version = version.older;
    }
    return version == null ? definition.fallback.toValue() : version.value;
  }

  /** All the records whose value is not the fallback in some open snapshot, and perhaps others. */
  Set<Long> recordsOf(Definition definition) {
    return versionsOf(definition.name).keySet();
  }

  /** What the commits in (after, through] moved. A snapshot at {@code after} must be open. */
  Stream<Changes.Derived> between(long after, long through) {
    return recent.subMap(after, false, through, true).values().stream()
        .flatMap(moved -> moved.changes().stream());
  }

  /** Frees what no snapshot from {@code time} on can see. */
  void forgetThrough(long time) {
    for (var oldest = recent.firstEntry();
        oldest != null && oldest.getKey() <= time;
        oldest = recent.firstEntry()) {
      if (recent.remove(oldest.getKey()) != null) {
        Streams.forEachPair(
            oldest.getValue().changes().stream(),
            oldest.getValue().versions().stream(),
            this::trim);
      }
    }
  }

  private void trim(Changes.Derived change, Version version) {
    version.older = null;
    Definition definition = Objects.requireNonNull(definitions.find(change.key()));
    if (definition.fallback.equals(Amount.of(version.value))) {
      versionsOf(change.key()).remove(change.record(), version);
    }
  }

  private Version put(long time, Changes.Derived change) {
    Map<Long, Version> versions = versionsOf(change.key());
    Version version = new Version(time, change.after(), versions.get(change.record()));
    versions.put(change.record(), version);
    return version;
  }

  private Map<Long, Version> versionsOf(String key) {
    checkHeld();
    return Objects.requireNonNull(byKey.get(key));
  }
}
