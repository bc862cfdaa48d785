package dev.tendril.graph;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongArrays;
import java.util.Arrays;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.LongPredicate;

/**
 * Questions about one state of an acyclic key, whose links point from child to parent. A record is
 * its own ancestor. For one thread.
 *
 * <p>With a {@link Lineage}, a search takes a few kilobytes that its thread reuses, and more only
 * if the graph is wider than that. Without one it first has to place all its records' ancestors.
 */
public final class Ancestry {
  static final int VISITED_CAPACITY = 512;
  private static final ThreadLocal<Frontier> BUFFERS =
      ThreadLocal.withInitial(() -> new Frontier(VISITED_CAPACITY));

  private static final int FIRST_SPAN = 32;

  private static final int FIRST = 0;
  private static final int SECOND = 1;

  /** The color of what lies below a merge base, or of what is had already. */
  private static final int SETTLED = 2;

  private final Function<long[], Location[]> locator;
  private final Budget budget;
  private final Frontier buffers;

  private Ancestry(Function<long[], Location[]> locator, Budget budget, Frontier buffers) {
    this.locator = locator;
    this.budget = budget;
    this.buffers = buffers;
  }

  /** Over {@code graph}, which is the state at {@code time} of what {@code lineage} follows. */
  @Internal
  public static Ancestry of(Lineage lineage, LinkSource graph, long time, Budget budget) {
    return new Ancestry(
        records -> lineage.locate(graph, time, budget, records), budget, BUFFERS.get());
  }

  /** Over any state. A cycle among the ancestors is an {@link IllegalArgumentException}. */
  public static Ancestry of(String key, LinkSource graph, Budget budget) {
    return new Ancestry(
        records -> Lineage.locateAlone(graph, Page.ALL.withKey(key), budget, records),
        budget,
        BUFFERS.get());
  }

  /** For tests and benchmarks. */
  Ancestry using(Frontier other) {
    return new Ancestry(locator, budget, other);
  }

  /** The record's max_cut: the most links on any way from it to a root. */
  public int height(long record) {
    return locate(record)[0].maxCut();
  }

  /** Whether {@code head} is {@code candidate} or reaches it. */
  public boolean isAncestor(long candidate, long head) {
    Location[] ends = locate(candidate, head);
    int cut = ends[0].maxCut();
    // An ancestor mostly joins the spine not far above itself, so the spine is tried from there
    // first.
    for (long span = FIRST_SPAN; 4 * span < ends[1].maxCut() - cut; span *= 4) {
      if (reaches(ends[1].onSpineAt(cut + (int) span), ends[0])) {
        return true;
      }
    }
    return reaches(ends[1], ends[0]);
  }

  /** The highest ancestor of {@code head} that meets the test, and the least id on a tie. */
  public OptionalLong find(long head, LongPredicate test) {
    OptionalLong best = OptionalLong.empty();
    int bestCut = 0;
    try (Frontier frontier = buffers.take()) {
      frontier.addOnce(locate(head)[0], budget);
      while (!frontier.isEmpty()) {
        Segment segment = frontier.next();
        for (int index = frontier.entered[FIRST];
            index >= 0 && segment.minCut + index >= bestCut;
            index--) {
          budget.step(32);
          long record = segment.record(index);
          boolean better =
              best.isEmpty() || segment.minCut + index > bestCut || record < best.getAsLong();
          if (better && test.test(record)) {
            best = OptionalLong.of(record);
            bestCut = segment.minCut + index;
          }
        }
        for (Location prior : segment.priors) {
          if (prior.maxCut() >= bestCut) {
            frontier.addOnce(prior, budget);
          }
        }
      }
      return best;
    }
  }

  /**
   * What {@code head} reaches and none of {@code have} does, by height and then id: ancestors
   * first.
   */
  public long[] missing(long head, long... have) {
    long[] all = Arrays.copyOf(have, have.length + 1);
    all[have.length] = head;
    Location[] starts = locate(all);
    LongArrayList records = new LongArrayList();
    LongArrayList cuts = new LongArrayList();
    try (Frontier frontier = buffers.take()) {
      for (int i = 0; i < starts.length; i++) {
        frontier.add(starts[i], i == have.length ? FIRST : SETTLED, budget);
      }
      while (frontier.waiting[FIRST] > 0) {
        Segment segment = frontier.next();
        for (int index = frontier.entered[SETTLED] + 1; index <= frontier.entered[FIRST]; index++) {
          budget.reserve(4L * Long.BYTES);
          records.add(segment.record(index));
          cuts.add((long) segment.minCut + index);
        }
        addPriors(
            frontier, segment, frontier.entered[SETTLED] == Frontier.NOT_ENTERED ? FIRST : SETTLED);
      }
    }
    LongArrays.quickSort(cuts.elements(), records.elements(), 0, records.size());
    return records.toLongArray();
  }

  /** The common ancestors that are not ancestors of another common ancestor, ascending. */
  public long[] mergeBases(long one, long other) {
    Location[] starts = locate(one, other);
    LongArrayList bases = new LongArrayList();
    try (Frontier frontier = buffers.take()) {
      frontier.add(starts[0], FIRST, budget);
      frontier.add(starts[1], SECOND, budget);
      while (frontier.waiting[FIRST] > 0 && frontier.waiting[SECOND] > 0) {
        Segment segment = frontier.next();
        int[] entered = frontier.entered;
        int common = Math.min(entered[FIRST], entered[SECOND]);
        if (common > entered[SETTLED]) {
          bases.add(segment.record(common));
        }
        boolean settled = Math.max(common, entered[SETTLED]) != Frontier.NOT_ENTERED;
        addPriors(
            frontier,
            segment,
            settled ? SETTLED : entered[FIRST] == Frontier.NOT_ENTERED ? SECOND : FIRST);
      }
    }
    bases.sort(null);
    return bases.toLongArray();
  }

  private boolean reaches(Location from, Location sought) {
    int cut = sought.maxCut();
    try (Frontier frontier = buffers.take()) {
      boolean found = descend(from, sought, frontier);
      while (!found && !frontier.isEmpty()) {
        Segment segment = frontier.next();
        for (int prior = 0; prior < segment.priors.length && !found; prior++) {
          found = segment.floors[prior] <= cut && descend(segment.priors[prior], sought, frontier);
        }
      }
      return found;
    }
  }

  /**
   * Goes down the spine for as long as that is the only way to {@code sought}, and queues the fork.
   */
  private boolean descend(Location from, Location sought, Frontier frontier) {
    int cut = sought.maxCut();
    Location at = from;
    while (at.maxCut() >= cut) {
      Segment segment = at.segment;
      if (segment.minCut <= cut) {
        return segment == sought.segment;
      }
      budget.step(1);
      if (segment.skip != null && cut < segment.skipFloor && cut <= segment.skip.maxCut()) {
        at = segment.skip;
      } else if (hasSideThatMayReach(segment, cut)) {
        frontier.addOnce(at, budget);
        return false;
      } else {
        at = segment.priors[0];
      }
    }
    return false;
  }

  private static boolean hasSideThatMayReach(Segment segment, int cut) {
    for (int side = 1; side < segment.priors.length; side++) {
      if (segment.floors[side] <= cut && cut <= segment.priors[side].maxCut()) {
        return true;
      }
    }
    return false;
  }

  private void addPriors(Frontier frontier, Segment segment, int color) {
    for (Location prior : segment.priors) {
      frontier.add(prior, color, budget);
    }
  }

  private Location[] locate(long... records) {
    return locator.apply(records);
  }
}
