package dev.tendril.stabilizer;

import java.util.Objects;

/** A value that comes from outside. */
public final class Leaf<T> extends Node<T> {
  private T next;

  Leaf(Stabilizer owner, T value) {
    super(owner);
    next = Objects.requireNonNull(value);
  }

  /** Takes effect at the next stabilization. */
  public void set(T value) {
    owner.checkChangeable(this);
    next = Objects.requireNonNull(value);
    owner.markDirty(this);
  }

  @Override
  T computeAfresh() {
    return next;
  }
}
