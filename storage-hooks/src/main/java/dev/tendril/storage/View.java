package dev.tendril.storage;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Links;
import dev.tendril.graph.Page;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * An environment at one moment, lent to a function by {@link Records#read} or {@link
 * Records#readAt}. It belongs to that call and its thread; what it returns may be kept.
 */
public final class View {
  private final Facts facts;
  private boolean ended;

  private View(Facts facts) {
    this.facts = facts;
  }

  static <T> T lend(Facts facts, Function<View, T> reader) {
    View view = new View(facts);
    try {
      return reader.apply(view);
    } finally {
      view.ended = true;
    }
  }

  /** Who links to the record, by key. */
  public Links trace(long record) {
    return links(record, Direction.IN, Page.ALL);
  }

  /** Where the record links, by key. */
  public Links follows(long record) {
    return links(record, Direction.OUT, Page.ALL);
  }

  /** One page of the record's links. */
  public Links links(long record, Direction direction, Page page) {
    return facts().links(record, direction, checkKeys(page));
  }

  /** The record's keys in order, each with its values, oldest first. */
  public Map<String, List<Value>> get(long record) {
    Map<String, List<Value>> fields = new LinkedHashMap<>();
    for (Fact fact : facts().facts(record, null)) {
      fields.computeIfAbsent(fact.key(), key -> new ArrayList<>(1)).add(fact.value());
    }
    return fields;
  }

  /** The values of one field, oldest first. */
  public List<Value> get(long record, String key) {
    return facts().facts(record, Keys.check(key)).stream().map(Fact::value).toList();
  }

  /** Whether the field has a value equal to this one. */
  public boolean contains(long record, String key, Value value) {
    return facts().fact(record, Keys.check(key), value) != null;
  }

  /** The properties of a link, or nothing if there is no such link. */
  public Optional<Map<String, Value>> properties(long source, String key, long target) {
    return Optional.ofNullable(facts().fact(source, Keys.check(key), Value.link(target)))
        .map(Fact::properties);
  }

  static Page checkKeys(Page page) {
    if (page.key() != null) {
      Keys.check(page.key());
    }
    if (page.afterKey() != null) {
      Keys.check(page.afterKey());
    }
    return page;
  }

  private Facts facts() {
    if (ended) {
      throw new IllegalStateException("a view lasts only for the call that it was lent to");
    }
    return facts;
  }
}
