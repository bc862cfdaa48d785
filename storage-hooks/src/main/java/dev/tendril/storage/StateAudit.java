package dev.tendril.storage;

import com.google.common.collect.Sets;
import dev.tendril.graph.Ancestry;
import dev.tendril.graph.Budget;
import dev.tendril.graph.Direction;
import dev.tendril.graph.Lineage;
import dev.tendril.graph.Page;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Holds what an environment keeps in memory against the store at the same moment. */
final class StateAudit {
  private final PresentFacts present;
  private final Store.Moment moment;
  private final Consumer<String> problems;
  private long indexed;

  StateAudit(PresentFacts present, Store.Moment moment, Consumer<String> problems) {
    this.present = present;
    this.moment = moment;
    this.problems = problems;
  }

  /** {@code facts} feeds it every present fact of the store. */
  void run(Consumer<Consumer<Fact>> facts) {
    present.state.acyclic.keys().forEach(this::checkHeights);
    Definitions definitions = present.derived.definitions;
    List<Changes.Derived> fresh =
        new Rollups(definitions).load(taker -> facts.accept(taker.andThen(this::checkIndexed)));
    if (indexed != present.graph.linkCount()) {
      present.graph.forEachRecord(this::checkStored);
    }
    try {
      present.index.checkInvariants();
    } catch (IllegalStateException e) {
      problems.accept("the index disagrees with itself: " + e.getMessage());
    }

    Map<String, Map<Long, @Nullable Value>> expected = new HashMap<>();
    definitions.texts.keySet().forEach(key -> expected.put(key, new HashMap<>()));
    fresh.forEach(
        each -> Objects.requireNonNull(expected.get(each.key())).put(each.record(), each.after()));
    expected.forEach(
        (key, values) -> checkDerived(Objects.requireNonNull(definitions.find(key)), values));
  }

  private void checkIndexed(Fact fact) {
    if (!fact.value().isLink()) {
      return;
    }
    if (present.hasLink(fact.record(), fact.key(), fact.value().asLong())) {
      indexed++;
    } else {
      problems.accept(StoreAudit.describe(fact) + " is missing from the index");
    }
  }

  private void checkStored(long record) {
    present
        .links(record, Direction.OUT, Page.ALL)
        .forEachLink(
            (key, target) -> {
              byte[] row = present.state.store.rows.recordRow(record, key, Value.link(target));
              if (moment.get(Family.RECORDS, row) == null) {
                problems.accept(
                    "%s -%s-> @%s is in the index, but not in records"
                        .formatted(record, key, target));
              }
            });
  }

  private void checkHeights(String key) {
    Budget unlimited = new Budget(Duration.ofDays(1), Long.MAX_VALUE);
    Ancestry held = new GraphView(present, unlimited).ancestry(key);
    Ancestry fresh =
        Ancestry.of(new Lineage(key, present.graph), present.graph, present.time, unlimited);
    present.graph.forEachRecord(
        record -> {
          if (present.graph.degree(record, Direction.OUT, key)
                      + present.graph.degree(record, Direction.IN, key)
                  > 0
              && held.height(record) != fresh.height(record)) {
            problems.accept(
                "the height of %s under '%s' is %s, but should be %s"
                    .formatted(record, key, held.height(record), fresh.height(record)));
          }
        });
  }

  private void checkDerived(Definition definition, Map<Long, @Nullable Value> expected) {
    for (long record :
        Sets.union(expected.keySet(), Set.copyOf(present.derived.recordsOf(definition)))) {
      Value right = expected.getOrDefault(record, definition.fallback.toValue());
      Value held = present.derived.get(definition, record, present.time);
      if (!Objects.equals(held, right)) {
        problems.accept(
            "'%s' of %s is %s, but should be %s".formatted(definition.name, record, held, right));
      }
    }
  }
}
