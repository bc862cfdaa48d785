package dev.tendril.storage;

import dev.tendril.graph.GraphBuilder;
import dev.tendril.graph.GraphIndex;
import dev.tendril.graph.GraphSnapshot;
import dev.tendril.graph.GraphWriter;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** All that an environment holds in memory. It derives from the store, and is replaced whole. */
final class LiveState {
  private static final Logger LOG = LoggerFactory.getLogger(LiveState.class);
  private static final int PROGRESS_STEP = 1_000_000;

  final FactStore store;
  final Horizon horizon;
  final RecentCommits recent;
  final RecordCache cache;
  final KeyCatalog keys;
  final AcyclicKeys acyclic;
  final DerivedKeys derived;
  final Feed feed;
  final long buildNanos;

  private final List<Hook> hooks;

  /** The indexes before a bulk commit or a repack, while readers may still be on them. */
  private final Queue<GraphIndex> retired;

  private final AtomicLong linkChanges = new AtomicLong();

  volatile GraphIndex index;

  /** The state before a commit that only added facts, and the links that it added. */
  record Growth(LiveState predecessor, Consumer<GraphBuilder> newLinks) {}

  /** Builds the state from the store, whose last commit is at {@code time}. None may run. */
  LiveState(String name, FactStore store, Engine engine, long time, @Nullable Growth growth) {
    LiveState predecessor = growth == null ? null : growth.predecessor();
    long start = System.nanoTime();
    this.store = store;
    horizon = engine.horizon;
    retired = predecessor == null ? new ConcurrentLinkedQueue<>() : predecessor.retired;
    recent = predecessor == null ? new RecentCommits() : predecessor.recent;
    index = growth == null ? buildIndex(name, store, time) : grownIndex(growth, time);
    cache = new RecordCache(engine.records, recent);
    keys = new KeyCatalog(engine.catalog, store.environment);
    try (GraphSnapshot graph = index.snapshot()) {
      acyclic = new AcyclicKeys(engine, store.environment, graph);
    }
    derived = new DerivedKeys(engine, store);
    feed = new Feed(derived, time);
    hooks =
        engine
            .options
            .hooks()
            .apply(List.of(Hook.GRAPH_INDEX, cache, keys, acyclic, derived, feed));
    if (predecessor != null) {
      retired.add(predecessor.index);
    }
    buildNanos = System.nanoTime() - start;
    engine.activity.rebuilds.increment();
  }

  /**
   * Runs the hooks over durable commits, then makes all their effects visible at once. If this
   * throws, nothing was published and the state must be dropped, so the writer is not rolled back.
   */
  void publish(List<Commit> commits) {
    GraphWriter graph = index.writer();
    for (Commit commit : commits) {
      linkChanges.addAndGet(commit.changes().stream().filter(Change::changesGraph).count());
      for (Hook hook : hooks) {
        hook.apply(commit, graph);
      }
    }
    graph.commit(commits.get(commits.size() - 1).time());
    forgetSeenCommits();
  }

  void forgetSeenCommits() {
    long oldest = oldestTime();
    // A state that has yielded knows nothing of its successor's readers.
    if (oldest != Long.MAX_VALUE) {
      recent.forgetThrough(oldest);
      derived.values().forgetThrough(oldest);
    }
  }

  /** Once a successor is in place: moves on the index's time, so that its last reader shows. */
  void yieldToSuccessor() {
    index.writer().commit(Long.MAX_VALUE);
  }

  /** Swaps in an equal index. No commit may run. */
  void replaceIndex(GraphIndex equal) {
    GraphIndex old = index;
    retired.add(old);
    index = equal;
    linkChanges.set(0);
    old.writer().commit(Long.MAX_VALUE);
  }

  /** The links added and removed since the index was built. */
  long linkChanges() {
    return linkChanges.get();
  }

  /** No reader is on an earlier state than this. The last long says that this state has yielded. */
  long oldestTime() {
    GraphIndex current;
    long oldest;
    do {
      current = index;
      oldest = current.oldestTime();
    } while (current != index);
    retired.removeIf(old -> old.oldestTime() == Long.MAX_VALUE);
    return retired.stream().mapToLong(GraphIndex::oldestTime).reduce(oldest, Math::min);
  }

  /** The time of the first commit that some reader does not see, or else the last long. */
  long firstUnseenCommit() {
    long first = recent.firstAfter(oldestTime());
    return first <= index.time() ? first : Long.MAX_VALUE;
  }

  /** From memory, which takes half the time of reading the links back. */
  private static GraphIndex grownIndex(Growth growth, long time) {
    GraphBuilder builder;
    try (GraphSnapshot before = growth.predecessor().index.snapshot()) {
      builder = Repack.linksOf(before);
    }
    growth.newLinks().accept(builder);
    return builder.build(time);
  }

  private static GraphIndex buildIndex(String name, FactStore store, long time) {
    long start = System.nanoTime();
    GraphBuilder builder = new GraphBuilder();
    store.loadLinks(
        builder,
        links -> {
          if (links % PROGRESS_STEP == 0) {
            LOG.info("Rebuilding the index of '{}': {} links read", name, links);
          }
        });
    GraphIndex index = builder.build(time);
    try (var graph = index.snapshot()) {
      LOG.info(
          "Rebuilt the index of '{}': {} links among {} records in {} ms",
          name,
          graph.linkCount(),
          graph.recordCount(),
          TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start));
    }
    return index;
  }
}
