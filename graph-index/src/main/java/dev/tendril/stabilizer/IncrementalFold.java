package dev.tendril.stabilizer;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Touches only the inputs that changed. */
final class IncrementalFold<I, T> extends Fold<I, T> {
  private final Supplier<? extends Accumulator<I, T>> empty;
  private @Nullable Accumulator<I, T> accumulator;
  private @Nullable Input<I> firstChanged;

  IncrementalFold(Stabilizer owner, Supplier<? extends Accumulator<I, T>> empty) {
    super(owner);
    this.empty = empty;
  }

  @Override
  void noteChange(Input<?> changed) {
    Input<I> input = own(changed);
    if (!input.isQueued) {
      input.isQueued = true;
      input.nextChanged = firstChanged;
      firstChanged = input;
    }
  }

  @Override
  T compute() {
    // After a throw, the accumulator may be half changed.
    Accumulator<I, T> running = accumulator == null || has(ERRORED) ? startOver() : accumulator;
    for (Input<I> input = firstChanged; input != null; input = firstChanged) {
      firstChanged = input.nextChanged;
      input.nextChanged = null;
      input.isQueued = false;
      if (input.folded != null) {
        running.remove(input.folded);
      }
      if (!input.isRemoved) {
        I value = input.source.value();
        input.folded = value;
        input.seenChanges = input.source.changes;
        running.add(value);
      }
    }
    return running.result();
  }

  @Override
  T computeAfresh() {
    Accumulator<I, T> fresh = empty.get();
    forEachInput(input -> fresh.add(input.source.value()));
    return fresh.result();
  }

  private Accumulator<I, T> startOver() {
    forEachInput(this::noteChange);
    for (Input<I> input = firstChanged; input != null; input = input.nextChanged) {
      input.folded = null;
    }
    accumulator = empty.get();
    return accumulator;
  }
}
