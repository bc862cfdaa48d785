package dev.tendril.query;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import dev.tendril.storage.Value;
import dev.tendril.storage.ValueRange;
import dev.tendril.storage.ValueVisitor;
import dev.tendril.storage.View;
import it.unimi.dsi.fastutil.longs.LongLinkedOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** The reads that queries are made of, on one view, each charged to the query's {@link Work}. */
final class Navigator {
  /** Finding a record's list in the index, in units of one link. */
  static final int LIST_LOOKUP = 4;

  final View view;
  final Work work;

  /** What one link costs: more in the past, where links come from the store. */
  final int linkCost;

  Navigator(View view, Work work) {
    this.view = view;
    this.work = work;
    linkCost = view.isPast() ? Work.STORE_ROW : 1;
  }

  /** The far ends of the record's links under a key, ascending. */
  long[] step(long record, String key, Direction direction) {
    // One more than the budget allows is enough to give up on a hub.
    int most = (int) Math.min(Integer.MAX_VALUE - 1, work.remaining() / linkCost) + 1;
    Links links = view.links(record, direction, Page.ALL.withKey(key).withLimit(most));
    work.followLinks(links.count(), (long) linkCost * (LIST_LOOKUP + links.count()));
    return links.isEmpty() ? new long[0] : links.records(0);
  }

  /** The stored values of a field, oldest first, or the record's id for {@link KeyPath#ID}. */
  List<Value> field(long record, String key) {
    if (key.equals(KeyPath.ID)) {
      return List.of(Value.of(record));
    }
    List<Value> values = view.get(record, key);
    work.readValues(values.size(), (long) Work.RECORD_READ + values.size());
    return values;
  }

  /** The distinct values that the path leads to from the record, in the order of discovery. */
  List<Value> select(long record, KeyPath path) {
    return values(record, path, path.calculation() == null);
  }

  /** As {@link #select} in any order, which reads no record on the way. */
  List<Value> distinct(long record, KeyPath path) {
    return values(record, path, false);
  }

  private List<Value> values(long record, KeyPath path, boolean inOrder) {
    List<Value> values;
    if (path.hops().isEmpty()) {
      values = field(record, path.last());
    } else {
      Set<Value> distinct = new LinkedHashSet<>();
      for (long end : reach(record, path.hops(), inOrder)) {
        distinct.addAll(field(end, path.last()));
      }
      values = List.copyOf(distinct);
    }
    if (path.calculation() == null) {
      return values;
    }
    Value result = Tally.of(path.calculation(), values);
    return result == null ? List.of() : List.of(result);
  }

  /** The records that the hops lead to. {@code inOrder} follows each field's links oldest first. */
  long[] reach(long start, List<String> hops, boolean inOrder) {
    long[] records = {start};
    for (String key : hops) {
      LongSet next = new LongLinkedOpenHashSet();
      for (long record : records) {
        long[] targets = step(record, key, Direction.OUT);
        if (inOrder && targets.length > 1) {
          // Only the record knows in which order its links were made.
          targets =
              field(record, key).stream().filter(Value::isLink).mapToLong(Value::asLong).toArray();
        }
        for (long target : targets) {
          next.add(target);
        }
      }
      records = next.toLongArray();
    }
    return records;
  }

  void scan(String key, ValueRange range, ValueVisitor visitor) {
    work.spend(Work.RECORD_READ + view.scanOverhead(key, range) * linkCost);
    view.scan(
        key,
        range,
        (record, value) -> {
          if (value.isLink()) {
            work.followLinks(1, linkCost);
          } else {
            work.readValues(1, Work.STORE_ROW);
          }
          return visitor.visit(record, value);
        });
  }

  /** The records from which the path could lead somewhere. */
  LongSet starts(KeyPath path) {
    if (path.first().equals(KeyPath.ID)) {
      return inventory();
    }
    LongSet records = new LongOpenHashSet();
    scan(
        path.first(),
        path.hops().isEmpty() ? ValueRange.ALL : ValueRange.LINKS,
        (record, value) -> {
          records.add(record);
          return true;
        });
    return records;
  }

  LongSet inventory() {
    // Its size is unknown until it has been read, so it is tried only when nothing else will do.
    work.spend(Integer.MAX_VALUE);
    long[] records = view.inventory();
    work.readValues(records.length, 0);
    return new LongOpenHashSet(records);
  }
}
