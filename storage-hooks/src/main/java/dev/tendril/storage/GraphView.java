package dev.tendril.storage;

import static com.google.common.base.Preconditions.checkArgument;

import dev.tendril.graph.Analysis;
import dev.tendril.graph.Ancestry;
import dev.tendril.graph.Budget;
import dev.tendril.graph.GraphBuilder;
import dev.tendril.graph.Lineage;
import dev.tendril.graph.LinkSource;
import dev.tendril.graph.Traversal;
import dev.tendril.graph.Weights;
import java.util.Collection;
import java.util.Objects;
import java.util.Set;

/**
 * The graph algorithms on a {@link View}, within one budget, for as long as that view lasts. On the
 * present they run on the index itself. In the past or in a transaction they read as other reads
 * do, so they see its writes and conflict with changes to what they visit.
 */
public final class GraphView {
  private static final int BYTES_PER_COPIED_LINK = 48;

  private final Facts facts;
  private final Budget budget;

  GraphView(Facts facts, Budget budget) {
    this.facts = facts;
    this.budget = budget;
  }

  /** A search from a record, to be set up further. */
  public Traversal traversal() {
    return new Traversal(links()).within(budget);
  }

  /** Each link's property of that name, for {@link Traversal#weighted}. */
  public Weights weights(String property) {
    Keys.check(property);
    return (source, key, target) -> {
      Fact link = facts.fact(source, key, Value.link(target));
      Value weight = link == null ? null : link.properties().get(property);
      checkArgument(
          weight != null && weight.isNumber(),
          "the link %s -%s-> %s has no number as its weight, the link property '%s'",
          source,
          key,
          target,
          property);
      return Objects.requireNonNull(weight).asDouble();
    };
  }

  /** The whole graph under these keys, or under all if there are none. */
  public Analysis analysis(Collection<String> keys) {
    keys.forEach(Keys::check);
    if (facts instanceof PresentFacts present) {
      return new Analysis(present.graph, keys, budget);
    }
    GraphBuilder copy = new GraphBuilder();
    for (String key : keys.isEmpty() ? facts.keys() : Set.copyOf(keys)) {
      facts.scan(
          key,
          ValueRange.LINKS,
          (source, link) -> {
            budget.step(1);
            budget.reserve(BYTES_PER_COPIED_LINK);
            copy.add(key, source, link.asLong());
            return true;
          });
    }
    // Nothing else can write to the copy, so its snapshot holds nothing back and need not be
    // closed.
    return new Analysis(copy.build(0).snapshot(), Set.of(), budget);
  }

  /** Ancestry under a key, which is fastest if the key is declared acyclic. */
  public Ancestry ancestry(String key) {
    PresentFacts published = facts.published();
    Lineage lineage = published.state.acyclic.lineageOf(Keys.check(key));
    if (lineage == null || facts instanceof Overlay) {
      return Ancestry.of(key, links(), budget);
    }
    return Ancestry.of(
        lineage, links(), facts instanceof PastFacts past ? past.time : published.time, budget);
  }

  private LinkSource links() {
    if (facts instanceof PresentFacts present) {
      return present.graph;
    }
    return (record, direction, page) -> facts.links(record, direction, View.checkKeys(page));
  }
}
