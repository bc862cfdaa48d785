package dev.tendril.graph;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/** One published state of the index, and a count of the readers that hold it. */
final class Version {
  private static final int RETIRED = Integer.MIN_VALUE;

  final long sequence;
  final long time;
  final long links;
  final int records;

  /** The way from here back to the version before. */
  volatile List<Undo> undo;

  volatile @Nullable Version next;

  private final AtomicInteger pins = new AtomicInteger();

  Version(long sequence, long time, long links, int records, List<Undo> undo) {
    this.sequence = sequence;
    this.time = time;
    this.links = links;
    this.records = records;
    this.undo = undo;
  }

  boolean tryPin() {
    return pins.getAndIncrement() >= 0;
  }

  /** Returns whether that was the last pin. */
  boolean unpin() {
    return pins.decrementAndGet() == 0;
  }

  int pins() {
    return Math.max(0, pins.get());
  }

  /** Refuses all later pins, if there is none now. */
  boolean tryRetire() {
    return pins.compareAndSet(0, RETIRED);
  }
}
