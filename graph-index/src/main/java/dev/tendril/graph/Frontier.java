package dev.tendril.graph;

import java.util.Arrays;

/**
 * The segments that a search has still to visit, highest max_cut first, each with the point where
 * it was entered and a color that says from where. Reusable, by one thread.
 *
 * <p>Everything that leads into a segment is higher than it, so by its turn all its entries are
 * here. They come off together, and no segment is visited twice whatever {@link CappedVisited}
 * forgets.
 */
final class Frontier implements AutoCloseable {
  static final int COLORS = 3;
  static final int NOT_ENTERED = -1;

  private static final int USUAL_CAPACITY = 1024;

  /** After {@link #next}: the highest index at which each color entered the segment. */
  final int[] entered = new int[COLORS];

  /** The entries of each color that are waiting. */
  final int[] waiting = new int[COLORS];

  private final CappedVisited visited;
  private Location[] heap = new Location[USUAL_CAPACITY];
  private byte[] colors = new byte[USUAL_CAPACITY];
  private int size;
  private boolean isTaken;

  Frontier(int visitedCapacity) {
    visited = new CappedVisited(visitedCapacity);
  }

  /** These buffers, or new ones for a search within the search that has these. */
  Frontier take() {
    Frontier free = isTaken ? new Frontier(Ancestry.VISITED_CAPACITY) : this;
    free.isTaken = true;
    return free;
  }

  boolean isEmpty() {
    return size == 0;
  }

  /** For searches of one color: leaves out an entry that adds nothing to one already made. */
  void addOnce(Location location, Budget budget) {
    if (visited.enter(location)) {
      add(location, 0, budget);
    }
  }

  void add(Location location, int color, Budget budget) {
    budget.step(1);
    if (size == heap.length) {
      budget.reserve((long) size * (Footprint.REFERENCE + 1));
      heap = Arrays.copyOf(heap, 2 * size);
      colors = Arrays.copyOf(colors, 2 * size);
    }
    waiting[color]++;
    int at = size++;
    for (; at > 0 && isBefore(location, heap[(at - 1) / 2]); at = (at - 1) / 2) {
      move((at - 1) / 2, at);
    }
    heap[at] = location;
    colors[at] = (byte) color;
  }

  Segment next() {
    Segment segment = heap[0].segment;
    Arrays.fill(entered, NOT_ENTERED);
    while (size > 0 && heap[0].segment == segment) {
      entered[colors[0]] = Math.max(entered[colors[0]], heap[0].index);
      waiting[colors[0]]--;
      removeFirst();
    }
    return segment;
  }

  /** Empties the buffers, and gives back what a wide graph made them take. */
  @Override
  public void close() {
    isTaken = false;
    if (heap.length > USUAL_CAPACITY) {
      heap = new Location[USUAL_CAPACITY];
      colors = new byte[USUAL_CAPACITY];
    }
    Arrays.fill(heap, 0, Math.min(size, heap.length), null);
    size = 0;
    Arrays.fill(waiting, 0);
    visited.clear();
  }

  private void removeFirst() {
    int last = --size;
    int at = 0;
    for (int child = 1; child < last; child = 2 * at + 1) {
      if (child + 1 < last && isBefore(heap[child + 1], heap[child])) {
        child++;
      }
      if (!isBefore(heap[child], heap[last])) {
        break;
      }
      move(child, at);
      at = child;
    }
    move(last, at);
    Arrays.fill(heap, last, last + 1, null);
  }

  private void move(int from, int to) {
    heap[to] = heap[from];
    colors[to] = colors[from];
  }

  private static boolean isBefore(Location one, Location other) {
    Segment left = one.segment;
    Segment right = other.segment;
    return left.minCut != right.minCut ? left.minCut > right.minCut : left.serial > right.serial;
  }
}
