package dev.tendril.storage;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The time before which history may have been pruned, and the reads that it must wait for. */
final class Horizon {
  private final Set<Hold> holds = ConcurrentHashMap.newKeySet();
  private volatile long time;

  /** Keeps the history from a time on, until it is closed. */
  final class Hold implements AutoCloseable {
    private final long from;

    private Hold(long from) {
      this.from = from;
    }

    @Override
    public void close() {
      holds.remove(this);
    }
  }

  Horizon(long time) {
    this.time = time;
  }

  long time() {
    return time;
  }

  /** Refuses a time before the horizon. */
  Hold hold(long from) {
    Hold hold = new Hold(from);
    // In this order, so that a prune either sees the hold or is seen here.
    holds.add(hold);
    long horizon = time;
    if (from < horizon) {
      hold.close();
      throw new IllegalArgumentException(
          "history before %d (%s) has been pruned; give that time or a later one"
              .formatted(horizon, Value.timestamp(horizon)));
    }
    return hold;
  }

  /** Once it is stored. One thread at a time. */
  void advanceTo(long later) {
    time = later;
  }

  /** No read under way or to come needs what was removed by this time. */
  long unneededThrough() {
    long horizon = time;
    return holds.stream().mapToLong(hold -> hold.from).reduce(horizon, Math::min);
  }
}
