package dev.tendril.stabilizer;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.Arrays;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The nodes, in dense slots. A freed slot is reused under a new generation. */
final class NodeSlots {
  private static final int FIRST_CAPACITY = 16;

  private final IntArrayList free = new IntArrayList();
  private final DirtyHeap heap;
  private @Nullable Node<?>[] nodes = new Node<?>[0];
  private int[] generations = new int[0];
  private int limit;

  NodeSlots(DirtyHeap heap) {
    this.heap = heap;
  }

  void add(Node<?> node) {
    if (free.isEmpty() && limit == nodes.length) {
      int capacity = Math.max(FIRST_CAPACITY, limit + limit / 2);
      heap.makeRoomFor(capacity);
      generations = Arrays.copyOf(generations, capacity);
      nodes = Arrays.copyOf(nodes, capacity);
    }
    node.slot = free.isEmpty() ? limit++ : free.popInt();
    node.generation = generations[node.slot];
    nodes[node.slot] = node;
  }

  void remove(Node<?> node) {
    nodes[node.slot] = null;
    generations[node.slot]++;
    free.add(node.slot);
  }

  boolean holds(Node<?> node) {
    return generations[node.slot] == node.generation;
  }

  Node<?> get(int slot) {
    return Objects.requireNonNull(nodes[slot]);
  }

  int size() {
    return limit - free.size();
  }

  Stream<Node<?>> all() {
    return Arrays.stream(nodes).filter(Objects::nonNull);
  }
}
