package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.graph.GraphIndex;
import dev.tendril.graph.GraphSnapshot;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * An environment as of the last commit published when this was opened. Links come from the index,
 * values from the record cache or the store.
 *
 * <p>The store runs ahead of what is published. A read from it drops what was added too late, and
 * takes back from {@link RecentCommits} what was removed too late.
 */
final class PresentFacts implements Facts, AutoCloseable {
  final LiveState state;
  final DerivedValues derived;
  final GraphIndex index;
  final GraphSnapshot graph;
  final long time;

  private boolean closed;

  PresentFacts(LiveState state) {
    this.state = state;
    derived = state.derived.values();
    index = state.index;
    graph = index.snapshot();
    time = graph.time();
  }

  @Override
  public Links links(long record, Direction direction, Page page) {
    return graph.links(record, direction, page);
  }

  @Override
  public boolean hasLink(long source, String key, long target) {
    return graph.hasLink(key, source, target);
  }

  @Override
  public @Nullable Fact fact(long record, String key, Value value) {
    if (value.isLink() && !graph.hasLink(key, record, value.asLong())) {
      return null;
    }
    RecordCache.Entry cached = state.cache.get(record, time);
    List<Fact> facts;
    if (cached != null && cached.isWhole()) {
      facts = cached.facts().stream().filter(fact -> fact.is(key, value)).toList();
    } else {
      Fact latest = state.store.latest(record, key, value);
      facts = rewind(latest == null ? List.of() : List.of(latest), record, f -> f.is(key, value));
    }
    if (facts == null) {
      return past().fact(record, key, value);
    }
    return facts.isEmpty() ? null : facts.get(0);
  }

  @Override
  public List<Fact> facts(long record, @Nullable String key) {
    Predicate<Fact> wanted = fact -> key == null || fact.key().equals(key);
    RecordCache.Entry cached = state.cache.get(record, time);
    if (cached == null) {
      cached = load(record);
    }
    if (cached != null && cached.isWhole()) {
      return key == null ? cached.facts() : cached.facts().stream().filter(wanted).toList();
    }
    List<Fact> latest = new ArrayList<>();
    state.store.scanLatest(record, key, latest::add);
    List<Fact> facts = rewind(latest, record, wanted);
    return facts == null ? past().facts(record, key) : facts;
  }

  @Override
  public boolean scan(String key, ValueRange range, ValueVisitor visitor) {
    return new KeyScan(this, time, key, range, visitor).run(this);
  }

  @Override
  public List<Event> history(long record, @Nullable String key) {
    return past().history(record, key);
  }

  @Override
  public LongSet inventory() {
    return past().inventory();
  }

  @Override
  public Set<String> keys() {
    return state.keys.all();
  }

  @Override
  public PresentFacts published() {
    return this;
  }

  @Override
  public void close() {
    closed = true;
    graph.close();
  }

  private PastFacts past() {
    return new PastFacts(this, time);
  }

  private RecordCache.@Nullable Entry load(long record) {
    List<Fact> latest = new ArrayList<>();
    long[] bytes = {0};
    state.store.scanLatest(
        record,
        null,
        fact -> {
          latest.add(fact);
          bytes[0] += fact.roughBytes();
          return bytes[0] <= RecordCache.MAX_RECORD_BYTES;
        });
    RecordCache.Entry entry = RecordCache.Entry.TOO_LARGE;
    if (bytes[0] <= RecordCache.MAX_RECORD_BYTES) {
      List<Fact> facts = rewind(latest, record, fact -> true);
      if (facts == null) {
        return null;
      }
      entry = RecordCache.Entry.of(facts, time);
    }
    state.cache.offer(record, entry, time);
    return entry;
  }

  /** Turns facts just read from the store into those of this time. Null if that is too far back. */
  private @Nullable List<Fact> rewind(List<Fact> latest, long record, Predicate<Fact> wanted) {
    List<Change> later = state.recent.changesTo(record, time);
    if (closed) {
      throw new IllegalStateException("this state is closed, so later commits may be forgotten");
    }
    if (later == null) {
      return null;
    }
    Set<Fact> facts = new TreeSet<>(Fact.READING_ORDER);
    facts.addAll(latest);
    for (Change change : later) {
      if (change.before() != null && wanted.test(change.before())) {
        facts.add(change.before());
      }
    }
    facts.removeIf(fact -> fact.added() > time);
    return List.copyOf(facts);
  }
}
