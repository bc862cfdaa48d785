package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** An {@link Overlay}'s links as seen from both ends, merged into pages of the state below. */
final class LinkOverlay {
  private static final Comparator<End> ORDER =
      Comparator.comparing(End::direction)
          .thenComparingLong(End::record)
          .thenComparing(End::key, Links.KEY_ORDER)
          .thenComparingLong(End::far);

  /** Whether each link that the overlay has touched is now present. */
  private final NavigableMap<End, Boolean> present = new TreeMap<>(ORDER);

  private record End(Direction direction, long record, String key, long far) {}

  void set(Fact link, boolean isPresent) {
    long target = link.value().asLong();
    present.put(new End(Direction.OUT, link.record(), link.key(), target), isPresent);
    present.put(new End(Direction.IN, target, link.key(), link.record()), isPresent);
  }

  Links read(Facts base, long record, Direction direction, Page page) {
    Deque<End> added = new ArrayDeque<>();
    long removed = 0;
    End first = new End(direction, record, "", Long.MIN_VALUE);
    for (Map.Entry<End, Boolean> entry : present.tailMap(first).entrySet()) {
      End end = entry.getKey();
      if (end.direction() != direction || end.record() != record) {
        break;
      }
      if (!entry.getValue()) {
        removed++;
      } else if (page.admits(end.key(), end.far())) {
        added.add(end);
      }
    }
    if (added.isEmpty() && removed == 0) {
      return base.links(record, direction, page);
    }

    Links.Builder merged = new Links.Builder();
    int enough = (int) Math.min(Integer.MAX_VALUE, page.limit() + removed);
    base.links(record, direction, page.withLimit(enough))
        .forEachLink(
            (key, far) -> {
              End below = new End(direction, record, key, far);
              while (!added.isEmpty() && ORDER.compare(added.peek(), below) < 0) {
                append(merged, added.remove(), page);
              }
              if (!present.containsKey(below)) {
                append(merged, below, page);
              }
            });
    added.forEach(end -> append(merged, end, page));
    return merged.build();
  }

  private static void append(Links.Builder links, End end, Page page) {
    if (links.count() < page.limit()) {
      links.add(end.key(), end.far());
    }
  }
}
