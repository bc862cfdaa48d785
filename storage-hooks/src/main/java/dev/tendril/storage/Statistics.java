package dev.tendril.storage;

import dev.tendril.graph.GraphSnapshot;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;

/** Counts for one environment at one moment. */
public final class Statistics {
  private final long records;
  private final long links;
  private final long indexBytes;
  private final long undoEntries;
  private final long openTransactions;
  private final long storeReads;
  private final long commits;
  private final long syncs;

  Statistics(PresentFacts present, Engine engine) {
    storeReads = engine.store.reads();
    commits = engine.pipeline.commits();
    syncs = engine.pipeline.syncs();
    openTransactions = engine.transactions.count();
    undoEntries = present.index.undoCount();
    indexBytes = present.index.sizeInBytes();
    links = present.graph.linkCount();
    records = present.graph.recordCount() + countUnlinked(present);
  }

  /** Records that hold a value or that a link points at. */
  public long records() {
    return records;
  }

  /** Present links. */
  public long links() {
    return links;
  }

  /** An estimate of the heap that the graph index takes. */
  public long indexBytes() {
    return indexBytes;
  }

  /** Changes that the index keeps invertible for open readers and transactions. */
  public long undoEntries() {
    return undoEntries;
  }

  /** Transactions open now, in all environments. */
  public long openTransactions() {
    return openTransactions;
  }

  /** Seeks made and rows read in the store since opening, in all environments. */
  public long storeReads() {
    return storeReads;
  }

  /** Commits since opening, in all environments. */
  public long commits() {
    return commits;
  }

  /** The disk syncs that those commits shared. */
  public long syncs() {
    return syncs;
  }

  private static long countUnlinked(PresentFacts present) {
    LongSet holders = new LongOpenHashSet();
    present.state.store.scanAll(
        Family.VALUES,
        row -> {
          if (RowFormat.added(row.payload()) <= present.time) {
            addIfUnlinked(holders, RowFormat.lastRecord(row.key()), present.graph);
          }
          return true;
        });
    for (Commit later : present.state.recent.between(present.time, Long.MAX_VALUE)) {
      for (Change change : later.changes()) {
        if (change.before() != null && change.before().added() <= present.time) {
          addIfUnlinked(holders, change.before().record(), present.graph);
        }
      }
    }
    return holders.size();
  }

  private static void addIfUnlinked(LongSet records, long record, GraphSnapshot graph) {
    if (graph.handle(record) == GraphSnapshot.NO_HANDLE) {
      records.add(record);
    }
  }
}
