package dev.tendril.stabilizer;

import java.util.function.Supplier;

/** A function of inputs that are fixed when it is made. */
final class Computed<T> extends Node<T> {
  private final Supplier<T> function;

  Computed(Stabilizer owner, Supplier<T> function) {
    super(owner);
    this.function = function;
  }

  @Override
  T computeAfresh() {
    return function.get();
  }
}
