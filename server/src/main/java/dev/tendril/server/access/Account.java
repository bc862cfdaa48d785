package dev.tendril.server.access;

import com.google.common.base.Splitter;
import com.google.common.collect.ImmutableSortedMap;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/**
 * One user. Stored as the setting {@code user/NAME}, which is part of the on-disk format:
 *
 * <pre>
 * ("admin" | "user") " " passwordHash (" " environment "=" ("READ" | "WRITE"))*
 * </pre>
 */
public record Account(
    String name, boolean admin, String passwordHash, Map<String, Permission> grants) {
  /** Keeps the grants in order, and drops those of nothing. */
  public Account {
    grants = ImmutableSortedMap.copyOf(Maps.filterValues(grants, each -> each != Permission.NONE));
  }

  static Account decode(String name, String stored) {
    List<String> fields = Splitter.on(' ').splitToList(stored);
    Map<String, Permission> grants = new TreeMap<>();
    for (String grant : fields.subList(2, fields.size())) {
      int equals = grant.indexOf('=');
      grants.put(grant.substring(0, equals), Permission.valueOf(grant.substring(equals + 1)));
    }
    return new Account(name, fields.get(0).equals("admin"), fields.get(1), grants);
  }

  String encode() {
    StringBuilder stored = new StringBuilder(admin ? "admin " : "user ").append(passwordHash);
    grants.forEach((where, what) -> stored.append(' ').append(where).append('=').append(what));
    return stored.toString();
  }

  boolean may(Permission need, String environment) {
    return admin || grants.getOrDefault(environment, Permission.NONE).compareTo(need) >= 0;
  }

  @Override
  public String toString() {
    return name;
  }
}
