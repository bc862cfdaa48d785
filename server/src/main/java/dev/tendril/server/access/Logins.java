package dev.tendril.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Ticker;
import com.google.common.base.Ascii;
import com.google.common.base.Suppliers;
import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import dev.tendril.server.cluster.Node;
import java.net.InetAddress;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Checks passwords, and slows down guessing. Thread-safe. */
final class Logins {
  /** Checked for an unknown user, so that the time taken does not tell who exists. */
  private static final Supplier<String> DECOY =
      Suppliers.memoize(() -> PasswordHash.of(Secrets.random()));

  private final Accounts accounts;
  private final @Nullable Node node;
  private final LoginThrottle throttle;

  /** Fast keyed hashes of passwords already verified, so that a pool can connect at once. */
  private final Map<String, String> verified = new ConcurrentHashMap<>();

  private final HashFunction quickHash = Hashing.hmacSha256(Secrets.random().getBytes(UTF_8));

  Logins(Accounts accounts, @Nullable Node node, Ticker ticker) {
    this.accounts = accounts;
    this.node = node;
    throttle = new LoginThrottle(ticker);
  }

  Account check(String user, String password, InetAddress from) {
    String name = accounts.find(user) == null ? Ascii.truncate(user, 128, "") : user;
    AtomicReference<@Nullable Account> found = new AtomicReference<>();
    throttle.attempt(
        from,
        name,
        () -> {
          found.set(verify(user, password));
          return found.get() != null;
        });
    Account account = found.get();
    if (account == null) {
      throw AccessException.unknownCaller("the user name or password is wrong");
    }
    return account;
  }

  void forget(String user) {
    verified.remove(user);
  }

  /** A node of a cluster may not have heard of a new password yet. */
  private @Nullable Account verify(String user, String password) {
    Account known = accounts.find(user);
    if (isPasswordOf(known, password)) {
      return known;
    } else if (node == null || !node.hasLeader()) {
      return null;
    }
    node.catchUp();
    Account latest = accounts.find(user);
    return !Objects.equals(latest, known) && isPasswordOf(latest, password) ? latest : null;
  }

  private boolean isPasswordOf(@Nullable Account account, String password) {
    if (account == null) {
      PasswordHash.matches(DECOY.get(), password);
      return false;
    }
    String quick = quickHash.hashString(account.passwordHash() + password, UTF_8).toString();
    boolean right =
        Secrets.same(quick, verified.getOrDefault(account.name(), ""))
            || PasswordHash.matches(account.passwordHash(), password);
    if (right) {
      verified.put(account.name(), quick);
    }
    return right;
  }
}
