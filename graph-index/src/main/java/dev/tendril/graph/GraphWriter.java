package dev.tendril.graph;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One commit in the making. Readers see none of its changes until {@link #commit}, and then all of
 * them. Closing it without a commit rolls them back. It belongs to the thread that opened it.
 */
public final class GraphWriter implements LinkSource, AutoCloseable {
  private final GraphIndex index;
  private final Slots slots;
  private final Version base;
  private final long sequence;
  private final List<Undo> undo = new ArrayList<>();
  private final ListEditor editor;

  /** Triples of key (complemented for a removal), source and target, for rolling back. */
  private final IntArrayList changes = new IntArrayList(3);

  private long links;
  private int records;
  private boolean finished;

  GraphWriter(GraphIndex index) {
    this.index = index;
    slots = index.slots;
    slots.freeEmptied();
    base = index.versions.current();
    sequence = base.sequence + 1;
    links = base.links;
    records = base.records;
    editor = new ListEditor(slots, index.keys, sequence, undo);
  }

  /** Adds a link. Returns false if it was there. */
  public boolean addLink(String key, long source, long target) {
    checkOpen();
    int keyId = index.keys.intern(key);
    int from = slots.findOrTake(source);
    int to = slots.findOrTake(target);
    if (index.reader.hasLink(keyId, from, to, sequence)) {
      return false;
    }
    add(keyId, from, to);
    note(keyId, from, to);
    return true;
  }

  /** Removes a link. Returns false if it was not there. */
  public boolean removeLink(String key, long source, long target) {
    checkOpen();
    int keyId = index.keys.find(key);
    int from = slots.find(source);
    int to = slots.find(target);
    if (!index.reader.hasLink(keyId, from, to, sequence)) {
      return false;
    }
    remove(keyId, from, to);
    note(~keyId, from, to);
    return true;
  }

  /** Reads the links as this writer's changes leave them. */
  @Override
  public Links links(long record, Direction direction, Page page) {
    checkOpen();
    return index.reader.links(record, direction, page, sequence);
  }

  /** Publishes the changes and ends this writer. The index keeps its time. */
  public void commit() {
    commit(base.time);
  }

  /**
   * Publishes the changes and ends this writer.
   *
   * @param time what {@link GraphSnapshot#time} answers from now on; it may not go back
   */
  public void commit(long time) {
    checkOpen();
    if (time < base.time) {
      throw new IllegalArgumentException("time " + time + " is before " + base.time);
    }
    index.versions.publish(new Version(sequence, time, links, records, undo));
    finished = true;
    index.writing.unlock();
  }

  /** Rolls back, unless the changes were committed. */
  @Override
  public void close() {
    if (finished) {
      return;
    }
    checkOpen();
    for (int at = changes.size() - 3; at >= 0; at -= 3) {
      int key = changes.getInt(at);
      if (key >= 0) {
        remove(key, changes.getInt(at + 1), changes.getInt(at + 2));
      } else {
        add(~key, changes.getInt(at + 1), changes.getInt(at + 2));
      }
    }
    // The same links as before, but published, so that the revisions are reclaimed as usual.
    commit();
  }

  private void add(int key, int from, int to) {
    count(key, from, to, 1);
    replace(from, Direction.OUT, editor.with(list(from, Direction.OUT), key, to));
    replace(to, Direction.IN, editor.with(list(to, Direction.IN), key, from));
  }

  private void remove(int key, int from, int to) {
    count(key, from, to, -1);
    replace(from, Direction.OUT, editor.without(list(from, Direction.OUT), key, to));
    replace(to, Direction.IN, editor.without(list(to, Direction.IN), key, from));
  }

  private void count(int key, int from, int to, int change) {
    int out = EdgeLists.degree(list(from, Direction.OUT), key);
    int in = EdgeLists.degree(list(to, Direction.IN), key);
    index.keys.count(key, Direction.OUT, out, out + change);
    index.keys.count(key, Direction.IN, in, in + change);
    links += change;
  }

  private @Nullable Object list(int slot, Direction direction) {
    return slots.list(slot, direction, sequence);
  }

  private void replace(int slot, Direction direction, @Nullable Object list) {
    boolean emptinessChanges = (list == null) != (list(slot, direction) == null);
    if (emptinessChanges && list(slot, direction.opposite()) == null) {
      records += list == null ? -1 : 1;
    }
    Object cell = slots.cell(slot, direction);
    if (cell instanceof Revision own && own.sequence() == sequence) {
      own.setList(list);
    } else {
      Revision revision = new Revision(slots, slot, direction, sequence, cell);
      revision.setList(list);
      undo.add(revision);
      slots.setCell(slot, direction, revision);
    }
  }

  private void note(int key, int from, int to) {
    changes.add(key);
    changes.add(from);
    changes.add(to);
  }

  private void checkOpen() {
    if (finished || !index.writing.isHeldByCurrentThread()) {
      throw new IllegalStateException("this writer has ended, or belongs to another thread");
    }
  }
}
