package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import dev.tendril.storage.DatabaseException.Reason;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The committed state under a transaction, with a note of all that the transaction has read. Every
 * write reads its field first, so writes are noted too. Not thread-safe.
 */
final class TrackedFacts implements Facts, AutoCloseable {
  private final Activity activity;
  private ReadSet reads = new ReadSet();
  private PresentFacts present;

  TrackedFacts(Environment environment) {
    activity = environment.engine.activity;
    present = environment.present();
  }

  /** Moves to the latest published state, unless a commit on the way changed something read. */
  void advance(Environment environment) {
    PresentFacts previous = present;
    present = environment.present();
    try (previous) {
      checkUnchanged(previous, present.state, present.time);
    }
  }

  /** Checks against every commit decided so far, published or not. For the pipeline's thread. */
  void checkCommittable(LiveState state) {
    checkUnchanged(present, state, Long.MAX_VALUE);
  }

  @Override
  public boolean hasLink(long source, String key, long target) {
    reads.add(source, null, key);
    return present.hasLink(source, key, target);
  }

  @Override
  public @Nullable Fact fact(long record, String key, Value value) {
    reads.add(record, null, key);
    return present.fact(record, key, value);
  }

  @Override
  public List<Fact> facts(long record, @Nullable String key) {
    reads.add(record, null, key);
    return present.facts(record, key);
  }

  @Override
  public Links links(long record, Direction direction, Page page) {
    reads.add(record, direction, page.key());
    return present.links(record, direction, page);
  }

  @Override
  public boolean scan(String key, ValueRange range, ValueVisitor visitor) {
    reads.addRange(key, range);
    return present.scan(key, range, visitor);
  }

  @Override
  public List<Event> history(long record, @Nullable String key) {
    reads.add(record, null, key);
    return present.history(record, key);
  }

  @Override
  public LongSet inventory() {
    LongSet records = present.inventory();
    reads.addInventory(records);
    return records;
  }

  @Override
  public Set<String> keys() {
    Set<String> keys = present.keys();
    reads.addKeys(keys);
    return keys;
  }

  @Override
  public PresentFacts published() {
    return present;
  }

  @Override
  public void noteDerivedRead(long record, String key) {
    reads.addDerived(record, key);
  }

  boolean hasReadDerived() {
    return reads.hasDerived();
  }

  /** Runs {@code action} and forgets what it reads. */
  <T> T unnoted(Supplier<T> action) {
    ReadSet kept = reads;
    reads = new ReadSet();
    try {
      return action.get();
    } finally {
      reads = kept;
    }
  }

  @Override
  public void close() {
    present.close();
  }

  private void checkUnchanged(PresentFacts seen, LiveState state, long through) {
    if (seen.state != state) {
      throw conflict("a bulk load or a repair rebuilt the index");
    }
    if (seen.derived != state.derived.values()) {
      throw conflict("the derived keys were redefined");
    }
    if (reads.hasDerived()) {
      seen.derived
          .between(seen.time, through)
          .filter(reads::isHitBy)
          .forEach(
              moved -> {
                throw changed(moved.key(), moved.record());
              });
    }
    for (Commit commit : state.recent.between(seen.time, through)) {
      for (Change change : commit.changes()) {
        if (reads.isHitBy(change)) {
          throw changed(change.fact().key(), change.fact().record());
        }
      }
    }
  }

  private DatabaseException changed(String key, long record) {
    return conflict("another commit changed '" + key + "' of record " + record);
  }

  private DatabaseException conflict(String cause) {
    activity.conflicts.increment();
    return new DatabaseException(
        Reason.CONFLICT, "the transaction conflicts, because " + cause + "; run it again");
  }
}
