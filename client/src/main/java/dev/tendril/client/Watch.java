package dev.tendril.client;

import dev.tendril.thrift.DerivedChange;
import dev.tendril.thrift.WatchOptions;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * Commits in order, with no gap and no repeat. It holds nothing on the server, so after any
 * failure, a restart too, just poll again. For one thread.
 *
 * <pre>{@code
 * Watch watch = tendril.watch(tendril.now()).keys(List.of("total_cost"));
 * for (Watch.Commit commit : watch.poll(Duration.ofMinutes(1))) { ... }
 * }</pre>
 */
public final class Watch {
  /** One call waits no longer, so that it stays within a client's time-out. */
  private static final long CALL_MILLIS = 5000;

  /** What one commit removed and added, and the derived values that it moved. */
  public record Commit(long time, List<Event> events, List<Derived> derived) {}

  /** A derived value that moved. Null is no value. */
  public record Derived(long record, String key, @Nullable Object before, @Nullable Object after) {}

  private final Operations operations;
  private final WatchOptions options = new WatchOptions();
  private long position;

  Watch(Operations operations, long since) {
    this.operations = operations;
    position = since;
  }

  /** From here on, only changes in this record and to links that point at it. */
  public Watch record(long record) {
    options.setRecord(record);
    return this;
  }

  /** From here on, only changes under these keys. None means all. */
  public Watch keys(Collection<String> keys) {
    options.setKeys(List.copyOf(keys));
    return this;
  }

  /** The time up to which every commit has been given. A later watch can resume from it. */
  public long position() {
    return position;
  }

  /** The next commits. Empty if there is none, and none came within {@code wait}. */
  public List<Commit> poll(Duration wait) {
    long start = System.nanoTime();
    while (true) {
      long left =
          TimeUnit.MILLISECONDS.convert(wait)
              - TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - start);
      options.setWaitMillis((int) Math.max(0, Math.min(left, CALL_MILLIS)));
      var page = operations.call(server -> server.watch(position, options));
      position = page.getThrough();
      if (!page.getCommits().isEmpty() || (left <= CALL_MILLIS && !page.isMore())) {
        return page.getCommits().stream().map(Watch::decode).toList();
      }
    }
  }

  private static Commit decode(dev.tendril.thrift.Commit commit) {
    return new Commit(
        commit.getTime(),
        commit.getEvents().stream().map(Event::new).toList(),
        commit.getDerived().stream().map(Watch::decode).toList());
  }

  private static Derived decode(DerivedChange moved) {
    return new Derived(
        moved.getRecord(),
        moved.getKey(),
        moved.isSetBefore() ? WireValues.decode(moved.getBefore()) : null,
        moved.isSetAfter() ? WireValues.decode(moved.getAfter()) : null);
  }
}
