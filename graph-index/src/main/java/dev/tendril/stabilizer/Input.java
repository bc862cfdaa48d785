package dev.tendril.stabilizer;

import org.jspecify.annotations.Nullable;

/** One node feeding another. It lies in a linked list at each end, so it goes in O(1). */
public final class Input<I> {
  final Node<I> source;
  final Node<?> target;

  @Nullable Input<?> nextInput;
  @Nullable Input<I> nextUse;
  int seenChanges;
  boolean isRemoved;

  // For an incremental fold: what it holds of this input, and its queue of those that changed.
  @Nullable I folded;
  @Nullable Input<I> nextChanged;
  boolean isQueued;

  private @Nullable Input<?> previousInput;
  private @Nullable Input<I> previousUse;

  Input(Node<I> source, Node<?> target) {
    this.source = source;
    this.target = target;
    nextInput = target.firstInput;
    if (nextInput != null) {
      nextInput.previousInput = this;
    }
    target.firstInput = this;
    nextUse = source.firstUse;
    if (nextUse != null) {
      nextUse.previousUse = this;
    }
    source.firstUse = this;
  }

  /** Takes this input out of its fold. Does nothing if it is out already. */
  public void remove() {
    if (!isRemoved) {
      target.owner.checkChangeable(target);
      unlink();
      target.noteChange(this);
      target.owner.markDirty(target);
    }
  }

  void unlink() {
    isRemoved = true;
    if (previousInput == null) {
      target.firstInput = nextInput;
    } else {
      previousInput.nextInput = nextInput;
    }
    if (nextInput != null) {
      nextInput.previousInput = previousInput;
    }
    if (previousUse == null) {
      source.firstUse = nextUse;
    } else {
      previousUse.nextUse = nextUse;
    }
    if (nextUse != null) {
      nextUse.previousUse = previousUse;
    }
  }
}
