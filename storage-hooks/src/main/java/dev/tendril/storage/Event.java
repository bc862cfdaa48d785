package dev.tendril.storage;

import java.util.Comparator;
import java.util.Map;

/** One value being added to a field or removed from it. */
public final class Event {
  /** The {@link #time} of a transaction's own writes. */
  public static final long UNCOMMITTED = Fact.STAGED;

  /** Oldest first, and within a commit removals before additions. */
  static final Comparator<Event> ORDER =
      Comparator.comparingLong(Event::time)
          .thenComparing(Event::isAddition)
          .thenComparingLong(event -> event.fact.added())
          .thenComparingInt(event -> event.fact.ordinal());

  private final long time;
  private final boolean isAddition;
  private final Fact fact;

  Event(long time, boolean isAddition, Fact fact) {
    this.time = time;
    this.isAddition = isAddition;
    this.fact = fact;
  }

  /** The time of the commit, in microseconds. */
  public long time() {
    return time;
  }

  /** True for an addition, false for a removal. New properties on a link show as one of each. */
  public boolean isAddition() {
    return isAddition;
  }

  /** The record that holds the field. */
  public long record() {
    return fact.record();
  }

  /** The field's key. */
  public String key() {
    return fact.key();
  }

  /** The value added or removed. */
  public Value value() {
    return fact.value();
  }

  /** The link's properties. Empty for other values. */
  public Map<String, Value> properties() {
    return fact.properties();
  }
}
