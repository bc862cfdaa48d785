package dev.tendril.server.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.HashFunction;
import com.google.common.hash.Hashing;
import dev.tendril.storage.Database;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** The users of a database, kept among its settings. Thread-safe. */
public final class Accounts {
  /** The first user. */
  public static final String ADMIN = "admin";

  private static final String SETTING = "user/";

  private final Database database;
  private final String localSecret = Secrets.random();

  /** Fast keyed hashes of passwords already verified, so that a pool can connect at once. */
  private final Map<String, String> verified = new ConcurrentHashMap<>();

  private final HashFunction quickHash = Hashing.hmacSha256(Secrets.random().getBytes(UTF_8));

  /** The accounts of {@code database}. */
  public Accounts(Database database) {
    this.database = database;
  }

  /** A second password for {@link #ADMIN}, good while this process runs, for local commands. */
  public String localSecret() {
    return localSecret;
  }

  /** Whether the user has a password. */
  public boolean exists(String user) {
    return database.settings(SETTING).containsKey(SETTING + user);
  }

  /** Creates the user or changes their password. */
  public void setPassword(String user, String password) {
    database.putSetting(SETTING + user, PasswordHash.of(password));
  }

  /**
   * Checks a password.
   *
   * @throws AccessException if the name or the password is wrong
   */
  public void authenticate(String user, String password) {
    if (user.equals(ADMIN) && Secrets.same(password, localSecret)) {
      return;
    }
    String stored = database.settings(SETTING).get(SETTING + user);
    String quick = quickHash.hashString(stored + password, UTF_8).toString();
    if (Secrets.same(quick, verified.getOrDefault(user, ""))) {
      return;
    }
    if (stored == null || !PasswordHash.matches(stored, password)) {
      throw new AccessException("the user name or password is wrong");
    }
    verified.put(user, quick);
  }
}
