package dev.tendril.server.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Ticker;
import com.google.common.util.concurrent.Striped;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.Lock;
import java.util.function.BooleanSupplier;

/**
 * Slows down guessing. After a few failures an address must wait between attempts, twice as long
 * each time. Failures count by address, so nobody can lock a user out from elsewhere. Thread-safe.
 */
final class LoginThrottle {
  static final int FREE_FAILURES_FOR_A_USER = 5;
  static final int FREE_FAILURES_FOR_AN_ADDRESS = 30;

  private static final long LONGEST_WAIT_SECONDS = 60;
  private static final String ANY_USER = "";

  private final Ticker ticker;
  private final Cache<Source, Failures> failures;

  /** One attempt at a time from an address, so that guesses cannot all start before one fails. */
  private final Striped<Lock> turns = Striped.lazyWeakLock(1024);

  private record Source(InetAddress address, String user) {}

  private record Failures(int count, long lastNanos) {}

  LoginThrottle(Ticker ticker) {
    this.ticker = ticker;
    failures =
        Caffeine.newBuilder()
            .ticker(ticker)
            .expireAfterWrite(Duration.ofMinutes(15))
            .maximumSize(100_000)
            .build();
  }

  /** Runs the check of a password, unless the address has to wait, and returns its answer. */
  boolean attempt(InetAddress address, String user, BooleanSupplier check) {
    Source asUser = new Source(address, "user " + user);
    Source asAnyone = new Source(address, ANY_USER);
    Lock turn = turns.get(address);
    turn.lock();
    try {
      refuseIfTooSoon(asUser, FREE_FAILURES_FOR_A_USER);
      refuseIfTooSoon(asAnyone, FREE_FAILURES_FOR_AN_ADDRESS);
      if (check.getAsBoolean()) {
        failures.invalidate(asUser);
        return true;
      }
      for (Source source : List.of(asUser, asAnyone)) {
        Failures before = failures.getIfPresent(source);
        failures.put(source, new Failures(before == null ? 1 : before.count() + 1, ticker.read()));
      }
      return false;
    } finally {
      turn.unlock();
    }
  }

  private void refuseIfTooSoon(Source source, int free) {
    Failures known = failures.getIfPresent(source);
    if (known == null || known.count() < free) {
      return;
    }
    long wait = Math.min(LONGEST_WAIT_SECONDS, 1L << Math.min(known.count() - free, Integer.SIZE));
    long left = wait - TimeUnit.NANOSECONDS.toSeconds(ticker.read() - known.lastNanos());
    if (left > 0) {
      throw AccessException.unknownCaller("too many failed logins; try again in " + left + " s");
    }
  }
}
