package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import dev.tendril.storage.DatabaseException.Reason;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Uncommitted writes laid over another state. It keeps net changes only, so a write and its inverse
 * leave nothing, and dropping it is the rollback. Not thread-safe.
 */
final class Overlay implements Facts {
  private final Facts base;
  private final NavigableMap<Place, Change> changes = new TreeMap<>();

  /** Made on the first read of links, which most overlays never see. */
  private @Nullable LinkOverlay links;

  /** Made on the first scan. */
  private @Nullable ValueOverlay values;

  /** Made on the first read of a derived value. */
  private @Nullable Reach reach;

  private int nextOrdinal;
  private long bytes;
  private long steps;

  /** A value of a field. A null value comes before all others. */
  private record Place(long record, String key, @Nullable Value value)
      implements Comparable<Place> {
    static Place of(Fact fact) {
      return new Place(fact.record(), fact.key(), fact.value());
    }

    @Override
    public int compareTo(Place other) {
      int order = Long.compare(record, other.record);
      if (order == 0) {
        order = key.compareTo(other.key);
      }
      if (order != 0) {
        return order;
      }
      return value == null || other.value == null
          ? Boolean.compare(value != null, other.value != null)
          : value.compareTo(other.value);
    }
  }

  Overlay(Facts base) {
    this.base = base;
  }

  boolean isEmpty() {
    return changes.isEmpty();
  }

  Reach reach() {
    if (reach == null) {
      reach = new Reach(this);
    }
    return reach;
  }

  /** For when it was worked out by reads that nothing watches. */
  void forgetReach() {
    reach = null;
  }

  /** How many writes have been staged. */
  long steps() {
    return steps;
  }

  /** The net changes, ordered by record. */
  List<Change> changes() {
    return new ArrayList<>(changes.values());
  }

  /** Stages a value in place of {@code current}, this overlay's equal one. False if no change. */
  boolean put(
      long record, String key, Value value, Map<String, Value> properties, @Nullable Fact current) {
    Fact next = new Fact(record, key, value, properties, Fact.STAGED, nextOrdinal++);
    if (current != null && current.readsAs(next)) {
      return false;
    }
    stage(new Change(current, next));
    return true;
  }

  /** Stages the removal of a fact that this overlay shows. */
  void remove(Fact current) {
    stage(new Change(current, null));
  }

  /** Takes in a change that has its time, so that it stays even if it restores an older value. */
  void include(Change change) {
    noteValues(changes.put(Place.of(change.fact()), change), change);
    noteLink(change);
  }

  @Override
  public boolean hasLink(long source, String key, long target) {
    Change change = changes.get(new Place(source, key, Value.link(target)));
    return change == null ? base.hasLink(source, key, target) : change.after() != null;
  }

  @Override
  public @Nullable Fact fact(long record, String key, Value value) {
    Change change = changes.get(new Place(record, key, value));
    return change == null ? base.fact(record, key, value) : change.after();
  }

  @Override
  public List<Fact> facts(long record, @Nullable String key) {
    List<Fact> below = base.facts(record, key);
    List<Change> staged = changesTo(record, key);
    if (staged.isEmpty()) {
      return below;
    }
    List<Fact> facts = new ArrayList<>();
    staged.stream().map(Change::after).filter(Objects::nonNull).forEach(facts::add);
    below.stream().filter(fact -> !changes.containsKey(Place.of(fact))).forEach(facts::add);
    facts.sort(Fact.READING_ORDER);
    return facts;
  }

  @Override
  public Links links(long record, Direction direction, Page page) {
    if (changes.isEmpty()) {
      return base.links(record, direction, page);
    }
    LinkOverlay staged = links;
    if (staged == null) {
      staged = new LinkOverlay();
      links = staged;
      changes.values().forEach(this::noteLink);
    }
    return staged.read(base, record, direction, page);
  }

  @Override
  public boolean scan(String key, ValueRange range, ValueVisitor visitor) {
    ValueVisitor unchanged =
        (record, value) ->
            changes.containsKey(new Place(record, key, value)) || visitor.visit(record, value);
    ValueOverlay staged = values;
    if (staged == null) {
      staged = new ValueOverlay();
      added().forEach(staged::add);
      values = staged;
    }
    return base.scan(key, range, unchanged) && staged.scan(key, range, visitor);
  }

  @Override
  public List<Event> history(long record, @Nullable String key) {
    List<Event> events = new ArrayList<>(base.history(record, key));
    changesTo(record, key).forEach(change -> change.addEvents(Event.UNCOMMITTED, events));
    events.sort(Event.ORDER);
    return events;
  }

  @Override
  public LongSet inventory() {
    LongSet records = base.inventory();
    added().forEach(fact -> records.add(fact.record()));
    return records;
  }

  @Override
  public Set<String> keys() {
    Set<String> keys = base.keys();
    added().forEach(fact -> keys.add(fact.key()));
    return keys;
  }

  @Override
  public PresentFacts published() {
    return base.published();
  }

  @Override
  public void noteDerivedRead(long record, String key) {
    base.noteDerivedRead(record, key);
  }

  private Stream<Fact> added() {
    return changes.values().stream().filter(change -> change.after() != null).map(Change::fact);
  }

  private List<Change> changesTo(long record, @Nullable String key) {
    List<Change> found = new ArrayList<>(0);
    for (Change change :
        changes.tailMap(new Place(record, key == null ? "" : key, null)).values()) {
      if (change.fact().record() != record || (key != null && !change.fact().key().equals(key))) {
        break;
      }
      found.add(change);
    }
    return found;
  }

  private void stage(Change step) {
    steps++;
    if (reach != null) {
      reach.note(step.fact());
    }
    Place place = Place.of(step.fact());
    Change earlier = changes.get(place);
    Fact before = earlier == null ? step.before() : earlier.before();
    Fact after = step.after();
    bytes -= earlier == null ? 0 : earlier.fact().roughBytes();
    if (before == null ? after == null : after != null && before.readsAs(after)) {
      changes.remove(place);
      noteValues(earlier, null);
    } else {
      Change net = new Change(before, after);
      changes.put(place, net);
      noteValues(earlier, net);
      bytes += net.fact().roughBytes();
    }
    noteLink(step);
    if (changes.size() > Limits.COMMIT_CHANGES || bytes > Limits.COMMIT_BYTES_HERE) {
      throw new DatabaseException(
          Reason.LIMIT,
          "one commit may change at most %,d values or %,d bytes; split it up"
              .formatted(Limits.COMMIT_CHANGES, Limits.COMMIT_BYTES_HERE));
    }
  }

  private void noteValues(@Nullable Change earlier, @Nullable Change now) {
    if (values != null && earlier != null && earlier.after() != null) {
      values.remove(earlier.after());
    }
    if (values != null && now != null && now.after() != null) {
      values.add(now.after());
    }
  }

  private void noteLink(Change change) {
    if (links != null && change.fact().value().isLink()) {
      links.set(change.fact(), change.after() != null);
    }
  }
}
