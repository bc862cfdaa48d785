package dev.tendril.graph;

import org.jspecify.annotations.Nullable;

/**
 * The stamp on a slot's cell: the list that one commit wrote, and what the cell held before. It
 * stays only until no snapshot older than that commit is open, so a quiet index carries no stamps.
 */
final class Revision implements Undo {
  private final Slots slots;
  private final int slot;
  private final Direction direction;
  private final long sequence;
  private @Nullable Object list;
  private @Nullable Object older;

  Revision(Slots slots, int slot, Direction direction, long sequence, @Nullable Object older) {
    this.slots = slots;
    this.slot = slot;
    this.direction = direction;
    this.sequence = sequence;
    this.older = older;
  }

  long sequence() {
    return sequence;
  }

  /** Only before the commit is published, while no reader looks at this list. */
  void setList(@Nullable Object list) {
    this.list = list;
  }

  @Nullable Object listAt(long snapshot) {
    Revision revision = this;
    while (revision.sequence > snapshot) {
      if (!(revision.older instanceof Revision previous)) {
        return revision.older;
      }
      revision = previous;
    }
    return revision.list;
  }

  @Override
  public void discard() {
    older = null;
    slots.unwrap(slot, direction, this, list);
  }
}
