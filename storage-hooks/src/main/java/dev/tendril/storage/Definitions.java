package dev.tendril.storage;

import static com.google.common.base.Preconditions.checkArgument;

import com.google.common.base.Ascii;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** An environment's derived keys, checked together, and what depends on what. Immutable. */
final class Definitions {
  /** Each formula as it was written, by name. */
  final SortedMap<String, String> texts;

  private final Map<String, Formula> formulas = new HashMap<>();
  private final Map<String, Definition> byName = new HashMap<>();
  private final Map<String, List<Use>> valueUses = new HashMap<>();
  private final Map<String, List<Use>> linkUses = new HashMap<>();
  private final Map<String, Set<Definition>> sameRecordUsers = new HashMap<>();
  private final SortedMap<String, String> recursions = new TreeMap<>();

  /** A definition's use of a key: in the same record, or through an aggregate. */
  record Use(Definition user, Formula.@Nullable Aggregate via) {}

  /** Refuses formulas that are wrong or circular. */
  Definitions(Map<String, String> texts) {
    checkArgument(
        texts.size() <= Limits.DERIVED_KEYS,
        "an environment may have at most %s derived keys",
        Limits.DERIVED_KEYS);
    this.texts = Collections.unmodifiableSortedMap(new TreeMap<>(texts));
    texts.forEach((name, text) -> formulas.put(name, FormulaParser.parse(text)));
    this.texts.keySet().forEach(name -> resolve(name, new ArrayList<>()));
    valueUses.keySet().forEach(key -> sameRecordUsers.put(key, findSameRecordUsers(key)));
  }

  @Nullable Definition find(String key) {
    return byName.get(key);
  }

  /** Whether a change under the key can change a derived value. */
  boolean isInput(String key) {
    return valueUses.containsKey(key) || linkUses.containsKey(key);
  }

  /** Where the key's newest value is an operand. */
  List<Use> usesOfValue(String key) {
    return valueUses.getOrDefault(key, List.of());
  }

  /** The aggregates over the key's links. */
  List<Use> usesOfLinks(String key) {
    return linkUses.getOrDefault(key, List.of());
  }

  /** Those that depend on the key within one record, directly or not. */
  Set<Definition> sameRecordUsers(String key) {
    return sameRecordUsers.getOrDefault(key, Set.of());
  }

  /** Each key of links across which a definition uses itself, with one such definition. */
  SortedMap<String, String> recursions() {
    return recursions;
  }

  /** The stored keys that can give a record inputs to the definition. */
  Set<String> keysFeeding(Definition definition) {
    Set<String> keys = new HashSet<>();
    sameRecordUsers.forEach(
        (key, users) -> {
          if (users.contains(definition) && find(key) == null) {
            keys.add(key);
          }
        });
    linkUses.forEach(
        (key, uses) -> {
          for (Use use : uses) {
            if (use.user() == definition || sameRecordUsers(use.user().name).contains(definition)) {
              keys.add(key);
            }
          }
        });
    return keys;
  }

  void refuseWriteTo(String key) {
    checkArgument(
        find(key) == null,
        "'%s' is a derived key, so it cannot be written; undefine it first",
        key);
  }

  /** {@code path} has the definitions that wait for this one. */
  private void resolve(String name, List<String> path) {
    Formula formula = formulas.get(name);
    if (formula == null || byName.containsKey(name)) {
      return;
    }
    int first = path.indexOf(name);
    path.add(name);
    if (first >= 0) {
      throw circular(String.join(" uses ", path.subList(first, path.size())));
    }
    formula.operands(Formula.Key.class).forEach(key -> resolve(key.name(), path));
    for (Formula.Aggregate aggregate : formula.operands(Formula.Aggregate.class)) {
      for (Formula.Key key : aggregate.each().operands(Formula.Key.class)) {
        if (!key.name().equals(name)) {
          resolve(key.name(), path);
        }
      }
    }
    path.remove(path.size() - 1);
    register(new Definition(name, formula, byName));
  }

  private void register(Definition definition) {
    String name = definition.name;
    byName.put(name, definition);
    for (Formula.Key key : definition.formula.operands(Formula.Key.class)) {
      note(valueUses, key.name(), new Use(definition, null));
    }
    Set<String> waysToItself = new TreeSet<>();
    for (Formula.Aggregate aggregate : definition.formula.operands(Formula.Aggregate.class)) {
      checkArgument(
          !formulas.containsKey(aggregate.key()),
          "'%s' follows links under '%s', which as a derived key could hold none",
          name,
          aggregate.key());
      note(linkUses, aggregate.key(), new Use(definition, aggregate));
      for (Formula.Key key : aggregate.each().operands(Formula.Key.class)) {
        note(valueUses, key.name(), new Use(definition, aggregate));
        if (key.name().equals(name)) {
          waysToItself.add(
              Ascii.toLowerCase(aggregate.direction().name()) + "(" + aggregate.key() + ")");
          recursions.put(aggregate.key(), name);
        }
      }
    }
    if (waysToItself.size() > 1) {
      throw circular(name + " uses itself across " + String.join(" and ", waysToItself));
    }
  }

  private Set<Definition> findSameRecordUsers(String key) {
    Set<Definition> users = new LinkedHashSet<>();
    for (Deque<String> pending = new ArrayDeque<>(List.of(key)); !pending.isEmpty(); ) {
      for (Use use : usesOfValue(pending.pop())) {
        if (use.via() == null && users.add(use.user())) {
          pending.push(use.user().name);
        }
      }
    }
    return users;
  }

  private static void note(Map<String, List<Use>> uses, String key, Use use) {
    uses.computeIfAbsent(key, unused -> new ArrayList<>()).add(use);
  }

  private static IllegalArgumentException circular(String how) {
    return new IllegalArgumentException(
        "the definition is circular: "
            + how
            + "; a key may use itself only across one key's links, one way");
  }
}
