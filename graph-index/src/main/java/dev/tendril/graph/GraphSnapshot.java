package dev.tendril.graph;

import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * The index as one commit left it, however long it is read and whatever is written meanwhile. Any
 * number of threads may read it; close it when they are done.
 *
 * <p>A <em>handle</em> names a record without the hash lookup. It works in any snapshot of the same
 * index until the record loses its last link and its slot is freed. After that it is refused, never
 * taken for another record.
 */
public final class GraphSnapshot implements LinkSource, AutoCloseable {
  /** The handle of a record that has no links. */
  public static final long NO_HANDLE = -1;

  final GraphIndex index;
  private final Version version;
  private final AtomicBoolean closed = new AtomicBoolean();

  GraphSnapshot(GraphIndex index, Version version) {
    this.index = index;
    this.version = version;
  }

  /** The time given to the latest {@link GraphWriter#commit(long)} that this snapshot sees. */
  public long time() {
    return version.time;
  }

  /** The number of links. */
  public long linkCount() {
    return version.links;
  }

  /** The number of records at either end of a link. */
  public int recordCount() {
    return version.records;
  }

  @Override
  public Links links(long record, Direction direction, Page page) {
    return index.reader.links(record, direction, page, sequence());
  }

  /** Whether the link exists. */
  public boolean hasLink(String key, long source, long target) {
    return index.reader.hasLink(key, source, target, sequence());
  }

  /** The number of the record's links in one direction. */
  public int degree(long record, Direction direction) {
    return index.reader.degree(record, direction, sequence());
  }

  /** The number of the record's links in one direction under {@code key}. */
  public int degree(long record, Direction direction, String key) {
    return index.reader.degree(record, direction, key, sequence());
  }

  /** Gives every record at either end of a link to {@code action}, in no particular order. */
  public void forEachRecord(LongConsumer action) {
    int limit = index.slots.limit();
    for (int slot = 0; slot < limit; slot++) {
      if (index.slots.hasLinks(slot, sequence())) {
        action.accept(index.slots.id(slot));
      }
    }
  }

  /**
   * Gives every link under {@code key} to {@code visitor}, in no particular order, by looking at
   * every record. Returns false if the visitor stopped it.
   */
  public boolean forEachLink(String key, LinkVisitor visitor) {
    int keyId = index.keys.find(key);
    int limit = keyId == KeyTable.UNKNOWN ? 0 : index.slots.limit();
    LinkCursor cursor = cursor();
    for (int slot = 0; slot < limit; slot++) {
      for (cursor.start(index.slots.list(slot, Direction.OUT, sequence()), keyId);
          cursor.next(); ) {
        if (!visitor.visit(index.slots.id(slot), cursor.record())) {
          return false;
        }
      }
    }
    return true;
  }

  /** Counts for planning a query. They follow the latest write, not this snapshot. */
  @Internal
  public Cardinality cardinality(String key) {
    return index.keys.cardinality(key);
  }

  /** The record's handle, or {@link #NO_HANDLE} if it has no links in this snapshot. */
  public long handle(long record) {
    int slot = index.slots.find(record);
    boolean linked = slot != SlotTable.ABSENT && index.slots.hasLinks(slot, sequence());
    return linked ? handleOf(slot) : NO_HANDLE;
  }

  /** A cursor over this snapshot, to be pointed at one record after another. */
  public LinkCursor cursor() {
    return new LinkCursor(this, index);
  }

  @Override
  public void close() {
    if (closed.compareAndSet(false, true)) {
      index.versions.unpin(version);
    }
  }

  long sequence() {
    if (closed.get()) {
      throw new IllegalStateException("this snapshot is closed");
    }
    return version.sequence;
  }

  long handleOf(int slot) {
    return (long) index.slots.generation(slot) << Integer.SIZE | slot;
  }

  @Nullable Object listOfHandle(long handle, Direction direction) {
    if (handle == NO_HANDLE) {
      return null;
    }
    int slot = (int) handle;
    if (slot < 0 || slot >= index.slots.limit() || handleOf(slot) != handle) {
      throw new IllegalArgumentException("stale handle: its record's slot has been freed");
    }
    return index.slots.list(slot, direction, sequence());
  }
}
