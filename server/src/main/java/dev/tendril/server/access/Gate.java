package dev.tendril.server.access;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.Ticker;
import com.google.common.base.Ascii;
import dev.tendril.server.cluster.Node;
import dev.tendril.storage.Database;
import dev.tendril.storage.Environment;
import java.net.InetAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The one place where identity and rights are checked. The services never hold the database: they
 * get an environment from here, on every call, so a change of rights applies at once. Thread-safe.
 */
public final class Gate {
  /** How long a token lasts. */
  public static final Duration TOKEN_LIFETIME = Duration.ofHours(24);

  private static final int MAX_TOKENS = 1_000_000;

  private final Database database;
  private final @Nullable Node node;
  private final Accounts accounts;
  private final Logins logins;
  private final Cache<String, Caller> tokens;
  private final String localSecret = Secrets.random();
  private final Account localAdmin = new Account(Accounts.ADMIN, true, localSecret, Map.of());

  private volatile boolean isClosing;

  /**
   * Guards {@code database}. {@code node} is null outside a cluster. Tokens and throttling follow
   * {@code ticker}.
   */
  public Gate(Database database, @Nullable Node node, Ticker ticker) {
    this.node = node;
    this.database = database;
    accounts = new Accounts(database);
    logins = new Logins(accounts, node, ticker);
    tokens =
        Caffeine.newBuilder()
            .ticker(ticker)
            .expireAfterWrite(TOKEN_LIFETIME)
            .maximumSize(MAX_TOKENS)
            .build();
  }

  /** A second password for {@code admin}, good while this process runs, for local commands. */
  public String localSecret() {
    return localSecret;
  }

  /** Whether {@code admin} has a password. */
  public boolean hasAdmin() {
    return accounts.find(Accounts.ADMIN) != null;
  }

  /** Gives {@code admin} a password if there is none yet. */
  public synchronized void ensureAdmin(Supplier<String> password) {
    if (!hasAdmin()) {
      accounts.apply(new Accounts.Change(Accounts.ADMIN, true, password.get(), true, Map.of()));
    }
  }

  /** Checks a name and password from an address. */
  public Caller login(String user, String password, InetAddress from) {
    if (user.equals(Accounts.ADMIN) && Secrets.same(password, localSecret)) {
      return new Caller(user, localSecret);
    }
    return new Caller(user, logins.check(user, password, from).passwordHash());
  }

  /** Names the caller to another node, which trusts this one. */
  public String vouchFor(Caller caller) {
    return caller.user + " " + (caller.proof.equals(localSecret) ? "" : caller.proof);
  }

  /** The caller that another node has vouched for. Rights are checked here as for any other. */
  public Caller vouchedFor(String word) {
    String proof = word.substring(word.indexOf(' ') + 1);
    return new Caller(word.substring(0, word.indexOf(' ')), proof.isEmpty() ? localSecret : proof);
  }

  /** Present in a cluster. */
  public Optional<Node> node() {
    return Optional.ofNullable(node);
  }

  /** A new random token that stands for the caller. */
  public String issueToken(Caller caller) {
    String token = Secrets.random();
    tokens.put(token, caller);
    return token;
  }

  /** The caller that a token stands for. */
  public Caller redeem(String token) {
    Caller caller = tokens.getIfPresent(token);
    if (caller == null) {
      throw AccessException.unknownCaller("the token is unknown or has expired; log in again");
    }
    accountOf(caller);
    return caller;
  }

  /** Makes a token unknown. */
  public void revoke(String token) {
    tokens.invalidate(token);
  }

  /** The environment, which is created if it is new, for a caller with at least {@code need}. */
  public Environment enter(Caller caller, String environment, Permission need) {
    require(caller, environment, need);
    return database.environment(environment);
  }

  /** Refuses a caller with less than {@code need}. */
  public void require(Caller caller, String environment, Permission need) {
    if (!accountOf(caller).may(need, environment)) {
      throw AccessException.forbidden(
          "'%s' may not %s the environment '%s'; an admin can grant that"
              .formatted(
                  caller.user,
                  need == Permission.READ ? "read" : "write to",
                  Ascii.truncate(environment, 80, "...")));
    }
  }

  /** The environments that the caller may read, in order. */
  public List<String> environments(Caller caller) {
    Account account = accountOf(caller);
    return database.environments().stream()
        .filter(name -> account.may(Permission.READ, name))
        .toList();
  }

  /** Whether the environment is missing, as far as the caller may know. */
  public boolean lacks(Caller caller, String environment) {
    return database.findEnvironment(environment).isEmpty()
        && accountOf(caller).may(Permission.READ, environment);
  }

  /** Asks the calls that wait for commits to return, so that a shutdown need not wait for them. */
  public void beginClosing() {
    isClosing = true;
  }

  /** See {@link #beginClosing}. */
  public boolean isClosing() {
    return isClosing;
  }

  /** See {@link Database#now}. */
  public long now() {
    return database.now();
  }

  /** As {@link #now}, for a client. In a cluster only the leader can tell, through the log. */
  public long promiseNow() {
    return node == null ? database.now() : node.replica().stampTime();
  }

  /** Every account for an admin, and for others their own. */
  public List<Account> users(Caller caller) {
    Account own = accountOf(caller);
    return own.admin() ? accounts.all() : List.of(own);
  }

  /**
   * For admins, and for anyone's own password. Synchronized, so that rights cannot lapse midway.
   */
  public synchronized void changeUser(Caller caller, Accounts.Change change) {
    boolean ownPasswordOnly =
        change.name().equals(accountOf(caller).name())
            && change.admin() == null
            && change.grants().isEmpty();
    if (!ownPasswordOnly) {
      requireAdmin(caller);
    }
    accounts.apply(change);
  }

  /** For admins. */
  public synchronized void removeUser(Caller caller, String name) {
    requireAdmin(caller);
    accounts.remove(name);
    logins.forget(name);
  }

  /** The whole database, for an admin. */
  public Database administer(Caller caller) {
    requireAdmin(caller);
    return database;
  }

  /** Refuses everyone else. */
  public void requireAdmin(Caller caller) {
    if (!accountOf(caller).admin()) {
      throw AccessException.forbidden("only an admin may do this");
    }
  }

  private Account accountOf(Caller caller) {
    Account account = caller.proof.equals(localSecret) ? localAdmin : accounts.find(caller.user);
    if (account == null || !account.passwordHash().equals(caller.proof)) {
      throw AccessException.unknownCaller(
          "the user was removed or has a new password; log in again");
    }
    return account;
  }
}
