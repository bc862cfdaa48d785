package dev.tendril.server.access;

import static com.google.common.base.Preconditions.checkArgument;

import dev.tendril.storage.Database;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The users of a database, kept among its settings. {@link Gate} makes the changes, one at a time.
 */
public final class Accounts {
  /** The first user, who stays an admin. */
  public static final String ADMIN = "admin";

  static final int MAX_USERS = 100_000;
  static final int MAX_PASSWORD_LENGTH = 1024;

  private static final String SETTING = "user/";
  private static final Pattern NAME = Pattern.compile("[\\p{L}\\p{N}_.@+-]{1,128}");

  private final Database database;
  private final SortedMap<String, Account> byName = new ConcurrentSkipListMap<>();

  /** What is null or left out stays as it is. */
  public record Change(
      String name,
      boolean create,
      @Nullable String password,
      @Nullable Boolean admin,
      Map<String, Permission> grants) {
    @Override
    public String toString() {
      return "a change to " + name;
    }
  }

  Accounts(Database database) {
    this.database = database;
    database.onSettingsChange(this::reload);
    reload("");
  }

  @Nullable Account find(String name) {
    return byName.get(name);
  }

  List<Account> all() {
    return List.copyOf(byName.values());
  }

  void apply(Change change) {
    String name = change.name();
    checkArgument(
        NAME.matcher(name).matches(), "a user's name is 1 to 128 letters, digits or _.@+-");
    Account old = byName.get(name);
    if (change.create()) {
      checkArgument(old == null, "the user '%s' already exists", name);
      checkArgument(byName.size() < MAX_USERS, "a database holds at most %s users", MAX_USERS);
    } else if (old == null && !(name.equals(ADMIN) && change.password() != null)) {
      throw noSuchUser(name);
    }
    boolean admin =
        change.admin() == null
            ? name.equals(ADMIN) || (old != null && old.admin())
            : change.admin();
    checkArgument(admin || !name.equals(ADMIN), "'admin' must stay an admin");
    Map<String, Permission> grants = new TreeMap<>(old == null ? Map.of() : old.grants());
    // Also refuses a name that no environment could have.
    change.grants().keySet().forEach(database::findEnvironment);
    grants.putAll(change.grants());
    String hash =
        old != null && change.password() == null ? old.passwordHash() : hash(change.password());
    Account account = new Account(name, admin, hash, grants);
    database.putSetting(SETTING + name, account.encode());
  }

  void remove(String name) {
    checkArgument(!name.equals(ADMIN), "'admin' cannot be removed");
    if (!byName.containsKey(name)) {
      throw noSuchUser(name);
    }
    database.putSetting(SETTING + name, null);
  }

  /** In a cluster, a change may come from another node. */
  private synchronized void reload(String prefix) {
    String start = prefix.startsWith(SETTING) ? prefix.substring(SETTING.length()) : "";
    Map<String, Account> stored = new HashMap<>();
    database
        .settings(SETTING + start)
        .forEach(
            (setting, text) -> {
              String name = setting.substring(SETTING.length());
              stored.put(name, Account.decode(name, text));
            });
    byName.putAll(stored);
    byName.subMap(start, start + Character.MAX_VALUE).keySet().retainAll(stored.keySet());
  }

  private static String hash(@Nullable String password) {
    if (password == null || password.isEmpty() || password.length() > MAX_PASSWORD_LENGTH) {
      throw new IllegalArgumentException(
          "a password has 1 to " + MAX_PASSWORD_LENGTH + " characters");
    }
    return PasswordHash.of(password);
  }

  private static IllegalArgumentException noSuchUser(String name) {
    return new IllegalArgumentException("there is no user '" + name + "'");
  }
}
