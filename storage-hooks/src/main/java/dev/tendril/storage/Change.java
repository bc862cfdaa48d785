package dev.tendril.storage;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * The net effect of a commit on one value of one field: added, removed, or, with both sides,
 * rewritten with another type or other properties.
 */
record Change(@Nullable Fact before, @Nullable Fact after) {
  /** Either side, for the record, key and value that they share. */
  Fact fact() {
    return Objects.requireNonNull(after == null ? before : after);
  }

  /** Whether a link appears or disappears, which is all that the graph index records. */
  boolean changesGraph() {
    return fact().value().isLink() && (before == null || after == null);
  }

  Change stampedAt(long time) {
    return after == null ? this : new Change(before, after.addedAt(time));
  }

  /** Adds the removal, the addition or both. */
  void addEvents(long time, List<Event> events) {
    if (before != null) {
      events.add(new Event(time, false, before));
    }
    if (after != null) {
      events.add(new Event(time, true, after));
    }
  }
}
