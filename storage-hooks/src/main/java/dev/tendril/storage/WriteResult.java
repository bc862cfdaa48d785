package dev.tendril.storage;

import com.google.common.primitives.Booleans;
import java.util.Collections;
import java.util.List;

/** What a batch of writes did. */
public final class WriteResult {
  /** The {@link #time} of writes in a transaction, which get theirs when it commits. */
  public static final long UNCOMMITTED = -1;

  private final boolean[] changed;
  private final long time;

  WriteResult(boolean[] changed, long time) {
    this.changed = changed;
    this.time = time;
  }

  /** Whether any of the writes changed anything. */
  public boolean changed() {
    return Booleans.contains(changed, true);
  }

  /** For each write in order, whether it changed anything. */
  public List<Boolean> changedEach() {
    return Collections.unmodifiableList(Booleans.asList(changed));
  }

  /** The commit's time in microseconds: a read at this time sees the writes. */
  public long time() {
    return time;
  }
}
