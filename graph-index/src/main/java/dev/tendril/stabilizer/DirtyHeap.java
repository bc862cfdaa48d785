package dev.tendril.stabilizer;

import java.util.Arrays;

/** A binary min-heap of slots by (height, slot). It has room for all, so a push never grows it. */
final class DirtyHeap {
  // Both count from 1, so that position 0 can mean "not in the heap".
  private long[] heights = new long[1];
  private int[] slots = new int[1];

  private int[] positions = new int[0];
  private int size;

  void makeRoomFor(int slotCount) {
    heights = Arrays.copyOf(heights, slotCount + 1);
    slots = Arrays.copyOf(slots, slotCount + 1);
    positions = Arrays.copyOf(positions, slotCount);
  }

  int size() {
    return size;
  }

  boolean contains(int slot) {
    return positions[slot] != 0;
  }

  /** The slot must not be in the heap. */
  void push(int slot, long height) {
    siftUp(++size, slot, height);
  }

  int pop() {
    int slot = slots[1];
    remove(slot);
    return slot;
  }

  /** The slot must be in the heap. */
  void remove(int slot) {
    int hole = positions[slot];
    positions[slot] = 0;
    int last = size--;
    if (hole == last) {
      return;
    }
    int moved = slots[last];
    long height = heights[last];
    for (int child = 2 * hole; child <= size; child = 2 * hole) {
      if (child < size && isBefore(child + 1, slots[child], heights[child])) {
        child++;
      }
      if (!isBefore(child, moved, height)) {
        break;
      }
      place(hole, slots[child], heights[child]);
      hole = child;
    }
    siftUp(hole, moved, height);
  }

  private void siftUp(int start, int slot, long height) {
    int hole = start;
    for (; hole > 1 && !isBefore(hole / 2, slot, height); hole /= 2) {
      place(hole, slots[hole / 2], heights[hole / 2]);
    }
    place(hole, slot, height);
  }

  private boolean isBefore(int position, int slot, long height) {
    return heights[position] < height || (heights[position] == height && slots[position] < slot);
  }

  private void place(int position, int slot, long height) {
    heights[position] = height;
    slots[position] = slot;
    positions[slot] = position;
  }
}
