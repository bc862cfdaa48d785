package dev.tendril.graph;

import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.time.Duration;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Each record's max_cut and {@link Segment} under one acyclic key, whose links point from child to
 * parent. Thread-safe: one writer calls {@link #update} at each commit, and readers ask an {@link
 * Ancestry}.
 *
 * <ol>
 *   <li>A location that is held is right, and those of all its ancestors are held too.
 *   <li>A commit drops the locations that it makes wrong: those of the sources of its links, and of
 *       their descendants. It makes new ones only where all the parents have theirs.
 *   <li>A reader works out any that are missing, and hands them back if they still hold.
 * </ol>
 *
 * A location is dropped at most once for each time that it is made. So a chain costs O(1) a link
 * from either end, where keeping every max_cut current would be quadratic from the young end.
 */
@Internal
public final class Lineage {
  private static final int BYTES_PER_LOCATION = 256;

  /** With more parents than this, placing a record at each of its new links would be quadratic. */
  private static final int CHEAP_PARENTS = 64;

  private static final int TRIES = 4;

  private final Page underKey;
  private final RecentSources recent;
  private final Map<Long, Location> held = new ConcurrentHashMap<>();
  private final ReentrantLock changing = new ReentrantLock();

  /** Odd while locations are dropped or handed back. A reader that sees it move starts over. */
  private volatile long upheavals;

  private volatile long lastChange;

  /**
   * Locates every record of the snapshot.
   *
   * @throws IllegalArgumentException naming a cycle, if there is one
   */
  public Lineage(String key, GraphSnapshot snapshot) {
    underKey = Page.ALL.withKey(key);
    lastChange = snapshot.time();
    recent = new RecentSources(lastChange);
    LongArrayList children = new LongArrayList();
    snapshot.forEachLink(key, (child, parent) -> children.add(child));
    locate(
        snapshot,
        lastChange,
        new Budget(Duration.ofDays(1), Long.MAX_VALUE),
        children.toLongArray());
  }

  /**
   * Takes in a commit's added and removed links under the key, before {@code after} is published.
   */
  public void update(LinkSource after, long time, long[] sources, long[] targets) {
    changing.lock();
    try {
      lastChange = time;
      recent.add(time, sources);
      dropWithDescendants(after, sources);
      for (long target : targets) {
        if (after.links(target, Direction.OUT, underKey.withLimit(1)).isEmpty()) {
          placeRoot(after, target, time);
        }
      }
      for (long source : sources) {
        placeIfCheap(after, source, time);
      }
    } finally {
      changing.unlock();
    }
  }

  /** The locations of the records in {@code graph}, which is the state at {@code time}. */
  Location[] locate(LinkSource graph, long time, Budget budget, long... records) {
    // What is made for the latest state is kept, so it is no more the query's than the index is.
    long bytesEach = time >= lastChange ? 0 : BYTES_PER_LOCATION;
    for (int tries = 0; tries < TRIES; tries++) {
      Location[] found =
          tryToLocate(charged(graph, underKey, budget, bytesEach), graph, time, records);
      if (found != null) {
        return found;
      }
    }
    return locateAlone(graph, underKey, budget, records);
  }

  /** Null if what was held changed meanwhile. */
  private Location @Nullable [] tryToLocate(
      LongFunction<Links> parentsOf, LinkSource graph, long time, long[] records) {
    long before = upheavalsAtRest();
    Long2ObjectMap<Location> made = new Long2ObjectOpenHashMap<>(0);
    LongFunction<@Nullable Location> known =
        record -> {
          Location location = held.get(record);
          return location != null && location.since <= time && upheavals == before
              ? location
              : made.get(record);
        };
    Location[] found = place(parentsOf, underKey, time, records, known, made);
    boolean holds =
        found != null
            && (made.isEmpty() ? upheavals == before : handBack(made, graph, time, before));
    return holds ? found : null;
  }

  private long upheavalsAtRest() {
    long count = upheavals;
    if (count % 2 == 0) {
      return count;
    }
    changing.lock();
    try {
      return upheavals;
    } finally {
      changing.unlock();
    }
  }

  private static LongFunction<Links> charged(
      LinkSource graph, Page underKey, Budget budget, long bytesEach) {
    return record -> {
      Links parents = graph.links(record, Direction.OUT, underKey);
      budget.step(1L + parents.count());
      budget.reserve(bytesEach);
      return parents;
    };
  }

  /** As {@link #locate}, with nothing held. It costs all the records' ancestors. */
  static Location[] locateAlone(LinkSource graph, Page underKey, Budget budget, long... records) {
    Long2ObjectMap<Location> made = new Long2ObjectOpenHashMap<>();
    return Objects.requireNonNull(
        place(
            charged(graph, underKey, budget, BYTES_PER_LOCATION),
            underKey,
            0,
            records,
            made::get,
            made));
  }

  /** Null if a location that was {@code known} has stopped being so. */
  private static Location @Nullable [] place(
      LongFunction<Links> parentsOf,
      Page underKey,
      long time,
      long[] records,
      LongFunction<@Nullable Location> known,
      Long2ObjectMap<Location> made) {
    Object owner = new Object();
    boolean[] lost = {false};
    DepthFirst ancestorsFirst =
        new DepthFirst(
            parentsOf,
            record -> lost[0] || known.apply(record) != null,
            (record, parents) -> {
              Location location = placeAfter(record, parents, known, time, owner, false);
              lost[0] |= location == null;
              made.put(record, location);
            });
    Location[] found = new Location[records.length];
    for (int i = 0; i < records.length; i++) {
      long[] cycle = ancestorsFirst.run(records[i]);
      if (cycle != null) {
        throw new IllegalArgumentException(
            "'" + underKey.key() + "' is not acyclic: " + Cycles.describe(cycle));
      }
      Location location = known.apply(records[i]);
      if (location == null || lost[0]) {
        return null;
      }
      found[i] = location;
    }
    return found;
  }

  /** Null if some parent has no location. */
  private static @Nullable Location placeAfter(
      long record,
      Links parents,
      LongFunction<@Nullable Location> known,
      long time,
      Object owner,
      boolean ownsAll) {
    Location[] priors = new Location[parents.count()];
    for (int i = 0; i < priors.length; i++) {
      Location prior = known.apply(parents.record(i));
      if (prior == null) {
        return null;
      }
      priors[i] = prior;
    }
    if (priors.length == 1) {
      Segment segment = priors[0].segment;
      if ((ownsAll || segment.owner == owner) && segment.tryAppend(priors[0].index, record)) {
        return new Location(segment, priors[0].index + 1, time);
      }
    }
    return new Location(new Segment(record, priors, owner), 0, time);
  }

  /** Returns false if what was held has changed while these were made. */
  private boolean handBack(
      Long2ObjectMap<Location> made, LinkSource graph, long time, long before) {
    made.keySet()
        .removeIf((long record) -> made.get(record).maxCut() == 0 && hasNoChildren(graph, record));
    if (made.isEmpty() || !changing.tryLock()) {
      return upheavals == before;
    }
    try {
      boolean undisturbed = upheavals == before;
      // A held location is never replaced, since those of its descendants point at it.
      if (undisturbed
          && recent.noneSince(time, made::containsKey)
          && made.keySet().longStream().noneMatch(held::containsKey)) {
        upheave(() -> held.putAll(made));
      }
      return undisturbed;
    } finally {
      changing.unlock();
    }
  }

  private void dropWithDescendants(LinkSource after, long[] sources) {
    LongArrayList pending = LongArrayList.toList(Arrays.stream(sources).filter(held::containsKey));
    if (pending.isEmpty()) {
      return;
    }
    upheave(
        () -> {
          while (!pending.isEmpty()) {
            long record = pending.popLong();
            if (held.remove(record) != null) {
              after
                  .links(record, Direction.IN, underKey)
                  .forEachLink((key, child) -> pending.add(child));
            }
          }
        });
  }

  @SuppressWarnings("NonAtomicVolatileUpdate") // Under the lock.
  private void upheave(Runnable change) {
    upheavals++;
    try {
      change.run();
    } catch (RuntimeException | Error e) {
      // Half of a change breaks the invariants, and holding nothing never does.
      held.clear();
      throw e;
    } finally {
      upheavals++;
    }
  }

  private void placeRoot(LinkSource after, long root, long time) {
    if (hasNoChildren(after, root)) {
      dropWithDescendants(after, new long[] {root});
    } else if (!held.containsKey(root)) {
      held.put(root, new Location(new Segment(root, new Location[0], this), 0, time));
    }
  }

  private void placeIfCheap(LinkSource after, long record, long time) {
    if (held.containsKey(record)) {
      return;
    }
    Links parents = after.links(record, Direction.OUT, underKey.withLimit(CHEAP_PARENTS + 1));
    if (!parents.isEmpty() && parents.count() <= CHEAP_PARENTS) {
      Location location = placeAfter(record, parents, held::get, time, this, true);
      if (location != null) {
        held.put(record, location);
      }
    }
  }

  private boolean hasNoChildren(LinkSource graph, long record) {
    return graph.links(record, Direction.IN, underKey.withLimit(1)).isEmpty();
  }
}
