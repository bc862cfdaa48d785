package dev.tendril.graph;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.atomic.AtomicBoolean;

/**
 * The chain of versions from the oldest that a reader holds to the current one. Nobody waits here:
 * whoever lets go of the oldest version, reader or writer, discards the undo data behind it.
 */
final class Versions {
  private final AtomicBoolean reclaiming = new AtomicBoolean();
  private volatile Version oldest;
  private volatile Version current;

  Versions(Version first) {
    oldest = first;
    current = first;
  }

  Version current() {
    return current;
  }

  Version oldest() {
    return oldest;
  }

  Version pin() {
    Version version = current;
    while (!version.tryPin()) {
      version = current;
    }
    return version;
  }

  void unpin(Version version) {
    if (version.unpin() && version.next != null) {
      reclaim();
    }
  }

  /** For the one writer. This is the moment at which a commit becomes visible. */
  void publish(Version version) {
    current.next = version;
    current = version;
    reclaim();
  }

  /** The number of changes whose old state is still kept. */
  long undoCount() {
    long count = 0;
    for (Version version = oldest; version != null; version = version.next) {
      count += version.undo.size();
    }
    return count;
  }

  private void reclaim() {
    // Looks again after letting go of the flag, since a thread that found it taken did not wait.
    while (isOldestUnused() && reclaiming.compareAndSet(false, true)) {
      try {
        while (isOldestUnused() && oldest.tryRetire()) {
          dropOldest();
        }
      } finally {
        reclaiming.set(false);
      }
    }
  }

  private boolean isOldestUnused() {
    Version version = oldest;
    return version.sequence < current.sequence && version.pins() == 0;
  }

  private void dropOldest() {
    Version retired = oldest;
    Version next = Objects.requireNonNull(retired.next);
    oldest = next;
    // A dead version in the old generation would otherwise keep every later one alive.
    retired.next = null;
    List<Undo> undo = next.undo;
    next.undo = List.of();
    undo.forEach(Undo::discard);
  }
}
