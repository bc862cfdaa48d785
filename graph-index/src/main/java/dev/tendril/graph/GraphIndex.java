package dev.tendril.graph;

import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.ReentrantLock;

/**
 * Links between records, readable from either end in time proportional to the answer. A link is a
 * (key, source, target) triple and exists at most once; a record may link to itself.
 *
 * <pre>{@code
 * GraphIndex index = new GraphIndex();
 * index.addLink("part", 1, 2);
 * index.incoming(2); // {part=[1]}
 * }</pre>
 *
 * <p>Thread-safe. Writers take turns. Readers never wait and never make a writer wait, and each
 * read sees whole commits. Use {@link #snapshot} for several reads of one state, {@link #writer}
 * for several changes in one commit, and {@link GraphBuilder} to load many links at once.
 *
 * <p>Testing, adding and removing a link take O(1) expected time in the records' degrees. Every
 * operation also steps over the distinct keys of the records it touches.
 */
public final class GraphIndex {
  final Slots slots;
  final KeyTable keys;
  final ListReader reader;
  final Versions versions;
  final ReentrantLock writing = new ReentrantLock();

  /** An empty index. */
  public GraphIndex() {
    this(new Slots(), new KeyTable(), new Version(0, 0, 0, 0, List.of()));
  }

  GraphIndex(Slots slots, KeyTable keys, Version first) {
    this.slots = slots;
    this.keys = keys;
    reader = new ListReader(slots, keys);
    versions = new Versions(first);
  }

  /** Adds a link in a commit of its own. Returns false if it was there. */
  public boolean addLink(String key, long source, long target) {
    try (GraphWriter writer = writer()) {
      boolean added = writer.addLink(key, source, target);
      writer.commit();
      return added;
    }
  }

  /** Removes a link in a commit of its own. Returns false if it was not there. */
  public boolean removeLink(String key, long source, long target) {
    try (GraphWriter writer = writer()) {
      boolean removed = writer.removeLink(key, source, target);
      writer.commit();
      return removed;
    }
  }

  /** Whether the link exists. */
  public boolean hasLink(String key, long source, long target) {
    Version version = versions.pin();
    try {
      return reader.hasLink(key, source, target, version.sequence);
    } finally {
      versions.unpin(version);
    }
  }

  /** Where the record links, by key. */
  public Links outgoing(long record) {
    return links(record, Direction.OUT, Page.ALL);
  }

  /** Who links to the record, by key. */
  public Links incoming(long record) {
    return links(record, Direction.IN, Page.ALL);
  }

  /** One page of the record's links. */
  public Links links(long record, Direction direction, Page page) {
    Version version = versions.pin();
    try {
      return reader.links(record, direction, page, version.sequence);
    } finally {
      versions.unpin(version);
    }
  }

  /** The records that this one links to under any key, ascending. */
  public Set<Long> neighbors(long record) {
    return outgoing(record).distinctRecords();
  }

  /** The records that this one links to under {@code key}, ascending. */
  public Set<Long> neighbors(long record, String key) {
    return links(record, Direction.OUT, Page.ALL.withKey(key)).getOrDefault(key, Set.of());
  }

  /** The number of the record's links in one direction. A self link counts once in each. */
  public int degree(long record, Direction direction) {
    try (GraphSnapshot snapshot = snapshot()) {
      return snapshot.degree(record, direction);
    }
  }

  /** The number of the record's links in one direction under {@code key}. */
  public int degree(long record, Direction direction, String key) {
    try (GraphSnapshot snapshot = snapshot()) {
      return snapshot.degree(record, direction, key);
    }
  }

  /**
   * Opens the present state for reading. Close it: later changes are kept invertible until then.
   */
  public GraphSnapshot snapshot() {
    return new GraphSnapshot(this, versions.pin());
  }

  /**
   * Starts a commit, waiting for any other writer. Use and close it on this thread.
   *
   * @throws IllegalStateException if this thread has a writer open
   */
  public GraphWriter writer() {
    if (writing.isHeldByCurrentThread()) {
      throw new IllegalStateException("this thread already has a writer open");
    }
    writing.lock();
    boolean started = false;
    try {
      GraphWriter writer = new GraphWriter(this);
      started = true;
      return writer;
    } finally {
      if (!started) {
        writing.unlock();
      }
    }
  }

  /** The {@link GraphSnapshot#time} of the present state. */
  public long time() {
    return versions.current().time;
  }

  /** No open snapshot has a {@link GraphSnapshot#time} before this. */
  @Internal
  public long oldestTime() {
    return versions.oldest().time;
  }

  /** The number of changes kept invertible for open snapshots. Zero when none is open. */
  @Internal
  public long undoCount() {
    return versions.undoCount();
  }

  /** Estimates the heap that the present state takes, by visiting every record. */
  public long sizeInBytes() {
    Version version = versions.pin();
    try {
      long bytes = slots.bytes() + keys.bytes();
      for (int slot = 0; slot < slots.limit(); slot++) {
        bytes += EdgeLists.bytes(slots.list(slot, Direction.OUT, version.sequence));
        bytes += EdgeLists.bytes(slots.list(slot, Direction.IN, version.sequence));
      }
      return bytes;
    } finally {
      versions.unpin(version);
    }
  }

  /**
   * Checks the whole structure against itself, beside any writer.
   *
   * @throws IllegalStateException naming the first thing that is wrong
   */
  public void checkInvariants() {
    Version version = versions.pin();
    try {
      new Invariants(this, version).check();
    } finally {
      versions.unpin(version);
    }
  }
}
