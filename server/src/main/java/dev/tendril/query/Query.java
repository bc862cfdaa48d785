package dev.tendril.query;

import static com.google.common.base.Preconditions.checkArgument;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import dev.tendril.storage.Event;
import dev.tendril.storage.Records;
import dev.tendril.storage.Value;
import dev.tendril.storage.ValueRange;
import dev.tendril.storage.ValueVisitor;
import dev.tendril.storage.View;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.function.LongPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The reads of one request, on one view. All that they return counts against one limit on the size
 * of the reply. For one thread, and for as long as the view lasts.
 */
public final class Query {
  /** Keys in one sort order. */
  private static final int MAX_ORDERS = 64;

  private final Navigator navigator;
  private final View view;
  private final ReplyBudget budget;

  /** Starts a request. */
  public Query(View view) {
    this(view, new Work(), new ReplyBudget());
  }

  private Query(View view, Work work, ReplyBudget budget) {
    this.view = view;
    this.navigator = new Navigator(view, work);
    this.budget = budget;
  }

  /** Runs a request at a time, or (null) on the present. */
  public static <T> T on(Records records, @Nullable Long time, Function<Query, T> reader) {
    Function<View, T> onView = view -> reader.apply(new Query(view));
    return time == null ? records.read(onView) : records.readAt(time, onView);
  }

  /** The view, for reads too small to count. */
  public View view() {
    return view;
  }

  /** What the request has done so far. */
  public Work work() {
    return navigator.work;
  }

  /** Goes on with the request at another time, or (null) at the same one. */
  public <T> T at(@Nullable Long time, Function<Query, T> reader) {
    return time == null
        ? reader.apply(this)
        : view.at(time, then -> reader.apply(new Query(then, work(), budget)));
  }

  /** One page of the record's links. */
  public Links links(long record, Direction direction, Page page) {
    int most = Math.min(page.limit(), ReplyBudget.MAX_ENTRIES + 1);
    Links links = view.links(record, direction, page.withLimit(most));
    budget.spend(links.count());
    return links;
  }

  /** The records that meet the condition, ascending. */
  public List<Long> find(Condition condition) {
    return find(condition, Strategy.AUTO);
  }

  /** As {@link #find(Condition)}, walking navigation keys the given way. */
  public List<Long> find(Condition condition, Strategy strategy) {
    return ascending(new Finder(navigator, strategy).find(condition, null));
  }

  /** Whether a record meets the condition, for asking of one record at a time. */
  public LongPredicate matcher(Condition condition) {
    Finder finder = new Finder(navigator, Strategy.AUTO);
    return record -> !finder.find(condition, LongSet.of(record)).isEmpty();
  }

  /** The records that hold exactly one of these values under the key, ascending. Case counts. */
  public List<Long> lookup(String key, Collection<Value> values) {
    LongSet records = new LongOpenHashSet();
    for (Value wanted : values) {
      navigator.scan(
          key,
          ValueRange.only(wanted),
          (record, value) -> {
            if (value.equals(wanted)) {
              records.add(record);
            }
            return true;
          });
    }
    budget.spend(records.size());
    return ascending(records);
  }

  /** Sorts the records if there are orders, then skips some and keeps at most {@code limit}. */
  public List<Long> arrange(List<Long> records, List<Order> orders, int skip, int limit) {
    checkArgument(skip >= 0 && limit >= 0, "skip and limit cannot be negative");
    checkArgument(orders.size() <= MAX_ORDERS, "an order may have at most %s keys", MAX_ORDERS);
    List<Long> sorted = orders.isEmpty() ? records : Sorter.sort(navigator, records, orders);
    int start = Math.min(skip, sorted.size());
    int count = Math.min(limit, sorted.size() - start);
    budget.spend(count);
    return sorted.subList(start, start + count);
  }

  /** The distinct values that the key or path gives for the record, oldest first. */
  public List<Value> select(long record, KeyPath key) {
    List<Value> values = navigator.select(record, key);
    count(values);
    return values;
  }

  /** The record's keys in order, each with its values, oldest first. */
  public Map<String, List<Value>> select(long record) {
    Map<String, List<Value>> fields = view.get(record);
    fields.values().forEach(this::count);
    return fields;
  }

  /** The records where the path's last key is read, starting from the record. */
  public List<Long> ends(long record, KeyPath key) {
    return LongArrayList.wrap(navigator.reach(record, key.hops(), true));
  }

  /** Every value that the key or path gives, in order, with the records that give it. */
  public SortedMap<Value, SortedSet<Long>> browse(KeyPath key) {
    SortedMap<Value, SortedSet<Long>> records = new TreeMap<>();
    ValueVisitor file =
        (record, value) -> {
          records.computeIfAbsent(budget.spend(value), unused -> new TreeSet<>()).add(record);
          return true;
        };
    if (key.isPlain()) {
      navigator.scan(key.last(), ValueRange.ALL, file);
    } else {
      for (long record : navigator.starts(key).toLongArray()) {
        navigator.distinct(record, key).forEach(value -> file.visit(record, value));
      }
    }
    return records;
  }

  /** A calculation over the key in these records, or in all if null. Empty if it has no result. */
  public Optional<Value> calculate(
      Calculation calculation, KeyPath key, @Nullable Collection<Long> records) {
    return new Calculator(navigator).calculate(calculation, key, records);
  }

  /** The changes to a field, or (null) to the whole record, oldest first. */
  public List<Event> history(long record, @Nullable String key) {
    List<Event> events = key == null ? view.history(record) : view.history(record, key);
    events.forEach(event -> budget.spend(event.value()));
    return events;
  }

  /** Counts entries that the caller adds to its reply. */
  public void count(int entries) {
    budget.spend(entries);
  }

  /** Counts values that the caller repeats in its reply. */
  public void count(Collection<Value> values) {
    values.forEach(budget::spend);
  }

  private static List<Long> ascending(LongSet records) {
    long[] sorted = records.toLongArray();
    Arrays.sort(sorted);
    return LongArrayList.wrap(sorted);
  }
}
