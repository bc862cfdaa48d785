package dev.tendril.storage;

import com.google.common.base.Ascii;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A database's environments, by name. Thread-safe. */
final class Environments {
  private static final Pattern NAME =
      Pattern.compile("\\w{1," + Limits.ENVIRONMENT_NAME_LENGTH + "}");

  private final Engine engine;
  private final Map<String, Environment> byName = new ConcurrentSkipListMap<>();

  Environments(Engine engine) {
    this.engine = engine;
  }

  /** In order, and always current. */
  Collection<Environment> all() {
    return byName.values();
  }

  @Nullable Environment find(String name) {
    Environment known = byName.get(name);
    if (known == null && !NAME.matcher(name).matches()) {
      throw new IllegalArgumentException(
          "'%s' is not a valid environment name: use 1 to %d of A-Z, a-z, 0-9 and _"
              .formatted(Ascii.truncate(name, 80, "..."), Limits.ENVIRONMENT_NAME_LENGTH));
    }
    return known;
  }

  Environment get(String name) {
    return Objects.requireNonNull(byName.get(name), name);
  }

  /** Builds each stored environment's state anew. No commit may run. */
  void load() {
    all().forEach(Environment::rebuild);
    engine
        .catalog
        .environments()
        .forEach(
            (name, number) ->
                byName.computeIfAbsent(name, unused -> new Environment(name, number, engine)));
  }

  /** One at a time. Returns false if it exists. */
  boolean create(String name) {
    if (byName.containsKey(name)) {
      return false;
    }
    if (byName.size() >= Limits.ENVIRONMENTS) {
      throw new DatabaseException(
          DatabaseException.Reason.LIMIT,
          "a database holds at most " + Limits.ENVIRONMENTS + " environments");
    }
    Map<String, Integer> numbers = engine.catalog.environments();
    int number = numbers.getOrDefault(name, Collections.max(numbers.values()) + 1);
    engine.catalog.putEnvironment(name, number);
    byName.put(name, new Environment(name, number, engine));
    return true;
  }
}
