package dev.tendril.storage;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A page of an environment's commits, oldest first.
 *
 * @param through no commit up to this time is left out; ask for those since it next
 * @param more whether later commits have been made already, so that the next page will not wait
 */
public record Changes(List<Committed> commits, long through, boolean more) {
  /**
   * One commit: the values and links that it removed and added, and the derived values that moved.
   */
  public record Committed(long time, List<Event> events, List<Derived> derived) {}

  /** A derived value that moved. Null is no value. */
  public record Derived(long record, String key, @Nullable Value before, @Nullable Value after) {}

  /** Which changes are wanted. Immutable. */
  public static final class Filter {
    /** Every change. */
    public static final Filter ALL = new Filter(null, Set.of());

    private final @Nullable Long record;
    private final Set<String> keys;

    private Filter(@Nullable Long record, Set<String> keys) {
      this.record = record;
      this.keys = keys;
    }

    /** Only changes in this record, and to links that point at it. */
    public Filter record(long wanted) {
      return new Filter(wanted, keys);
    }

    /** Only changes under these keys. None means all. */
    public Filter keys(Collection<String> wanted) {
      wanted.forEach(Keys::check);
      return new Filter(record, Set.copyOf(wanted));
    }

    boolean wantsAnyOf(Definitions definitions) {
      return keys.isEmpty() || !Collections.disjoint(keys, definitions.texts.keySet());
    }

    boolean wants(Fact fact) {
      return wants(fact.record(), fact.key())
          || (fact.value().isLink() && wants(fact.value().asLong(), fact.key()));
    }

    /** Adds to {@code page} what is wanted of a commit, if anything is, and returns how much. */
    int select(Commit commit, List<Derived> derived, List<Committed> page) {
      List<Event> events = new ArrayList<>();
      for (Change change : commit.changes()) {
        if (wants(change.fact())) {
          change.addEvents(commit.time(), events);
        }
      }
      events.sort(Comparator.comparingLong(Event::record).thenComparing(Event.ORDER));
      List<Derived> moved =
          derived.stream()
              .filter(each -> wants(each.record(), each.key()))
              .sorted(Comparator.comparingLong(Derived::record).thenComparing(Derived::key))
              .toList();
      if (!events.isEmpty() || !moved.isEmpty()) {
        page.add(new Committed(commit.time(), events, moved));
      }
      return events.size() + moved.size();
    }

    private boolean wants(long id, String key) {
      return (record == null || record == id) && (keys.isEmpty() || keys.contains(key));
    }
  }
}
