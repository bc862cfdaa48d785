package dev.tendril.client;

import dev.tendril.thrift.ReadOptions;
import java.util.List;

/** Narrows a read of values. Immutable: start from {@link #ALL}. */
public final class ReadQuery {
  /** Every key, now. */
  public static final ReadQuery ALL = new ReadQuery(new ReadOptions());

  final ReadOptions options;

  private ReadQuery(ReadOptions options) {
    this.options = options;
  }

  /** As of a time. */
  public ReadQuery at(long time) {
    return new ReadQuery(options.deepCopy().setTime(time));
  }

  /** Only these keys. In a {@code get} they may navigate, as in {@code friends.name}. */
  public ReadQuery keys(String... keys) {
    return new ReadQuery(options.deepCopy().setKeys(List.of(keys)));
  }
}
