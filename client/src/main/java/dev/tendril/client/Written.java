package dev.tendril.client;

import dev.tendril.thrift.WriteResult;
import java.util.Collections;
import java.util.List;

/** What a write or a batch did. */
public final class Written {
  /** The {@link #time} of writes in a transaction, which get theirs when it commits. */
  public static final long UNCOMMITTED = -1;

  private final WriteResult result;

  Written(WriteResult result) {
    this.result = result;
  }

  /** Whether any of the writes changed anything. */
  public boolean changed() {
    return result.getChanged().contains(true);
  }

  /** For each write in order, whether it changed anything. */
  public List<Boolean> changedEach() {
    return Collections.unmodifiableList(result.getChanged());
  }

  /** The commit's time: a read at this time sees the writes. */
  public long time() {
    return result.isSetTime() ? result.getTime() : UNCOMMITTED;
  }
}
