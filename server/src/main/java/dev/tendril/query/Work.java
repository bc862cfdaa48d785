package dev.tendril.query;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Counts what a query reads, notes the planner's choices, and lets the planner try a step under a
 * budget. Costs are in rough units of one link followed in the index.
 */
public final class Work {
  static final int STORE_ROW = 8;
  static final int RECORD_READ = 40;

  private static final int MAX_STEPS = 200;

  private final List<String> steps = new ArrayList<>();
  private long valuesRead;
  private long linksFollowed;
  private long cost;
  private long ceiling = Long.MAX_VALUE;

  private static final class OverBudget extends RuntimeException {
    private static final long serialVersionUID = 1;

    OverBudget() {
      super(null, null, false, false);
    }
  }

  Work() {}

  /** The planner's choices, in words. */
  public List<String> steps() {
    return List.copyOf(steps);
  }

  /** Values read from the store or the record cache, including those of abandoned plans. */
  public long valuesRead() {
    return valuesRead;
  }

  /** Links followed, including those of abandoned plans. */
  public long linksFollowed() {
    return linksFollowed;
  }

  void note(Supplier<String> step) {
    if (steps.size() < MAX_STEPS) {
      steps.add(step.get());
    }
  }

  void readValues(int count, long atCost) {
    valuesRead += count;
    spend(atCost);
  }

  void followLinks(int count, long atCost) {
    linksFollowed += count;
    spend(atCost);
  }

  boolean isUnderBudget() {
    return ceiling != Long.MAX_VALUE;
  }

  void giveUpIfUnderBudget() {
    if (isUnderBudget()) {
      throw new OverBudget();
    }
  }

  /** The most that can still be spent. */
  long remaining() {
    return ceiling - cost;
  }

  /** The step's result, or null if it would cost more than {@code budget}. */
  <T> @Nullable T within(long budget, Supplier<T> step) {
    long outer = ceiling;
    int noted = steps.size();
    ceiling = cost + Math.min(budget, remaining());
    try {
      return step.get();
    } catch (OverBudget e) {
      steps.subList(noted, steps.size()).clear();
      if (ceiling == outer) {
        throw e;
      }
      return null;
    } finally {
      ceiling = outer;
    }
  }

  /** Charges before the work is done, so a step that cannot fit costs nothing. */
  void spend(long amount) {
    if (amount > remaining()) {
      throw new OverBudget();
    }
    cost += amount;
  }
}
