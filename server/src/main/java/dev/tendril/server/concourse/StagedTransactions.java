package dev.tendril.server.concourse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tendril.server.access.AccessException;
import dev.tendril.server.access.Caller;
import dev.tendril.server.access.Gate;
import dev.tendril.storage.Transaction;
import java.util.Optional;

/**
 * The transactions of Concourse clients, at most one for each access token. They belong to a user
 * and not to a connection, and outlive the token, since a driver that logs in again goes on with
 * its old transaction. The database expires those that are left. Thread-safe.
 */
final class StagedTransactions {
  private static final int MAX_REMEMBERED = 100_000;

  private final Cache<String, Staged> byToken =
      Caffeine.newBuilder()
          .expireAfterAccess(Gate.TOKEN_LIFETIME)
          .maximumSize(MAX_REMEMBERED)
          .build();

  /** {@code stamp} tells it from earlier ones under the same token. */
  record Staged(
      String token, long stamp, String user, String environment, Transaction transaction) {}

  /** Replaces and aborts any that the token already has. */
  void add(Staged staged) {
    Optional.ofNullable(byToken.asMap().put(staged.token(), staged))
        .ifPresent(old -> old.transaction().abort());
  }

  Optional<Staged> find(Struct transactionToken, Caller caller) {
    Staged staged =
        byToken.getIfPresent(ConcourseService.tokenOf(transactionToken.get(1, Struct.class)));
    if (staged == null || staged.stamp() != transactionToken.get(2, Long.class)) {
      return Optional.empty();
    }
    if (!staged.user().equals(caller.user())) {
      throw AccessException.forbidden("the transaction belongs to another user");
    }
    return Optional.of(staged);
  }

  /** Aborts it, unless it has been committed. */
  void end(Staged staged) {
    byToken.asMap().remove(staged.token(), staged);
    staged.transaction().abort();
  }

  void endFor(String token) {
    Optional.ofNullable(byToken.getIfPresent(token)).ifPresent(this::end);
  }
}
