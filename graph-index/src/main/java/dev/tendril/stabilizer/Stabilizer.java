package dev.tendril.stabilizer;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A graph of values that depend on each other. Dirty nodes are recomputed lowest first, so each
 * runs at most once and never sees some inputs old and others new. For one thread.
 *
 * <pre>{@code
 * Stabilizer graph = new Stabilizer();
 * Leaf<Integer> price = graph.leaf(3);
 * Node<Integer> total = graph.map(price, each -> 4 * each);
 * price.set(5);
 * graph.stabilize();
 * total.value(); // 20
 * }</pre>
 *
 * A function that throws marks its node errored. The node keeps its last value, the others go on,
 * and it runs again when an input changes.
 */
public final class Stabilizer {
  private final DirtyHeap heap = new DirtyHeap();
  private final NodeSlots slots = new NodeSlots(heap);
  private final List<Node<?>> alwaysDirty = new ArrayList<>();
  private final ArrayList<Node<?>> changed = new ArrayList<>();
  private final List<Node<?>> changedView = Collections.unmodifiableList(changed);

  /** New inputs that are not yet below the nodes they feed. */
  private final List<Input<?>> tooHigh = new ArrayList<>();

  private final LongSupplier clock;
  private int outputs;
  private boolean isStabilizing;
  private boolean isInBatch;
  private int lastRecomputed;
  private long lastNanos;
  private @Nullable RuntimeException lastError;

  /** Timed by the system's clock. */
  public Stabilizer() {
    this(System::nanoTime);
  }

  /** Timed by a clock that counts nanoseconds. */
  public Stabilizer(LongSupplier clock) {
    this.clock = clock;
  }

  /** A value that you set. */
  public <T> Leaf<T> leaf(T value) {
    return add(new Leaf<>(this, value));
  }

  /** A function of one node. */
  public <A, T> Node<T> map(Node<A> input, Function<? super A, T> function) {
    return compute(List.of(input), () -> function.apply(input.value()));
  }

  /** A function of two nodes. */
  public <A, B, T> Node<T> map2(
      Node<A> first, Node<B> second, BiFunction<? super A, ? super B, T> function) {
    return compute(List.of(first, second), () -> function.apply(first.value(), second.value()));
  }

  /** A function that reads the values of these nodes, and of no others. */
  public <T> Node<T> compute(List<? extends Node<?>> inputs, Supplier<T> function) {
    Node<T> node = new Computed<>(this, function);
    for (Node<?> input : inputs) {
      checkChangeable(input);
      node.height = Math.max(node.height, input.height + 1);
    }
    add(node);
    inputs.forEach(input -> connect(input, node));
    return node;
  }

  /** A fold that goes over all its inputs whenever one changes. */
  public <I, T> Fold<I, T> fold(T initial, BiFunction<T, I, T> step) {
    return add(new WholeFold<>(this, initial, step));
  }

  /** A fold that takes out and puts back only the inputs that changed. */
  public <I, T> Fold<I, T> incrementalFold(Supplier<? extends Accumulator<I, T>> empty) {
    return add(new IncrementalFold<>(this, empty));
  }

  /** Frees a node that nothing uses. Its slot is reused, and the node is refused from then on. */
  public void remove(Node<?> node) {
    checkChangeable(node);
    if (node.isUsed()) {
      throw new IllegalArgumentException("the node is still an input of another");
    }
    while (node.firstInput != null) {
      node.firstInput.unlink();
    }
    if (node.has(Node.DIRTY)) {
      heap.remove(node.slot);
    }
    if (node.has(Node.ALWAYS_DIRTY)) {
      alwaysDirty.remove(node);
    }
    outputs -= node.has(Node.OUTPUT) ? 1 : 0;
    slots.remove(node);
  }

  /**
   * Makes many changes, and adjusts heights once at the end. One at a time, each new input may cost
   * all the nodes above it.
   *
   * @throws IllegalArgumentException if they close a cycle, after removing those new inputs that
   *     could have a part in it
   */
  public void batch(Runnable changes) {
    boolean wasInBatch = isInBatch;
    isInBatch = true;
    try {
      changes.run();
    } finally {
      isInBatch = wasInBatch;
      adjustHeights();
    }
  }

  /**
   * Brings every node up to date. The engine allocates nothing here.
   *
   * @return the outputs that changed, lowest first, each with its {@link Node#previous} value. The
   *     list is reused by the next call.
   */
  public List<Node<?>> stabilize() {
    if (isStabilizing || isInBatch) {
      throw new IllegalStateException("cannot stabilize from a node's function or in a batch");
    }
    long start = clock.getAsLong();
    changed.clear();
    for (int i = 0; i < alwaysDirty.size(); i++) {
      markDirty(alwaysDirty.get(i));
    }
    int recomputed = 0;
    lastError = null;
    isStabilizing = true;
    try {
      for (; heap.size() > 0; recomputed++) {
        Node<?> node = slots.get(heap.pop());
        node.flags &= ~Node.DIRTY;
        if (node.recompute()) {
          propagate(node);
        } else if (node.has(Node.ERRORED)) {
          lastError = node.error;
        }
      }
    } finally {
      isStabilizing = false;
    }
    lastRecomputed = recomputed;
    lastNanos = clock.getAsLong() - start;
    return changedView;
  }

  /** The nodes that the last stabilization ran, leaves included. */
  public int lastRecomputed() {
    return lastRecomputed;
  }

  /** How long the last stabilization took. */
  public long lastNanos() {
    return lastNanos;
  }

  /** One of the exceptions that functions threw in the last stabilization, if any did. */
  public Optional<RuntimeException> lastError() {
    return Optional.ofNullable(lastError);
  }

  /** The number of nodes. */
  public int size() {
    return slots.size();
  }

  /**
   * For tests, right after a stabilization: runs every function again and checks the invariants.
   *
   * @throws IllegalStateException naming the first that is broken
   */
  public void checkInvariants() {
    checkStructure();
    require(heap.size() == 0, "I-3: a node is dirty");
    require(
        slots
            .all()
            .allMatch(
                node -> node.has(Node.ERRORED | Node.ALWAYS_DIRTY) || node.agreesWithItsInputs()),
        "I-5: a value is not what its function gives");
  }

  /** The invariants that hold between any two calls. */
  void checkStructure() {
    slots
        .all()
        .forEach(
            node -> {
              for (Input<?> input = node.firstInput; input != null; input = input.nextInput) {
                require(node.height > input.source.height, "I-1: a node is not above its input");
              }
              require(
                  heap.contains(node.slot) == node.has(Node.DIRTY),
                  "I-2: the heap is not exactly the dirty nodes");
            });
  }

  <I> Input<I> connect(Node<I> source, Node<?> target) {
    checkChangeable(source);
    checkChangeable(target);
    Input<I> input = new Input<>(source, target);
    target.noteChange(input);
    markDirty(target);
    if (target.height <= source.height) {
      tooHigh.add(input);
      adjustHeights();
    }
    return input;
  }

  void markDirty(Node<?> node) {
    if (!node.has(Node.DIRTY)) {
      node.flags |= Node.DIRTY;
      heap.push(node.slot, node.height);
    }
  }

  void addOutput(Node<?> node) {
    checkChangeable(node);
    if (!node.has(Node.OUTPUT)) {
      changed.ensureCapacity(++outputs);
      node.flags |= Node.OUTPUT;
    }
  }

  void addAlwaysDirty(Node<?> node) {
    checkChangeable(node);
    if (!node.has(Node.ALWAYS_DIRTY)) {
      alwaysDirty.add(node);
      node.flags |= Node.ALWAYS_DIRTY;
    }
  }

  void checkChangeable(Node<?> node) {
    checkIdle();
    if (node.owner != this || !slots.holds(node)) {
      throw new IllegalArgumentException("the node was removed, or is of another stabilizer");
    }
  }

  private <N extends Node<?>> N add(N node) {
    checkIdle();
    slots.add(node);
    markDirty(node);
    return node;
  }

  private void propagate(Node<?> node) {
    if (node.has(Node.OUTPUT)) {
      changed.add(node);
    }
    for (Input<?> use = node.firstUse; use != null; use = use.nextUse) {
      use.target.noteChange(use);
      markDirty(use.target);
    }
  }

  private void adjustHeights() {
    if (isInBatch || tooHigh.isEmpty()) {
      return;
    }
    try {
      tooHigh.removeIf(input -> input.isRemoved);
      if (!Heights.raiseAbove(tooHigh, heap)) {
        tooHigh.forEach(Input::remove);
        throw new IllegalArgumentException("a new input would close a cycle");
      }
    } finally {
      tooHigh.clear();
    }
  }

  private void checkIdle() {
    require(!isStabilizing, "a node's function cannot change the graph");
  }

  private static void require(boolean holds, String otherwise) {
    if (!holds) {
      throw new IllegalStateException(otherwise);
    }
  }
}
