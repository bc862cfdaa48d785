package dev.tendril.storage;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Consumer;

/**
 * A page of commits put together again from the store, for a watcher that is behind the {@link
 * Feed}. It reads the whole environment, and runs today's formulas over that history.
 */
final class Replay {
  private static final long PAGE_BYTES = 32L << 20;

  private final FactStore store;
  private final Definitions definitions;
  private final Changes.Filter filter;
  private final long since;
  private final long mostBytes;
  private final NavigableMap<Long, List<Change>> commits = new TreeMap<>();
  private long through;
  private long bytes;

  /** The first commit that does not fit the page, if there is one. */
  private long leftOut;

  Replay(PresentFacts present, long since, Changes.Filter filter, long mostBytes) {
    store = present.state.store;
    boolean derives = filter.wantsAnyOf(present.derived.definitions);
    if (derives && present.state.derived.roughBytes() > 3 * mostBytes) {
      throw refusal(
          since,
          "the heap has no room to work out the derived changes since then; watch stored keys only");
    }
    definitions = derives ? present.derived.definitions : new Definitions(Map.of());
    this.filter = filter;
    this.since = since;
    this.mostBytes = mostBytes;
    through = present.time;
  }

  Changes run() {
    Rollups rollups = new Rollups(definitions);
    List<Changes.Committed> page = new ArrayList<>();
    long done = since;
    try {
      rollups.load(taker -> store.scanLifetimes((fact, removed) -> file(fact, removed, taker)));
      long size = 0;
      for (Map.Entry<Long, List<Change>> each : commits.entrySet()) {
        Commit commit = new Commit(each.getKey(), each.getValue());
        size += filter.select(commit, rollups.apply(commit), page);
        done = commit.time();
        if (size * Feed.BYTES_PER_CHANGE > PAGE_BYTES) {
          return new Changes(page, done, true);
        }
      }
    } catch (IllegalArgumentException cycle) {
      if (done > since) {
        return new Changes(page, done, true);
      }
      throw refusal(
          since,
          "links formed a cycle then or at the next commit, which today's formulas forbid; give a later time, or watch stored keys only");
    }
    if (commits.isEmpty() && leftOut != 0) {
      throw refusal(
          since,
          "the commit at "
              + leftOut
              + " is too large to report; read the state at that time, and resume from it");
    }
    return new Changes(page, through, leftOut != 0);
  }

  private static DatabaseException refusal(long since, String cause) {
    return new DatabaseException(
        DatabaseException.Reason.LIMIT, "cannot resume from " + since + ": " + cause);
  }

  private void file(Fact fact, long removed, Consumer<Fact> heldAtTheStart) {
    boolean isInput = definitions.isInput(fact.key());
    if (isInput && fact.added() <= since && since < removed) {
      heldAtTheStart.accept(fact);
    }
    if (isInput || filter.wants(fact)) {
      add(fact.added(), new Change(null, fact));
      add(removed, new Change(fact, null));
    }
  }

  /** Rows come in no order of time, so the latest commits make room for earlier ones. */
  private void add(long time, Change change) {
    if (time <= since || time > through) {
      return;
    }
    commits.computeIfAbsent(time, unused -> new ArrayList<>(1)).add(change);
    bytes += Feed.bytesOf(change.fact());
    while (bytes > (commits.size() > 1 ? Math.min(PAGE_BYTES, mostBytes) : mostBytes)) {
      Map.Entry<Long, List<Change>> last = commits.pollLastEntry();
      bytes -= last.getValue().stream().map(Change::fact).mapToLong(Feed::bytesOf).sum();
      leftOut = last.getKey();
      through = leftOut - 1;
    }
  }
}
