package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * One pass over a range of a key's values at some time, visiting each exactly once.
 *
 * <p>A fact that held then is in one of three places: still in the store's present, removed after
 * the open snapshot and so in {@link RecentCommits}, or removed before it and so in the history.
 */
final class KeyScan {
  private final PresentFacts present;
  private final long time;
  private final String key;
  private final ValueRange range;
  private final ValueVisitor visitor;

  /** A value in a record. */
  private record Held(long record, Value value) {}

  KeyScan(PresentFacts present, long time, String key, ValueRange range, ValueVisitor visitor) {
    this.present = present;
    this.time = time;
    this.key = key;
    this.range = range;
    this.visitor = visitor;
  }

  /** Returns false if the visitor stopped it. {@code facts} is the state at this scan's time. */
  boolean run(Facts facts) {
    RowFormat format = present.state.store.rows;
    if (!range.holdsOnlyLinks()
        && !scanStore(Family.VALUES, range.rows(format, key), KeyScan::decodeValue)) {
      return false;
    }
    if (!range.mayHoldLinks() || !present.state.keys.hasHeldLinks(key)) {
      return true;
    }
    Value sole = range.soleLink();
    if (sole != null) {
      Links sources = facts.links(sole.asLong(), Direction.IN, Page.ALL.withKey(key));
      return IntStream.range(0, sources.count())
          .allMatch(i -> visitor.visit(sources.record(i), sole));
    }
    if (time == present.time) {
      return present.graph.forEachLink(
          key, (source, target) -> offer(new Held(source, Value.link(target))));
    }
    return scanStore(
        Family.LINKS, KeyRange.startingWith(format.prefix().toArray()), this::decodeLink);
  }

  private boolean scanStore(Family family, KeyRange rows, Decoder decoder) {
    Store store = present.state.store.store;
    Set<Held> justRemoved = new HashSet<>();
    boolean[] first = {true};
    boolean finished =
        store.scan(
            family,
            rows,
            row -> {
              // Only now is the scan's own snapshot fixed, so no removal that it sees is missed.
              if (first[0]) {
                first[0] = false;
                collectJustRemoved(family, justRemoved);
              }
              Held held = heldAtTime(row.key(), row, decoder);
              return held == null || justRemoved.contains(held) || offer(held);
            });
    if (first[0]) {
      collectJustRemoved(family, justRemoved);
    }
    return finished
        && justRemoved.stream().allMatch(this::offer)
        && (time == present.time || scanHistory(store, family.history(), rows, decoder));
  }

  private boolean scanHistory(Store store, Family history, KeyRange rows, Decoder decoder) {
    return store.scan(
        history,
        rows,
        row -> {
          byte[] rowKey = row.key();
          long removed = RowFormat.removed(rowKey);
          Held held =
              removed > time && removed <= present.time
                  ? heldAtTime(RowFormat.presentRow(rowKey), row, decoder)
                  : null;
          return held == null || offer(held);
        });
  }

  private @Nullable Held heldAtTime(byte[] rowKey, Store.Row row, Decoder decoder) {
    byte[] payload = row.payload();
    return RowFormat.added(payload) <= time ? decoder.decode(rowKey, payload) : null;
  }

  private void collectJustRemoved(Family family, Set<Held> removed) {
    for (Commit commit : present.state.recent.between(present.time, Long.MAX_VALUE)) {
      for (Change change : commit.changes()) {
        Fact fact = change.before();
        if (fact != null
            && fact.added() <= time
            && fact.key().equals(key)
            && RowFormat.reverseFamily(fact) == family) {
          removed.add(new Held(fact.record(), fact.value()));
        }
      }
    }
  }

  private boolean offer(Held held) {
    return !range.contains(held.value()) || visitor.visit(held.record(), held.value());
  }

  private static Held decodeValue(byte[] row, byte[] payload) {
    return new Held(RowFormat.lastRecord(row), RowFormat.valueOf(payload));
  }

  @SuppressWarnings("UnusedVariable") // A link's payload holds only its time.
  private @Nullable Held decodeLink(byte[] row, byte[] payload) {
    return RowFormat.keyAfterRecord(row).equals(key)
        ? new Held(RowFormat.lastRecord(row), Value.link(RowFormat.firstRecord(row)))
        : null;
  }

  private interface Decoder {
    @Nullable Held decode(byte[] row, byte[] payload);
  }
}
