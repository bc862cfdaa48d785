package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * One state of an environment. {@link PresentFacts} and {@link PastFacts} read committed states; an
 * {@link Overlay} adds uncommitted writes to one, and {@link TrackedFacts} notes what is read.
 */
interface Facts {
  /** The fact whose value equals {@code value}, if the field has one. */
  @Nullable Fact fact(long record, String key, Value value);

  /** The facts of one field, or of the whole record, in {@link Fact#READING_ORDER}. */
  List<Fact> facts(long record, @Nullable String key);

  Links links(long record, Direction direction, Page page);

  default boolean hasLink(long source, String key, long target) {
    return fact(source, key, Value.link(target)) != null;
  }

  /** Visits the key's values in the range, in no promised order. False if the visitor stopped. */
  boolean scan(String key, ValueRange range, ValueVisitor visitor);

  /** What has led up to this state in one field, or in the whole record, in {@link Event#ORDER}. */
  List<Event> history(long record, @Nullable String key);

  /** A new set of the records that have ever held a value. */
  LongSet inventory();

  /** A new set of the keys that hold values, and perhaps of some that no longer do. */
  Set<String> keys();

  /** The published state that this one was read from, for estimates. */
  PresentFacts published();

  /** Says that a published derived value was read in place of its inputs. */
  default void noteDerivedRead(long record, String key) {}
}
