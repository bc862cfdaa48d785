package dev.tendril.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.OptionalDouble;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The best paths between two records, made only as they are taken. Take them while the graph is
 * open.
 */
public final class Paths {
  private final OptionalDouble cost;
  private final Supplier<long @Nullable []> next;
  private final Budget budget;

  Paths(OptionalDouble cost, Budget budget, Supplier<long @Nullable []> next) {
    this.cost = cost;
    this.budget = budget;
    this.next = next;
  }

  static Paths none(Budget budget) {
    return new Paths(OptionalDouble.empty(), budget, () -> null);
  }

  /** The hops or the total weight of each path. Empty if there is no path. */
  public OptionalDouble cost() {
    return cost;
  }

  /** Up to {@code limit} more paths, each the records from the first end to the other. */
  public List<long[]> take(int limit) {
    List<long[]> paths = new ArrayList<>();
    for (long[] path; paths.size() < limit && (path = next.get()) != null; ) {
      budget.reserve(Footprint.ofArray(path.length, Long.BYTES) + Footprint.SMALL_OBJECT);
      paths.add(path);
    }
    return paths;
  }
}
