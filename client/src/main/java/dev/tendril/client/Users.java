package dev.tendril.client;

import dev.tendril.thrift.Tendril;
import dev.tendril.thrift.UserChange;
import java.util.List;
import java.util.Map;

/** A server's accounts. Only admins may change them, except for their own password. */
public final class Users {
  /** What a user may do in an environment. Later releases may add levels. */
  public enum Access {
    NONE,
    READ,
    /** Includes reading. */
    WRITE
  }

  /** One account. */
  public static final class User {
    private final dev.tendril.thrift.User reply;

    private User(dev.tendril.thrift.User reply) {
      this.reply = reply;
    }

    /** The name to log in with. */
    public String name() {
      return reply.getName();
    }

    /** Whether the user may write everywhere and manage users. */
    public boolean isAdmin() {
      return reply.isAdmin();
    }

    /** The user's access by environment. */
    public Map<String, Access> grants() {
      return WireValues.convert(reply.getGrants(), access -> Access.valueOf(access.name()));
    }
  }

  private final TendrilClient client;

  Users(TendrilClient client) {
    this.client = client;
  }

  /** Every user for an admin, and for others only themselves. */
  public List<User> list() {
    return client.call(Tendril.Iface::users).stream().map(User::new).toList();
  }

  /** Adds a user, who has no grants yet. */
  public void create(String name, String password, boolean admin) {
    change(new UserChange(name).setCreate(true).setPassword(password).setAdmin(admin));
  }

  /** Changes a password, which ends that user's sessions. */
  public void setPassword(String name, String password) {
    change(new UserChange(name).setPassword(password));
  }

  /** Sets a user's access to an environment. It applies from their next call. */
  public void grant(String name, String environment, Access access) {
    change(
        new UserChange(name)
            .setGrants(Map.of(environment, dev.tendril.thrift.Access.valueOf(access.name()))));
  }

  /** Removes a user, which ends their sessions. */
  public void remove(String name) {
    change(new UserChange(name).setRemove(true));
  }

  private void change(UserChange change) {
    client.callOnce(
        server -> {
          server.changeUser(change);
          return true;
        });
  }
}
