package dev.tendril.graph;

import java.util.AbstractSet;
import java.util.Arrays;
import java.util.Iterator;
import org.jspecify.annotations.Nullable;

/** An unmodifiable set over an ascending range of an array. */
final class SortedIds extends AbstractSet<Long> {
  private final long[] ids;
  private final int start;
  private final int end;

  SortedIds(long[] ids, int start, int end) {
    this.ids = ids;
    this.start = start;
    this.end = end;
  }

  @Override
  public int size() {
    return end - start;
  }

  @Override
  public boolean contains(@Nullable Object candidate) {
    return candidate instanceof Long id && Arrays.binarySearch(ids, start, end, id) >= 0;
  }

  @Override
  public Iterator<Long> iterator() {
    return Arrays.stream(ids, start, end).iterator();
  }
}
