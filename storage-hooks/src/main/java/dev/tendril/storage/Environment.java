package dev.tendril.storage;

import com.google.common.collect.Lists;
import com.google.common.collect.Sets;
import dev.tendril.graph.Direction;
import dev.tendril.graph.GraphBuilder;
import dev.tendril.graph.Internal;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import dev.tendril.storage.DatabaseException.Reason;
import java.time.Duration;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One separate set of records in a {@link Database}. Thread-safe. Reads never wait for a writer,
 * and writes made here, outside a transaction, never conflict.
 */
public final class Environment extends Records {
  private static final int MAX_ATTEMPTS = 100;
  private static final long FIRST_BACKOFF_NANOS = TimeUnit.MICROSECONDS.toNanos(100);
  private static final int MAX_BACKOFF_DOUBLINGS = 9;

  final Engine engine;
  final Watchers watchers = new Watchers(this);

  private final String name;
  private final FactStore store;

  /** Null while it is being rebuilt, and once the database is closed. */
  private volatile @Nullable LiveState state;

  Environment(String name, int number, Engine engine) {
    this.name = name;
    this.engine = engine;
    store = new FactStore(engine.store, number);
    rebuild();
  }

  /** The environment's name. */
  public String name() {
    return name;
  }

  @Override
  public Links links(long record, Direction direction, Page page) {
    return state().index.links(record, direction, View.checkKeys(page));
  }

  @Override
  public <T> T read(Function<View, T> reader) {
    try (PresentFacts present = present()) {
      return View.lend(this, present, reader);
    }
  }

  @Override
  public <T> T readAt(long time, Function<View, T> reader) {
    return readAt(this, time, reader);
  }

  <T> T readAt(Records origin, long time, Function<View, T> reader) {
    engine.pipeline.settle(time);
    try (PresentFacts present = present()) {
      if (time >= present.time) {
        return View.lend(origin, present, reader);
      }
      try (var unused = engine.horizon.hold(time)) {
        return View.lend(origin, new PastFacts(present, time), reader);
      }
    }
  }

  @Override
  public WriteResult write(List<Write> writes) {
    return write(writes, null);
  }

  /** In a cluster, a second write with the same id changes nothing, and gets the first's answer. */
  @Internal
  public WriteResult write(List<Write> writes, @Nullable RequestId id) {
    List<Write> batch = List.copyOf(writes);
    BitSet changed = new BitSet(batch.size());
    Submission request =
        new Submission(
            this,
            changed,
            latest -> {
              Write.refuseDerived(batch, latest);
              Overlay overlay = new Overlay(latest);
              changed.or(Write.stageAll(batch, overlay));
              return List.of(overlay.changes());
            });
    request.id = id;
    long time = engine.pipeline.commit(request);
    return new WriteResult(changed, batch.size(), time);
  }

  /**
   * In a cluster, the time of the commit with this id.
   *
   * @throws DatabaseException CONFLICT if it was not made, and then it never will be
   */
  @Internal
  public long timeOf(RequestId id) {
    Submission request =
        new Submission(
            this,
            latest -> {
              throw Submission.neverMade();
            });
    request.id = id;
    return engine.pipeline.commit(request);
  }

  /**
   * As {@link #set}, and as atomic, but it removes every value, an equal one too, and gives each
   * removal and the addition a time of its own. This is the history that Concourse leaves.
   */
  @Internal
  public void setInSteps(long record, String key, Value value) {
    Keys.check(key);
    engine.pipeline.commit(
        new Submission(
            this,
            latest -> {
              Overlay removals = new Overlay(latest);
              latest.facts(record, key).forEach(removals::remove);
              List<List<Change>> steps = new ArrayList<>(Lists.partition(removals.changes(), 1));
              Fact equal = latest.fact(record, key, value);
              Map<String, Value> properties = equal == null ? Map.of() : equal.properties();
              steps.add(
                  List.of(
                      new Change(null, new Fact(record, key, value, properties, Fact.STAGED, 0))));
              return steps;
            }));
  }

  /**
   * From now on refuses any commit that would close a cycle of links under the key. Returns false
   * if that was already so.
   *
   * @throws IllegalArgumentException naming a cycle, if there is one now
   */
  public boolean declareAcyclic(String key) {
    return engine.amend(Amendment.Kind.DECLARE_ACYCLIC, name, Keys.check(key), "");
  }

  /** Allows cycles under the key again. Returns false if they were allowed. */
  public boolean dropAcyclic(String key) {
    return engine.amend(Amendment.Kind.DROP_ACYCLIC, name, Keys.check(key), "");
  }

  /** The keys that are declared acyclic, in order. */
  public List<String> acyclicKeys() {
    return state().acyclic.keys();
  }

  /**
   * Makes {@code key} a derived key, or gives it a new formula. A formula that uses its own key
   * across links declares those acyclic. Writes wait while the values are computed, and open
   * transactions conflict. Returns false if the key had this formula.
   *
   * @throws IllegalArgumentException if the formula is wrong or circular, or the key holds data
   */
  public boolean define(String key, String formula) {
    FormulaParser.checkLength(formula);
    return engine.amend(Amendment.Kind.DEFINE, name, Keys.check(key), formula);
  }

  /** Drops a derived key, unless another uses it. Returns false if there is none of that name. */
  public boolean undefine(String key) {
    return engine.amend(Amendment.Kind.UNDEFINE, name, Keys.check(key), "");
  }

  /** The keys that have ever held a value, and the derived ones, in order. It reads no records. */
  public List<String> knownKeys() {
    return Sets.union(state().keys.all(), definitions().keySet()).stream()
        .sorted(Links.KEY_ORDER)
        .toList();
  }

  /** The derived keys in order, each with its formula. */
  public Map<String, String> definitions() {
    return state().derived.values().definitions.texts;
  }

  /**
   * The next commits after {@code since} that the filter wants anything of, waiting up to {@code
   * wait} for one. Going on from each page's {@link Changes#through} leaves no gap and repeats
   * nothing. Recent commits come from memory; a page of older ones reads the whole environment.
   */
  public Changes changes(long since, Changes.Filter filter, Duration wait) {
    return watchers.poll(since, filter, wait);
  }

  /** Starts adding values and links in bulk. Finish or close it. */
  public Loader loader() {
    return new Loader(this);
  }

  /** Starts a transaction. Commit or close it. */
  public Transaction begin() {
    return engine.transactions.begin(this);
  }

  /**
   * Runs {@code work} in a transaction and commits it. After a conflict it runs again, up to 100
   * times, so it should have no other effects.
   */
  @Override
  public <T> T transact(Function<Transaction, T> work) {
    for (int attempt = 1; ; attempt++) {
      try (Transaction transaction = begin()) {
        T result = work.apply(transaction);
        transaction.commit();
        return result;
      } catch (DatabaseException e) {
        if (e.reason() != Reason.CONFLICT || attempt == MAX_ATTEMPTS) {
          throw e;
        }
        long ceiling = FIRST_BACKOFF_NANOS << Math.min(attempt, MAX_BACKOFF_DOUBLINGS);
        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(ceiling));
      }
    }
  }

  /** Counts what the environment holds. Visits every record and every value that is not a link. */
  public Statistics statistics() {
    try (PresentFacts present = present()) {
      return new Statistics(present, engine);
    }
  }

  LiveState state() {
    LiveState live = state;
    if (live != null) {
      return live;
    }
    if (engine.pipeline.isClosed()) {
      throw DatabaseException.closed();
    }
    throw new DatabaseException(
        Reason.UNAVAILABLE,
        "the environment '" + name + "' is not served until its index is rebuilt; see the log");
  }

  @Nullable LiveState stateIfServing() {
    return state;
  }

  /** Serves nothing until the state has been read anew from the store. No commit may run. */
  void rebuild() {
    stopServing();
    state = build(engine.catalog.lastCommitTime(), null);
  }

  /** For a commit that only added facts, which readers of the old state can do without. */
  void rebuildWhileServing(long time, Consumer<GraphBuilder> newLinks) {
    LiveState old = state();
    state = build(time, new LiveState.Growth(old, newLinks));
    old.yieldToSuccessor();
  }

  /** Opens the latest published state. */
  PresentFacts present() {
    while (true) {
      LiveState live = state();
      PresentFacts present = new PresentFacts(live);
      if (state == live
          && present.index == live.index
          && present.derived == live.derived.values()) {
        return present;
      }
      present.close();
    }
  }

  void stopServing() {
    LiveState old = state;
    if (old != null) {
      old.recent.retire();
    }
    state = null;
  }

  private LiveState build(long time, LiveState.@Nullable Growth growth) {
    try {
      return new LiveState(name, store, engine, time, growth);
    } catch (OutOfMemoryError e) {
      long needed = (store.heapToBuildIndex() >> 20) + 1;
      throw new DatabaseException(
          Reason.LIMIT,
          "the index of '%s' does not fit the heap of %,d MiB; by itself it needs about %,d MiB (-Xmx%dm)"
              .formatted(name, Runtime.getRuntime().maxMemory() >> 20, needed, needed),
          e);
    }
  }
}
