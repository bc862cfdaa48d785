package dev.tendril.graph;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.function.LongFunction;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/** Finishes each record after all that it leads to, on a stack of its own, or meets a cycle. */
final class DepthFirst {
  /** Takes a record whose neighbors are all done. It must be done itself from then on. */
  interface Finisher {
    void finish(long record, Links neighbors);
  }

  private static final class Frame {
    final long record;
    final Links neighbors;
    int next;

    Frame(long record, Links neighbors) {
      this.record = record;
      this.neighbors = neighbors;
    }
  }

  private final LongFunction<Links> neighborsOf;
  private final LongPredicate isDone;
  private final Finisher finisher;
  private final Deque<Frame> path = new ArrayDeque<>();
  private final LongSet onPath = new LongOpenHashSet();

  DepthFirst(LongFunction<Links> neighborsOf, LongPredicate isDone, Finisher finisher) {
    this.neighborsOf = neighborsOf;
    this.isDone = isDone;
    this.finisher = finisher;
  }

  /** Returns a cycle that it meets, from a record round to that one again, or null. */
  long @Nullable [] run(long start) {
    enter(start);
    for (Frame top = path.peekLast(); top != null; top = path.peekLast()) {
      if (top.next == top.neighbors.count()) {
        finisher.finish(top.record, top.neighbors);
        onPath.remove(path.removeLast().record);
        continue;
      }
      long neighbor = top.neighbors.record(top.next++);
      if (onPath.contains(neighbor)) {
        LongArrayList cycle =
            LongArrayList.toList(
                path.stream()
                    .mapToLong(frame -> frame.record)
                    .dropWhile(record -> record != neighbor));
        cycle.add(neighbor);
        return cycle.toLongArray();
      }
      enter(neighbor);
    }
    return null;
  }

  private void enter(long record) {
    if (!isDone.test(record)) {
      path.addLast(new Frame(record, neighborsOf.apply(record)));
      onPath.add(record);
    }
  }
}
