package dev.tendril.graph;

import it.unimi.dsi.fastutil.ints.IntComparator;
import it.unimi.dsi.fastutil.ints.IntHeapPriorityQueue;
import java.util.Arrays;

/** Records, each with a number: a depth, a cost, a degree or a rank. Immutable. */
public final class Scores {
  private final long[] records;
  private final double[] values;

  Scores(long[] records, double[] values) {
    this.records = records;
    this.values = values;
  }

  /** The number of records. */
  public int size() {
    return records.length;
  }

  /** The record at {@code index}. */
  public long record(int index) {
    return records[index];
  }

  /** The number of the record at {@code index}. */
  public double value(int index) {
    return values[index];
  }

  /** The {@code count} with the highest numbers, highest first, and by id on a tie. */
  public Scores highest(int count) {
    return first(count, (a, b) -> Double.compare(values[b], values[a]));
  }

  /** The {@code count} with the lowest numbers, lowest first, and by id on a tie. */
  public Scores lowest(int count) {
    return first(count, (a, b) -> Double.compare(values[a], values[b]));
  }

  private Scores first(int count, IntComparator byValue) {
    if (count < 0) {
      throw new IllegalArgumentException("a count cannot be negative: " + count);
    }
    IntComparator order = byValue.thenComparing((a, b) -> Long.compare(records[a], records[b]));
    IntHeapPriorityQueue worstFirst = new IntHeapPriorityQueue(order.reversed());
    for (int index = 0; index < size() && count > 0; index++) {
      if (worstFirst.size() < count || order.compare(index, worstFirst.firstInt()) < 0) {
        worstFirst.enqueue(index);
      }
      if (worstFirst.size() > count) {
        worstFirst.dequeueInt();
      }
    }
    int[] kept = new int[worstFirst.size()];
    for (int at = kept.length - 1; at >= 0; at--) {
      kept[at] = worstFirst.dequeueInt();
    }
    return new Scores(
        Arrays.stream(kept).mapToLong(index -> records[index]).toArray(),
        Arrays.stream(kept).mapToDouble(index -> values[index]).toArray());
  }
}
