package dev.tendril.graph;

import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Steps through a record's links without allocating. Links come grouped by key, in no promised
 * order within one. A cursor is reusable, belongs to one thread, and lasts as long as its snapshot.
 *
 * <pre>{@code
 * for (cursor.open(record, Direction.IN); cursor.next(); ) {
 *   use(cursor.key(), cursor.record());
 * }
 * }</pre>
 */
public final class LinkCursor {
  private static final int ANY_KEY = -2;

  private final GraphSnapshot snapshot;
  private final GraphIndex index;

  private @Nullable Object list;
  private int[] local = LocalList.EMPTY;
  private int wantedKey;
  private int nextRun;
  private int nextOverflow;

  private @Nullable Overflow overflow;
  private int chunk;
  private int chunkStart;

  /** The stretch being read: a run of the local part, or a chunk of an overflow. */
  private int[] entries = LocalList.EMPTY;

  private int at;
  private int end;
  private int key;
  private int neighbor = OverflowList.GONE;

  LinkCursor(GraphSnapshot snapshot, GraphIndex index) {
    this.snapshot = snapshot;
    this.index = index;
  }

  /** Moves to before the record's first link. */
  public void open(long record, Direction direction) {
    start(index.reader.list(record, direction, snapshot.sequence()), ANY_KEY);
  }

  /** Moves to before the record's first link under {@code key}, and skips other keys. */
  public void open(long record, Direction direction, String key) {
    start(index.reader.list(record, direction, snapshot.sequence()), index.keys.find(key));
  }

  /**
   * As {@link #open(long, Direction)}, for a handle.
   *
   * @throws IllegalArgumentException if the handle is stale
   */
  public void openHandle(long handle, Direction direction) {
    start(snapshot.listOfHandle(handle, direction), ANY_KEY);
  }

  /** Moves to the next link. Returns false if there is none. */
  public boolean next() {
    do {
      while (at < end) {
        neighbor = entries[at++];
        if (neighbor >= 0 || seesRemovedEntry()) {
          return true;
        }
      }
    } while (nextChunk() || nextWantedRun());
    neighbor = OverflowList.GONE;
    return false;
  }

  /** The key of the current link. */
  public String key() {
    checkOnLink();
    return index.keys.name(key);
  }

  /** The record at the far end of the current link. */
  public long record() {
    checkOnLink();
    return index.slots.id(neighbor);
  }

  /** The handle of the record at the far end of the current link. */
  public long handle() {
    checkOnLink();
    return snapshot.handleOf(neighbor);
  }

  void start(@Nullable Object list, int wantedKey) {
    this.list = list;
    this.wantedKey = wantedKey;
    local = EdgeLists.local(list);
    nextRun = 0;
    nextOverflow = 0;
    overflow = null;
    at = 0;
    end = 0;
    neighbor = OverflowList.GONE;
  }

  private boolean seesRemovedEntry() {
    OverflowList entriesList = Objects.requireNonNull(overflow).list();
    neighbor = entriesList.removedNeighborAt(chunkStart + at - 1, neighbor, snapshot.sequence());
    return neighbor != OverflowList.GONE;
  }

  private boolean nextChunk() {
    if (overflow == null || chunkStart + end == overflow.extent()) {
      return false;
    }
    chunkStart += end;
    entries = overflow.list().chunk(chunk++);
    at = 0;
    end = Math.min(entries.length, overflow.extent() - chunkStart);
    return true;
  }

  private boolean nextWantedRun() {
    overflow = null;
    while (nextRun < local.length) {
      int run = nextRun;
      nextRun = LocalList.nextRun(local, run);
      key = LocalList.key(local, run);
      boolean spilled = LocalList.isSpilled(local, run);
      nextOverflow += spilled ? 1 : 0;
      if (wantedKey == ANY_KEY || wantedKey == key) {
        entries = local;
        at = spilled ? 0 : run + 1;
        end = spilled ? 0 : nextRun;
        overflow = spilled ? EdgeLists.overflows(list)[nextOverflow - 1] : null;
        chunk = 0;
        chunkStart = 0;
        return true;
      }
    }
    return false;
  }

  private void checkOnLink() {
    if (neighbor < 0) {
      throw new IllegalStateException("the cursor is not on a link");
    }
  }
}
