package dev.tendril.storage;

import static com.google.common.base.Preconditions.checkArgument;

import dev.tendril.graph.Direction;
import dev.tendril.graph.Page;
import dev.tendril.storage.Definition.At;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Derived values in one state. The present has them ready. The past computes them from its facts,
 * and a transaction does so for those that its own writes reach. For one thread.
 */
final class DerivedReader {
  private final Facts facts;
  private final PresentFacts published;
  private final Definitions definitions;
  private final Map<At, Amount> computed = new HashMap<>();
  private final long version;

  DerivedReader(Facts facts) {
    this.facts = facts;
    published = facts.published();
    definitions = published.derived.definitions;
    version = versionOfFacts();
  }

  /** False once the transaction has written more. */
  boolean isCurrent() {
    return version == versionOfFacts();
  }

  /** How many records a {@link #scan} looks at, or very many if it must go to the store. */
  long scanCost(Definition definition, ValueRange range) {
    return facts == published && !holdsFallback(definition, range)
        ? published.derived.recordsOf(definition).size()
        : Integer.MAX_VALUE;
  }

  @Nullable Value get(Definition definition, long record) {
    At place = new At(definition, record);
    return isReady(place) ? ready(place) : compute(place).toValue();
  }

  /** As {@link Facts#scan}, over the records that hold a value or are linked to. */
  boolean scan(Definition definition, ValueRange range, ValueVisitor visitor) {
    Set<Long> records;
    if (holdsFallback(definition, range)) {
      records = recordsUnder(facts.keys());
    } else if (facts == published) {
      records = published.derived.recordsOf(definition);
    } else {
      records = recordsUnder(definitions.keysFeeding(definition));
    }
    for (long record : records) {
      Value value = get(definition, record);
      if (value != null && range.contains(value) && !visitor.visit(record, value)) {
        return false;
      }
    }
    return true;
  }

  private static boolean holdsFallback(Definition definition, ValueRange range) {
    Value fallback = definition.fallback.toValue();
    return fallback != null && range.contains(fallback);
  }

  private long versionOfFacts() {
    return facts instanceof Overlay overlay ? overlay.steps() : 0;
  }

  private LongSet recordsUnder(Set<String> keys) {
    LongSet records = new LongOpenHashSet();
    for (String key : keys) {
      facts.scan(
          key,
          ValueRange.ALL,
          (record, value) -> {
            records.add(record);
            if (value.isLink()) {
              records.add(value.asLong());
            }
            return true;
          });
    }
    return records;
  }

  private boolean isReady(At place) {
    return facts == published
        || (facts instanceof Overlay overlay && !overlay.reach().contains(place));
  }

  private @Nullable Value ready(At place) {
    facts.noteDerivedRead(place.record(), place.definition().name);
    return published.derived.get(place.definition(), place.record(), published.time);
  }

  /** On a stack of its own: a value whose operands are not all known is tried again after them. */
  private Amount compute(At wanted) {
    Deque<At> stack = new ArrayDeque<>(List.of(wanted));
    Set<At> waiting = new HashSet<>();
    for (At place = stack.peek(); place != null; place = stack.peek()) {
      List<At> unknown = new ArrayList<>();
      Amount amount = computed.containsKey(place) ? computed.get(place) : evaluate(place, unknown);
      if (unknown.isEmpty()) {
        computed.put(place, amount);
        waiting.remove(stack.pop());
        continue;
      }
      waiting.add(place);
      for (At operand : unknown) {
        checkArgument(
            !waiting.contains(operand),
            "'%s' has no value here, since record %s is on a cycle of its links",
            operand.definition().name,
            operand.record());
        stack.push(operand);
      }
    }
    return Objects.requireNonNull(computed.get(wanted));
  }

  private Amount evaluate(At place, List<At> unknown) {
    Formula formula = place.definition().formula;
    // All operands, even those that coalesce would pass over, so that two tries are enough.
    List<Amount> operands =
        formula.operands().stream()
            .map(
                operand ->
                    operand instanceof Formula.Aggregate aggregate
                        ? gather(aggregate, place.record(), unknown)
                        : newest(((Formula.Key) operand).name(), place.record(), unknown))
            .toList();
    return formula.arithmetic().apply(operands::get).rounded();
  }

  private Amount gather(Formula.Aggregate aggregate, long record, List<At> unknown) {
    Tally tally = new Tally(aggregate.kind());
    boolean out = aggregate.direction() == Direction.OUT;
    facts
        .links(record, aggregate.direction(), Page.ALL.withKey(aggregate.key()))
        .forEachLink(
            (key, far) ->
                tally.add(
                    aggregate
                        .each()
                        .evaluate(
                            operand ->
                                operand instanceof Formula.Property property
                                    ? property.of(
                                        facts.fact(
                                            out ? record : far,
                                            key,
                                            Value.link(out ? far : record)))
                                    : newest(((Formula.Key) operand).name(), far, unknown))));
    return tally.result();
  }

  private Amount newest(String key, long record, List<At> unknown) {
    Definition definition = definitions.find(key);
    if (definition == null) {
      List<Fact> field = facts.facts(record, key);
      return field.isEmpty() ? Amount.NONE : Amount.of(field.get(field.size() - 1).value());
    }
    At place = new At(definition, record);
    Amount known = isReady(place) ? Amount.of(ready(place)) : computed.get(place);
    if (known == null) {
      unknown.add(place);
    }
    return known == null ? Amount.NONE : known;
  }
}
