package dev.tendril.server.service;

import static com.google.common.base.Preconditions.checkArgument;
import static dev.tendril.server.service.Wire.required;

import com.google.common.collect.Lists;
import dev.tendril.server.access.Permission;
import dev.tendril.storage.Changes;
import dev.tendril.storage.Environment;
import dev.tendril.thrift.Commit;
import dev.tendril.thrift.DerivedChange;
import dev.tendril.thrift.WatchOptions;
import dev.tendril.thrift.WatchPage;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The part of {@link NativeService} that defines derived keys and watches commits. */
abstract class DerivedCalls extends UpkeepCalls {
  private static final int LONGEST_WAIT_MILLIS = 60_000;

  /** A waiting watcher is checked this often for its rights, and for a shutdown. */
  private static final long RECHECK_MILLIS = 500;

  DerivedCalls(NativeSession session) {
    super(session);
  }

  @Override
  public boolean defineKey(@Nullable String key, @Nullable String formula) {
    return toRedefine().define(required(key, "key"), required(formula, "formula"));
  }

  @Override
  public boolean undefineKey(@Nullable String key) {
    return toRedefine().undefine(required(key, "key"));
  }

  @Override
  public Map<String, String> definitions() {
    return session.environment(Permission.READ).definitions();
  }

  @Override
  public WatchPage watch(long since, @Nullable WatchOptions given) {
    WatchOptions options = Objects.requireNonNullElseGet(given, WatchOptions::new);
    Changes.Filter filter =
        options.isSetRecord() ? Changes.Filter.ALL.record(options.getRecord()) : Changes.Filter.ALL;
    filter = options.isSetKeys() ? filter.keys(options.getKeys()) : filter;
    long left = options.getWaitMillis();
    checkArgument(
        left >= 0 && left <= LONGEST_WAIT_MILLIS,
        "a watch waits from 0 to %s ms",
        LONGEST_WAIT_MILLIS);
    Changes page = new Changes(List.of(), since, false);
    do {
      page =
          session
              .environment(Permission.READ)
              .changes(page.through(), filter, Duration.ofMillis(Math.min(left, RECHECK_MILLIS)));
      left -= RECHECK_MILLIS;
    } while (page.commits().isEmpty() && !page.more() && left > 0 && !session.gate.isClosing());
    return new WatchPage(
        Lists.transform(page.commits(), DerivedCalls::encode), page.through(), page.more());
  }

  private Environment toRedefine() {
    return session.outsideATransaction(Permission.WRITE, "a definition cannot change");
  }

  private static Commit encode(Changes.Committed commit) {
    return new Commit(
        commit.time(),
        Lists.transform(commit.events(), Wire::encode),
        Lists.transform(commit.derived(), DerivedCalls::encode));
  }

  private static DerivedChange encode(Changes.Derived moved) {
    return new DerivedChange(moved.record(), moved.key())
        .setBefore(moved.before() == null ? null : Wire.encode(moved.before()))
        .setAfter(moved.after() == null ? null : Wire.encode(moved.after()));
  }
}
