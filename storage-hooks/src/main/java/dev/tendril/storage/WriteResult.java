package dev.tendril.storage;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/** What a batch of writes did. */
public final class WriteResult {
  /** The {@link #time} of writes in a transaction, which get theirs when it commits. */
  public static final long UNCOMMITTED = Event.UNCOMMITTED;

  private final BitSet changed;
  private final int writes;
  private final long time;

  WriteResult(BitSet changed, int writes, long time) {
    this.writes = writes;
    this.changed = changed;
    this.time = time;
  }

  /** Whether any of the writes changed anything. */
  public boolean changed() {
    return !changed.isEmpty();
  }

  /** For each write in order, whether it changed anything. */
  public List<Boolean> changedEach() {
    return IntStream.range(0, writes).mapToObj(changed::get).toList();
  }

  /** The commit's time in microseconds: a read at this time sees the writes. */
  public long time() {
    return time;
  }
}
