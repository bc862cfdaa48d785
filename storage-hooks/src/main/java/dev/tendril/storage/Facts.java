package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import java.util.List;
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
}
