package dev.tendril.storage;

import dev.tendril.graph.Budget;
import dev.tendril.graph.Cardinality;
import dev.tendril.graph.Direction;
import dev.tendril.graph.Internal;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An environment at one moment, lent to a function by {@link Records#read} or {@link
 * Records#readAt}. It belongs to that call and its thread; what it returns may be kept.
 */
public final class View {
  private static final int COUNTED_AT_ONCE = 50_000;

  private final Records origin;
  private final Facts facts;
  private @Nullable DerivedReader derived;
  private boolean ended;

  private View(Records origin, Facts facts) {
    this.origin = origin;
    this.facts = facts;
  }

  static <T> T lend(Records origin, Facts facts, Function<View, T> reader) {
    View view = new View(origin, facts);
    try {
      return reader.apply(view);
    } finally {
      view.ended = true;
    }
  }

  /** Who links to the record, by key. */
  public Links trace(long record) {
    return links(record, Direction.IN, Page.ALL);
  }

  /** Where the record links, by key. */
  public Links follows(long record) {
    return links(record, Direction.OUT, Page.ALL);
  }

  /** One page of the record's links. */
  public Links links(long record, Direction direction, Page page) {
    return facts().links(record, direction, checkKeys(page));
  }

  /** The number of the record's links under each key, in order. In the present it reads none. */
  public Map<String, Integer> degrees(long record, Direction direction) {
    Map<String, Integer> degrees = new LinkedHashMap<>();
    if (!(facts() instanceof PresentFacts present)) {
      Page page = Page.ALL.withLimit(COUNTED_AT_ONCE);
      Links some = links(record, direction, page);
      while (!some.isEmpty()) {
        some.forEach((key, ends) -> degrees.merge(key, ends.size(), Integer::sum));
        some =
            some.count() < page.limit()
                ? Links.NONE
                : links(
                    record,
                    direction,
                    page.after(some.key(some.size() - 1), some.record(some.count() - 1)));
      }
      return degrees;
    }
    Page one = Page.ALL.withLimit(1);
    Links next = links(record, direction, one);
    for (;
        !next.isEmpty();
        next = links(record, direction, one.after(next.key(0), Long.MAX_VALUE))) {
      degrees.put(next.key(0), present.graph.degree(record, direction, next.key(0)));
    }
    return degrees;
  }

  /** The record's stored keys in order, each with its values, oldest first. */
  public Map<String, List<Value>> get(long record) {
    return byKey(facts().facts(record, null));
  }

  /** As {@link #get(long)} less the links, of which a hub has too many to hold. */
  @Internal
  public Map<String, List<Value>> withoutLinks(long record) {
    return byKey(
        facts() instanceof Overlay
            ? facts().facts(record, null).stream().filter(fact -> !fact.value().isLink()).toList()
            : facts()
                .published()
                .state
                .store
                .factsAt(
                    facts().published().state.store.range(record, null),
                    time(),
                    row -> !RowFormat.holdsLink(row)));
  }

  /** The values of one field, oldest first. A derived key has at most one. */
  public List<Value> get(long record, String key) {
    Definition definition = definitionOf(key);
    if (definition != null) {
      Value value = derived().get(definition, record);
      return value == null ? List.of() : List.of(value);
    }
    return facts().facts(record, Keys.check(key)).stream().map(Fact::value).toList();
  }

  /** Whether the key is defined by a formula. */
  public boolean isDerived(String key) {
    return definitionOf(key) != null;
  }

  /** The keys that are defined by a formula, in order. */
  public List<String> derivedKeys() {
    return List.copyOf(facts().published().derived.definitions.texts.keySet());
  }

  /** Whether the field has a value equal to this one. */
  public boolean contains(long record, String key, Value value) {
    return definitionOf(key) == null
        ? facts().fact(record, Keys.check(key), value) != null
        : get(record, key).contains(value);
  }

  /** Whether the link exists. In the present this asks the index alone. */
  public boolean hasLink(long source, String key, long target) {
    return facts().hasLink(source, Keys.check(key), target);
  }

  /** Whether the record has ever held a value. */
  @Internal
  public boolean inInventory(long record) {
    return !facts().facts(record, null).isEmpty() || !history(record).isEmpty();
  }

  /** The properties of a link, or nothing if there is no such link. */
  public Optional<Map<String, Value>> properties(long source, String key, long target) {
    return Optional.ofNullable(facts().fact(source, Keys.check(key), Value.link(target)))
        .map(Fact::properties);
  }

  /**
   * Gives {@code visitor} each value of the key that is in the range, with its record, in no
   * promised order. Returns false if the visitor stopped it.
   *
   * <p>It costs the values in the range, except that a range of more than one link, under a key
   * that has held links, looks at every linked record, or in the past at every link. A derived key
   * looks at every record that has inputs to it, or at all if the range holds the value that it has
   * without any.
   */
  public boolean scan(String key, ValueRange range, ValueVisitor visitor) {
    Definition definition = definitionOf(key);
    return definition == null
        ? facts().scan(Keys.check(key), range, visitor)
        : derived().scan(definition, range, visitor);
  }

  /** Every addition and removal in the record up to this view's moment, oldest first. */
  public List<Event> history(long record) {
    return facts().history(record, null);
  }

  /** Every addition and removal in the field up to this view's moment, oldest first. */
  public List<Event> history(long record, String key) {
    return facts().history(record, Keys.check(key));
  }

  /** The past time that was asked for, or else a time with no commit after it in this view. */
  @Internal
  public long time() {
    return facts() instanceof PastFacts past ? past.time : facts().published().time;
  }

  /**
   * The times, ascending, at which the record or a link to it changed, up to {@link #time}. With
   * more than about {@code effort} present and past facts, some are left out.
   */
  @Internal
  public long[] moments(long record, int effort) {
    LiveState state = facts().published().state;
    long horizon = state.horizon.time();
    return state
        .store
        .moments(record, effort)
        .longStream()
        .map(moment -> Math.max(moment, horizon))
        .filter(moment -> moment <= time())
        .sorted()
        .distinct()
        .toArray();
  }

  /** The records that have ever held a value, ascending. Reads the whole environment. */
  public long[] inventory() {
    long[] records = facts().inventory().toLongArray();
    Arrays.sort(records);
    return records;
  }

  /**
   * For walking a whole environment a page at a time: up to {@code limit} ids from {@code first}
   * upwards, skipping none that has committed values. Some may be empty in this view.
   */
  @Internal
  public long[] recordsFrom(long first, int limit) {
    return facts().published().state.store.recordsFrom(first, limit);
  }

  /** The additions that make up the record as it is, in the order of {@link #get(long)}. */
  @Internal
  public List<Event> contents(long record) {
    return facts().facts(record, null).stream()
        .map(fact -> new Event(fact.added(), true, fact))
        .toList();
  }

  /** The keys that hold a value in some record, in order. */
  public List<String> keys() {
    return facts().keys().stream()
        .filter(key -> !facts().scan(key, ValueRange.ALL, (record, value) -> false))
        .sorted(Links.KEY_ORDER)
        .toList();
  }

  /** Paths, components, ranks and ancestry, all within {@code budget}. */
  public GraphView graph(Budget budget) {
    return new GraphView(facts(), budget);
  }

  /** For planning a query: the links under a key in the present, whatever this view's moment. */
  @Internal
  public Cardinality cardinality(String key) {
    return facts().published().graph.cardinality(key);
  }

  /**
   * For planning a query: how many records or links a {@link #scan} looks at besides its matches.
   */
  @Internal
  public long scanOverhead(String key, ValueRange range) {
    PresentFacts published = facts().published();
    Definition definition = definitionOf(key);
    if (definition != null) {
      return derived().scanCost(definition, range);
    }
    if (!range.mayHoldLinks()
        || range.soleLink() != null
        || !published.state.keys.hasHeldLinks(key)) {
      return 0;
    }
    return isPast() ? published.graph.linkCount() : published.graph.recordCount();
  }

  /** Whether links are read from the store, which is several times slower than the index. */
  @Internal
  public boolean isPast() {
    return facts() instanceof PastFacts;
  }

  /**
   * Runs {@code reader} at another time, as {@link Records#readAt} would. A future time is this
   * view's present.
   */
  public <T> T at(long time, Function<View, T> reader) {
    boolean future =
        origin instanceof Environment environment && environment.engine.clock.isFuture(time);
    return future ? lend(origin, facts().published(), reader) : origin.readAt(time, reader);
  }

  static Page checkKeys(Page page) {
    if (page.key() != null) {
      Keys.check(page.key());
    }
    if (page.afterKey() != null) {
      Keys.check(page.afterKey());
    }
    return page;
  }

  private static Map<String, List<Value>> byKey(List<Fact> facts) {
    Map<String, List<Value>> fields = new LinkedHashMap<>();
    for (Fact fact : facts) {
      fields.computeIfAbsent(fact.key(), key -> new ArrayList<>(1)).add(fact.value());
    }
    return fields;
  }

  private @Nullable Definition definitionOf(String key) {
    return facts().published().derived.definitions.find(key);
  }

  private DerivedReader derived() {
    if (derived == null || !derived.isCurrent()) {
      derived = new DerivedReader(facts());
    }
    return derived;
  }

  private Facts facts() {
    if (ended) {
      throw new IllegalStateException("a view lasts only for the call that it was lent to");
    }
    return facts;
  }
}
