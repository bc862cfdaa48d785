package dev.tendril.stabilizer;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A value that a {@link Stabilizer} keeps current. Values are never null. */
public abstract sealed class Node<T> permits Leaf, Computed, Fold {
  static final int DIRTY = 1;
  static final int ALWAYS_DIRTY = 1 << 1;
  static final int OUTPUT = 1 << 2;
  static final int ERRORED = 1 << 3;

  final Stabilizer owner;
  int slot;
  int generation;
  int flags;

  /** Above the heights of all its inputs. It never falls, and a long cannot run out. */
  long height;

  /** Moves only when the value does. */
  int changes;

  @Nullable Input<?> firstInput;
  @Nullable Input<T> firstUse;

  private Cutoff<? super T> cutoff = Cutoff.identity();
  private @Nullable T value;
  private @Nullable T previous;
  private @Nullable Object label;
  @Nullable RuntimeException error;

  Node(Stabilizer owner) {
    this.owner = owner;
  }

  /**
   * The value as of the last stabilization, or the last good one if the node is errored.
   *
   * @throws IllegalStateException if it has never had one
   */
  public final T value() {
    if (value == null) {
      throw new IllegalStateException("the node has no value yet", error);
    }
    return value;
  }

  /** For an output, the value before its last change. Empty if that gave it its first. */
  public final Optional<T> previous() {
    return Optional.ofNullable(previous);
  }

  /** What its function threw when it last ran. */
  public final Optional<RuntimeException> error() {
    return Optional.ofNullable(error);
  }

  /** Sets what counts as a change. */
  public final Node<T> cutoff(Cutoff<? super T> rule) {
    cutoff = rule;
    return this;
  }

  /** Has {@link Stabilizer#stabilize} report this node's changes, with a label of your own. */
  public final Node<T> output(Object ownLabel) {
    owner.addOutput(this);
    label = ownLabel;
    return this;
  }

  /** The label of an output. */
  public final Object label() {
    if (label == null) {
      throw new IllegalStateException("the node is not an output");
    }
    return label;
  }

  /** Runs it in every stabilization, for a function that reads something outside the graph. */
  public final Node<T> alwaysDirty() {
    owner.addAlwaysDirty(this);
    return this;
  }

  /** Whether it is an input of some node. */
  public final boolean isUsed() {
    return firstUse != null;
  }

  /** For its own function to ask: the inputs that have changed since it last ran to its end. */
  public final List<Node<?>> changedInputs() {
    List<Node<?>> changed = new ArrayList<>();
    for (Input<?> input = firstInput; input != null; input = input.nextInput) {
      if (input.seenChanges != input.source.changes) {
        changed.add(input.source);
      }
    }
    return changed;
  }

  /** The value from the inputs alone, changing nothing. */
  abstract T computeAfresh();

  T compute() {
    T result = computeAfresh();
    for (Input<?> input = firstInput; input != null; input = input.nextInput) {
      input.seenChanges = input.source.changes;
    }
    return result;
  }

  /** One of its inputs has come, changed or gone. */
  void noteChange(Input<?> input) {}

  /** Runs the function, and answers whether the value changed. */
  final boolean recompute() {
    T next;
    boolean unchanged;
    try {
      next = compute();
      if (next == null) {
        throw new NullPointerException("a node's function returned null");
      }
      unchanged = value != null && cutoff.isUnchanged(value, next);
    } catch (RuntimeException e) {
      error = e;
      flags |= ERRORED;
      return false;
    }
    if (has(ERRORED)) {
      error = null;
      flags &= ~ERRORED;
    }
    if (!unchanged) {
      if (has(OUTPUT)) {
        previous = value;
      }
      value = next;
      changes++;
    }
    return !unchanged;
  }

  final boolean agreesWithItsInputs() {
    T fresh = computeAfresh();
    return fresh.equals(value()) || cutoff.isUnchanged(value(), fresh);
  }

  final boolean has(int flag) {
    return (flags & flag) != 0;
  }
}
