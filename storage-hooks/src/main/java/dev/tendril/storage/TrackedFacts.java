package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import dev.tendril.storage.DatabaseException.Reason;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The committed state under a transaction, with a note of all that the transaction has read. Every
 * write reads its field first, so writes are noted too. Not thread-safe.
 */
final class TrackedFacts implements Facts, AutoCloseable {
  private final Set<Read> reads = new HashSet<>();
  private PresentFacts present;

  /** A record's values (no direction) or its links one way, under one key or (null) under all. */
  private record Read(long record, @Nullable Direction direction, @Nullable String key) {}

  TrackedFacts(LiveState state) {
    present = new PresentFacts(state);
  }

  /** Moves to the latest published state, unless a commit on the way changed something read. */
  void advance(LiveState state) {
    PresentFacts previous = present;
    present = new PresentFacts(state);
    try (previous) {
      checkUnchanged(previous, state, present.time);
    }
  }

  /** Checks against every commit decided so far, published or not. For the pipeline's thread. */
  void checkCommittable(LiveState state) {
    checkUnchanged(present, state, Long.MAX_VALUE);
  }

  @Override
  public @Nullable Fact fact(long record, String key, Value value) {
    note(new Read(record, null, key));
    return present.fact(record, key, value);
  }

  @Override
  public List<Fact> facts(long record, @Nullable String key) {
    note(new Read(record, null, key));
    return present.facts(record, key);
  }

  @Override
  public Links links(long record, Direction direction, Page page) {
    note(new Read(record, direction, page.key()));
    return present.links(record, direction, page);
  }

  @Override
  public void close() {
    present.close();
  }

  private void checkUnchanged(PresentFacts seen, LiveState state, long through) {
    if (seen.state != state) {
      throw conflict("the index was rebuilt");
    }
    for (Commit commit : state.recent.between(seen.time, through)) {
      for (Change change : commit.changes()) {
        if (dependsOn(change)) {
          Fact fact = change.fact();
          throw conflict("another commit changed '" + fact.key() + "' of record " + fact.record());
        }
      }
    }
  }

  private boolean dependsOn(Change change) {
    Fact fact = change.fact();
    return wasRead(fact.record(), null, fact.key())
        || (change.changesGraph()
            && (wasRead(fact.record(), Direction.OUT, fact.key())
                || wasRead(fact.value().asLong(), Direction.IN, fact.key())));
  }

  private boolean wasRead(long record, @Nullable Direction direction, String key) {
    return reads.contains(new Read(record, direction, key))
        || reads.contains(new Read(record, direction, null));
  }

  private void note(Read read) {
    if (reads.size() >= Limits.TRANSACTION_READS) {
      throw new DatabaseException(
          Reason.LIMIT,
          "a transaction may read at most %,d fields; split it up"
              .formatted(Limits.TRANSACTION_READS));
    }
    reads.add(read);
  }

  private static DatabaseException conflict(String cause) {
    return new DatabaseException(
        Reason.CONFLICT, "the transaction conflicts, because " + cause + "; run it again");
  }
}
