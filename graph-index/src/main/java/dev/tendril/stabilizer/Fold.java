package dev.tendril.stabilizer;

import java.util.function.Consumer;

/** A value made from any number of inputs, which may come and go, in no promised order. */
public abstract sealed class Fold<I, T> extends Node<T> permits WholeFold, IncrementalFold {
  Fold(Stabilizer owner) {
    super(owner);
  }

  /**
   * Adds an input. The same node may be added more than once.
   *
   * @throws IllegalArgumentException if that would close a cycle
   */
  public final Input<I> add(Node<I> source) {
    return owner.connect(source, this);
  }

  final void forEachInput(Consumer<Input<I>> action) {
    for (Input<?> input = firstInput; input != null; input = input.nextInput) {
      action.accept(own(input));
    }
  }

  @SuppressWarnings("unchecked") // Only add gives a fold its inputs.
  final Input<I> own(Input<?> input) {
    return (Input<I>) input;
  }
}
