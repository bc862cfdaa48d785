package dev.tendril.storage;

import com.google.common.collect.ImmutableMap;
import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import dev.tendril.storage.DatabaseException.Reason;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * One write, for {@link Records#write}. Immutable. The factories check their arguments, so a batch
 * with a bad key fails before any of it is applied.
 */
public final class Write {
  /** Stages the write, and answers whether it changed anything. */
  private final Predicate<Overlay> effect;

  private final @Nullable String key;

  private Write(@Nullable String key, Predicate<Overlay> effect) {
    this.key = key;
    this.effect = effect;
  }

  /** Adds a value to a field, unless it has an equal one. */
  public static Write add(long record, String key, Value value) {
    Keys.check(key);
    Objects.requireNonNull(value);
    return new Write(
        key,
        overlay ->
            overlay.fact(record, key, value) == null
                && overlay.put(record, key, value, Map.of(), null));
  }

  /** Removes a value from a field. */
  public static Write remove(long record, String key, Value value) {
    Keys.check(key);
    Objects.requireNonNull(value);
    return new Write(key, overlay -> removeValue(overlay, record, key, value));
  }

  /** Makes a value the only one of its field. A link that is already there keeps its properties. */
  public static Write set(long record, String key, Value value) {
    Keys.check(key);
    Objects.requireNonNull(value);
    return new Write(key, overlay -> setValue(overlay, record, key, value));
  }

  /** Links two records with exactly these properties, replacing any that the link had. */
  public static Write link(long source, String key, long target, Map<String, Value> properties) {
    Keys.check(key);
    Map<String, Value> checked = checkProperties(properties);
    Value link = Value.link(target);
    return new Write(
        key, overlay -> overlay.put(source, key, link, checked, overlay.fact(source, key, link)));
  }

  /** Links two records, with no properties. */
  public static Write link(long source, String key, long target) {
    return link(source, key, target, Map.of());
  }

  /** Removes a link. */
  public static Write unlink(long source, String key, long target) {
    return remove(source, key, Value.link(target));
  }

  /** Removes all values of a field. */
  public static Write clear(long record, String key) {
    Keys.check(key);
    return new Write(key, overlay -> removeAll(overlay, record, key));
  }

  /** Removes all values of a record. Links that point at it stay. */
  public static Write clear(long record) {
    return new Write(null, overlay -> removeAll(overlay, record, null));
  }

  /** Removes all values of a record, and the links that point at it. */
  public static Write delete(long record) {
    return new Write(
        null,
        overlay -> {
          boolean hadValues = removeAll(overlay, record, null);
          Links incoming = overlay.links(record, Direction.IN, Page.ALL);
          Value link = Value.link(record);
          incoming.forEachLink((key, source) -> removeValue(overlay, source, key, link));
          return hadValues || !incoming.isEmpty();
        });
  }

  static void refuseDerived(List<Write> writes, Facts facts) {
    for (Write write : writes) {
      if (write.key != null) {
        facts.published().derived.definitions.refuseWriteTo(write.key);
      }
    }
  }

  /** Stages the writes in order, and answers for each whether it changed anything. */
  static BitSet stageAll(List<Write> writes, Overlay overlay) {
    BitSet changed = new BitSet(writes.size());
    int index = 0;
    for (Write write : writes) {
      changed.set(index++, write.effect.test(overlay));
    }
    return changed;
  }

  private static boolean removeValue(Overlay overlay, long record, String key, Value value) {
    Fact fact = overlay.fact(record, key, value);
    if (fact != null) {
      overlay.remove(fact);
    }
    return fact != null;
  }

  private static boolean removeAll(Overlay overlay, long record, @Nullable String key) {
    List<Fact> facts = overlay.facts(record, key);
    facts.forEach(overlay::remove);
    return !facts.isEmpty();
  }

  private static boolean setValue(Overlay overlay, long record, String key, Value value) {
    Fact equal = null;
    boolean removedOthers = false;
    for (Fact fact : overlay.facts(record, key)) {
      if (fact.value().equals(value)) {
        equal = fact;
      } else {
        overlay.remove(fact);
        removedOthers = true;
      }
    }
    Map<String, Value> properties = equal == null ? Map.of() : equal.properties();
    return overlay.put(record, key, value, properties, equal) || removedOthers;
  }

  static Map<String, Value> checkProperties(Map<String, Value> properties) {
    if (properties.size() > Limits.LINK_PROPERTIES) {
      throw new DatabaseException(
          Reason.LIMIT, "a link may have at most " + Limits.LINK_PROPERTIES + " properties");
    }
    Map<String, Value> copy = ImmutableMap.copyOf(properties);
    copy.forEach(
        (name, value) -> {
          Keys.check(name);
          if (value.isLink()) {
            throw new IllegalArgumentException("the property '" + name + "' cannot hold a link");
          }
        });
    return copy;
  }
}
