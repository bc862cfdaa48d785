package dev.tendril.client;

import dev.tendril.thrift.LinkOptions;
import dev.tendril.thrift.LinkPosition;

/**
 * Narrows a trace or follows. Links are ordered by key, then by the id at the far end. Immutable:
 * start from {@link #ALL}.
 */
public final class LinkQuery {
  /** Every link, now. */
  public static final LinkQuery ALL = new LinkQuery(new LinkOptions());

  final LinkOptions options;

  private LinkQuery(LinkOptions options) {
    this.options = options;
  }

  /** As of a time. */
  public LinkQuery at(long time) {
    return new LinkQuery(options.deepCopy().setTime(time));
  }

  /** Only links under this key. */
  public LinkQuery key(String key) {
    return new LinkQuery(options.deepCopy().setKey(key));
  }

  /** At most this many links for each record. */
  public LinkQuery limit(int limit) {
    return new LinkQuery(options.deepCopy().setLimit(limit));
  }

  /** Only links after this one. Pass the last link of a page to get the next page. */
  public LinkQuery after(String key, long record) {
    return new LinkQuery(options.deepCopy().setAfter(new LinkPosition(key, record)));
  }
}
