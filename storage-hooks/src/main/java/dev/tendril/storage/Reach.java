package dev.tendril.storage;

import dev.tendril.graph.Page;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.Objects;
import java.util.Set;

/**
 * The derived values that a transaction's writes may have moved. It grows with them, and the links
 * that it follows are the transaction's reads, so nobody else can add to it unnoticed.
 */
final class Reach {
  private final Overlay overlay;
  private final Definitions definitions;
  private final Set<Definition.At> reached = new HashSet<>();
  private final Deque<Fact> written = new ArrayDeque<>();
  private final Deque<Definition.At> pending = new ArrayDeque<>();

  Reach(Overlay overlay) {
    this.overlay = overlay;
    definitions = overlay.published().derived.definitions;
    overlay.changes().forEach(change -> note(change.fact()));
  }

  void note(Fact fact) {
    if (definitions.isInput(fact.key())) {
      written.add(fact);
    }
  }

  boolean contains(Definition.At place) {
    // Each is taken off only when it is done, since a read may pass the transaction's limit.
    for (; !written.isEmpty(); written.remove()) {
      Fact fact = written.element();
      addUsers(fact.key(), fact.record());
      if (fact.value().isLink()) {
        for (Definitions.Use use : definitions.usesOfLinks(fact.key())) {
          add(use.user(), Objects.requireNonNull(use.via()).owner(fact));
        }
      }
    }
    for (; !pending.isEmpty(); pending.remove()) {
      addUsers(pending.element().definition().name, pending.element().record());
    }
    return reached.contains(place);
  }

  private void addUsers(String key, long record) {
    for (Definitions.Use use : definitions.usesOfValue(key)) {
      Formula.Aggregate via = use.via();
      if (via == null) {
        add(use.user(), record);
      } else {
        overlay
            .links(record, via.direction().opposite(), Page.ALL.withKey(via.key()))
            .forEachLink((linkKey, owner) -> add(use.user(), owner));
      }
    }
  }

  private void add(Definition definition, long record) {
    Definition.At place = new Definition.At(definition, record);
    if (reached.add(place)) {
      pending.add(place);
    }
  }
}
