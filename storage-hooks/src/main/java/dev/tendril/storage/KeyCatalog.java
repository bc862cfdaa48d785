package dev.tendril.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tendril.graph.GraphWriter;
import java.util.HashSet;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * The keys that an environment has ever used, and which of them ever held a link. Links are stored
 * by target, so without this a search of any key would have to look through them all. Thread-safe.
 */
final class KeyCatalog implements Hook {
  private final String linkSection;
  private final String valueSection;
  private final Set<String> linkKeys = ConcurrentHashMap.newKeySet();
  private final Set<String> valueKeys = ConcurrentHashMap.newKeySet();

  KeyCatalog(Catalog catalog, int environment) {
    linkSection = "link-key/" + environment + "/";
    valueSection = "value-key/" + environment + "/";
    linkKeys.addAll(catalog.rowsUnder(linkSection, "").keySet());
    valueKeys.addAll(catalog.rowsUnder(valueSection, "").keySet());
  }

  boolean hasHeldLinks(String key) {
    return linkKeys.contains(key);
  }

  boolean lists(Fact fact) {
    return keysLike(fact).contains(fact.key());
  }

  Set<String> all() {
    Set<String> keys = new HashSet<>(linkKeys);
    keys.addAll(valueKeys);
    return keys;
  }

  /** Adds a row for each key that these facts are the first to use. */
  void append(Stream<Fact> facts, Store.Batch batch) {
    facts
        .filter(fact -> !lists(fact))
        .map(fact -> (fact.value().isLink() ? linkSection : valueSection) + fact.key())
        .distinct()
        .forEach(row -> batch.put(Family.METADATA, row.getBytes(UTF_8), new byte[0]));
  }

  @Override
  public void apply(Commit commit, GraphWriter graph) {
    commit.changes().forEach(change -> keysLike(change.fact()).add(change.fact().key()));
  }

  private Set<String> keysLike(Fact fact) {
    return fact.value().isLink() ? linkKeys : valueKeys;
  }
}
