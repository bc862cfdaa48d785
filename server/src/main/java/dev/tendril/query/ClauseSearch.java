package dev.tendril.query;

import com.google.common.collect.Lists;
import dev.tendril.graph.Cardinality;
import dev.tendril.graph.Direction;
import dev.tendril.graph.Page;
import dev.tendril.storage.Value;
import dev.tendril.storage.ValueRange;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import it.unimi.dsi.fastutil.longs.LongOpenHashSet;
import it.unimi.dsi.fastutil.longs.LongSet;
import java.util.List;
import java.util.function.LongFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the records that meet one clause, in one of two ways. <em>Backward</em> reads the matching
 * values from the by-value order, then follows links against their direction. <em>Forward</em>
 * starts at each candidate and reads what it leads to.
 *
 * <p>The index's cardinalities say what forward would cost. Nothing says how many values match, so
 * backward is tried with that cost as its budget. A wrong choice then costs at most double.
 */
final class ClauseSearch {
  private final Navigator navigator;
  private final Work work;
  private final KeyPath path;
  private final Comparison test;
  private final boolean negated;
  private final Supplier<String> label;

  ClauseSearch(
      Navigator navigator, Condition.Clause clause, Comparison test, Supplier<String> label) {
    this.navigator = navigator;
    this.work = navigator.work;
    this.path = clause.key();
    this.test = test;
    this.negated = clause.operator() == Operator.NOT_CONTAINS;
    this.label = label;
  }

  /** A new set of the matches among {@code candidates}, or among all records if that is null. */
  LongSet run(@Nullable LongSet candidates, Strategy strategy) {
    boolean plain = path.hops().isEmpty();
    LongSet found = null;
    boolean onlyOne = candidates != null && candidates.size() == 1 && plain;
    if (canGoBackward() && !onlyOne && (strategy != Strategy.FORWARD || plain)) {
      boolean noChoice = plain ? candidates == null : strategy == Strategy.BACKWARD;
      found = noChoice ? backward() : work.within(forwardCost(candidates), this::backward);
    }
    if (found == null) {
      return forward(candidates);
    }
    if (candidates != null) {
      found.removeIf((long record) -> !candidates.contains(record));
    }
    return found;
  }

  private boolean canGoBackward() {
    return path.calculation() == null && (!path.last().equals(KeyPath.ID) || test.sole() != null);
  }

  private LongSet backward() {
    LongSet records = lastStopMatches();
    int matches = records.size();
    for (String key : Lists.reverse(path.hops())) {
      LongSet sources = new LongOpenHashSet();
      for (long target : records.toLongArray()) {
        for (long source : navigator.step(target, key, Direction.IN)) {
          sources.add(source);
        }
      }
      records = sources;
    }
    int found = records.size();
    work.note(
        () ->
            path.hops().isEmpty()
                ? "%s: look up by value; %,d match".formatted(label.get(), found)
                : "%s: walk back from %,d records whose %s matches; %,d match"
                    .formatted(label.get(), matches, path.last(), found));
    return records;
  }

  private LongSet lastStopMatches() {
    LongSet records = new LongOpenHashSet();
    if (path.last().equals(KeyPath.ID)) {
      Value id = test.sole();
      if (id != null && id.isNumber()) {
        long whole = id.isWhole() ? id.asLong() : (long) id.asDouble();
        if (id.equals(Value.of(whole))) {
          records.add(whole);
        }
      }
      return records;
    }
    for (ValueRange range : test.ranges()) {
      navigator.scan(
          path.last(),
          range,
          (record, value) -> {
            if (test.filter().test(value)) {
              records.add(record);
            }
            return true;
          });
    }
    if (!negated) {
      return records;
    }
    LongSet others = navigator.inventory();
    others.removeAll(records);
    return others;
  }

  private LongSet forward(@Nullable LongSet candidates) {
    LongSet starts = candidates == null ? navigator.starts(path) : candidates;
    List<Long2ObjectMap<Boolean>> known =
        Stream.<Long2ObjectMap<Boolean>>generate(Long2ObjectOpenHashMap::new)
            .limit(path.hops().size())
            .toList();
    LongSet found = new LongOpenHashSet();
    for (long record : starts.toLongArray()) {
      if (path.calculation() == null
          ? leadsToMatch(record, 0, known)
          : calculatesMatch(record, path.calculation())) {
        found.add(record);
      }
    }
    String how = path.hops().isEmpty() ? "check" : "walk forward from";
    work.note(
        () ->
            "%s: %s %,d records; %,d match"
                .formatted(label.get(), how, starts.size(), found.size()));
    return found;
  }

  /** {@code known} remembers, for each hop, the answers for the records that it has led to. */
  private boolean leadsToMatch(long record, int hop, List<Long2ObjectMap<Boolean>> known) {
    if (hop == path.hops().size()) {
      return endMatches(record);
    }
    LongFunction<Boolean> rest = target -> leadsToMatch(target, hop + 1, known);
    for (long target : navigator.step(record, path.hops().get(hop), Direction.OUT)) {
      if (known.get(hop).computeIfAbsent(target, rest)) {
        return true;
      }
    }
    return false;
  }

  private boolean calculatesMatch(long record, Calculation calculation) {
    List<Value> values = navigator.distinct(record, path.withoutCalculation());
    Value result = values.isEmpty() ? null : Tally.of(calculation, values);
    return result != null && test.passes(result) != negated;
  }

  private boolean endMatches(long record) {
    Value sole = test.sole();
    if (sole != null && sole.isLink() && !path.last().equals(KeyPath.ID)) {
      work.followLinks(1, (long) navigator.linkCost * Navigator.LIST_LOOKUP);
      return navigator.view.hasLink(record, path.last(), sole.asLong());
    }
    boolean matches =
        navigator.field(record, path.last()).stream().anyMatch(test::passes) != negated;
    if (matches && !negated && navigator.view.isDerived(path.last())) {
      // Any id has a derived value, but a scan finds only those of records that exist.
      return !navigator.view.links(record, Direction.IN, Page.ALL.withLimit(1)).isEmpty()
          || !navigator.view.get(record).isEmpty();
    }
    // What these two match is the inventory less some records, and so never one outside it.
    boolean needsInventory = negated || (path.isId() && sole == null);
    return matches && (!needsInventory || navigator.view.inInventory(record));
  }

  private long forwardCost(@Nullable LongSet candidates) {
    double records;
    double cost = 0;
    if (candidates == null) {
      records = (double) navigator.view.cardinality(path.first()).sources();
      cost =
          (double) navigator.view.scanOverhead(path.first(), ValueRange.LINKS) * navigator.linkCost;
    } else {
      records = candidates.size();
    }
    for (String key : path.hops()) {
      Cardinality counts = navigator.view.cardinality(key);
      double links = records * (double) counts.links() / (double) Math.max(1, counts.sources());
      cost += (records * Navigator.LIST_LOOKUP + links) * navigator.linkCost;
      records = Math.min(links, (double) counts.targets());
    }
    return (long) (cost + records * Work.RECORD_READ);
  }
}
