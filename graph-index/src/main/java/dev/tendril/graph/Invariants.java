package dev.tendril.graph;

import org.jspecify.annotations.Nullable;

/** The rules that every published version obeys, as code. */
final class Invariants {
  private final GraphIndex index;
  private final Slots slots;
  private final Version version;

  Invariants(GraphIndex index, Version version) {
    this.index = index;
    this.slots = index.slots;
    this.version = version;
  }

  void check() {
    long outgoing = 0;
    long incoming = 0;
    int records = 0;
    for (int slot = 0; slot < slots.limit(); slot++) {
      if (slots.hasLinks(slot, version.sequence)) {
        records++;
        require(slots.inUse(slot), slot, "has links but its slot is free");
        require(slots.find(slots.id(slot)) == slot, slot, "is not found by its id");
        outgoing += checkList(slot, Direction.OUT);
        incoming += checkList(slot, Direction.IN);
      }
    }
    if (outgoing != version.links || incoming != version.links || records != version.records) {
      throw new IllegalStateException(
          "the index counts %d links among %d records, but holds %d out and %d in among %d"
              .formatted(version.links, version.records, outgoing, incoming, records));
    }
  }

  private int checkList(int slot, Direction direction) {
    Object list = slots.list(slot, direction, version.sequence);
    int[] local = EdgeLists.local(list);
    require(list == null || local.length > 0, slot, "keeps an empty list");
    require(
        LocalList.spilledBefore(local, local.length) == EdgeLists.overflows(list).length,
        slot,
        "has overflows that do not match its marks");
    int previousKey = KeyTable.UNKNOWN;
    for (int run = 0; run < local.length; run = LocalList.nextRun(local, run)) {
      int key = LocalList.key(local, run);
      require(run == 0 || index.keys.compare(previousKey, key) < 0, slot, "has keys out of order");
      previousKey = key;
      if (LocalList.isSpilled(local, run)) {
        checkOverflow(slot, direction, key, list, EdgeLists.overflowOf(list, run));
      } else {
        checkRun(slot, direction, key, local, run);
      }
    }
    return EdgeLists.degree(list);
  }

  private void checkRun(int slot, Direction direction, int key, int[] local, int run) {
    require(LocalList.count(local, run) <= LocalList.MAX_RUN, slot, "has an overlong local run");
    for (int at = run + 1; at < LocalList.nextRun(local, run); at++) {
      boolean ascends = at == run + 1 || slots.id(local[at - 1]) < slots.id(local[at]);
      require(ascends, slot, "has ids out of order");
      checkMirror(slot, direction, key, local[at]);
    }
  }

  private void checkOverflow(
      int slot, Direction direction, int key, @Nullable Object list, Overflow overflow) {
    int degree = 0;
    for (int position = 0; position < overflow.extent(); position++) {
      int neighbor = overflow.list().neighborAt(position, version.sequence);
      if (neighbor != OverflowList.GONE) {
        degree++;
        boolean hashed = EdgeLists.contains(list, key, neighbor, version.sequence);
        require(hashed, slot, "has a link that its hash side lacks");
        checkMirror(slot, direction, key, neighbor);
      }
    }
    require(degree == overflow.degree(), slot, "has an overflow with a wrong degree");
    require(degree >= overflow.extent() / 2, slot, "has an overflow that is mostly removed");
  }

  private void checkMirror(int slot, Direction direction, int key, int neighbor) {
    Object mirror = slots.list(neighbor, direction.opposite(), version.sequence);
    boolean mirrored = EdgeLists.contains(mirror, key, slot, version.sequence);
    require(mirrored, slot, "has a link that the other end lacks");
  }

  private void require(boolean condition, int slot, String otherwise) {
    if (!condition) {
      throw new IllegalStateException("record " + slots.id(slot) + " " + otherwise);
    }
  }
}
