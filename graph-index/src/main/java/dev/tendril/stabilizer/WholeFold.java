package dev.tendril.stabilizer;

import java.util.function.BiFunction;

/** Goes over all its inputs whenever one changes. */
final class WholeFold<I, T> extends Fold<I, T> {
  private final T initial;
  private final BiFunction<T, I, T> step;

  WholeFold(Stabilizer owner, T initial, BiFunction<T, I, T> step) {
    super(owner);
    this.initial = initial;
    this.step = step;
  }

  @Override
  T computeAfresh() {
    T result = initial;
    for (Input<?> input = firstInput; input != null; input = input.nextInput) {
      result = step.apply(result, own(input).source.value());
    }
    return result;
  }
}
