package dev.tendril.client;

import dev.tendril.thrift.FindOptions;
import dev.tendril.thrift.SortKey;

/** The time, parameters, order and page of a find. Immutable: start from {@link #ALL}. */
public final class FindQuery {
  /** Every match, now, by ascending id. */
  public static final FindQuery ALL = new FindQuery(new FindOptions());

  final FindOptions options;

  private FindQuery(FindOptions options) {
    this.options = options;
  }

  /** As of a time. */
  public FindQuery at(long time) {
    return new FindQuery(options.deepCopy().setTime(time));
  }

  /** Gives {@code $name} in the condition a value, which is never read as part of the language. */
  public FindQuery with(String name, Object value) {
    FindOptions more = options.deepCopy();
    more.putToParameters(name, WireValues.encode(value));
    return new FindQuery(more);
  }

  /** Sorts by a key, after those already given. Records that lack it go last. */
  public FindQuery orderBy(String key, boolean descending) {
    FindOptions more = options.deepCopy();
    more.addToOrder(new SortKey(key).setDescending(descending));
    return new FindQuery(more);
  }

  /** Leaves out the first records. */
  public FindQuery skip(int count) {
    return new FindQuery(options.deepCopy().setSkip(count));
  }

  /** At most this many records. */
  public FindQuery limit(int count) {
    return new FindQuery(options.deepCopy().setLimit(count));
  }
}
