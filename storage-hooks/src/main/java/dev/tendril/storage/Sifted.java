package dev.tendril.storage;

import com.google.common.collect.Iterators;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * A sorted {@link Staging} held against one state: what is new, and what only changes properties.
 */
final class Sifted {
  final Staging staging;
  final BitSet newLinks = new BitSet();
  final List<Fact> newValues = new ArrayList<>();
  final LoadCounts counts = new LoadCounts();
  final long time;
  final long indexedLinks;

  private final List<String> constraints;
  private final DerivedValues derived;
  private final BitSet rewrittenLinks = new BitSet();

  /** Facts added after {@code loadStart} count as the load's own, from an earlier part. */
  Sifted(Staging staging, PresentFacts present, long loadStart) {
    this.staging = staging;
    constraints = present.state.acyclic.keys();
    constraints.forEach(key -> AcyclicKeys.check(key, staging, present.graph));
    derived = present.derived;
    staging.keys().forEach(derived.definitions::refuseWriteTo);
    time = present.time;
    indexedLinks = present.graph.linkCount();
    for (int link = 0; link < staging.links(); link++) {
      if (indexedLinks > 0
          && present.hasLink(staging.source(link), staging.key(link), staging.target(link))) {
        siftExisting(link, present, loadStart);
      } else {
        newLinks.set(link);
        counts.links++;
      }
    }
    siftValues(present, loadStart);
    newValues.forEach(value -> derived.definitions.refuseWriteTo(value.key()));
  }

  /** Whether nothing that this was held against has changed. */
  boolean holdsFor(LiveState state) {
    return state.index.time() == time
        && state.acyclic.keys().equals(constraints)
        && state.derived.values() == derived;
  }

  int additions() {
    return newLinks.cardinality() + newValues.size();
  }

  Iterator<Fact> replacements() {
    return inGivenOrder(rewrittenLinks);
  }

  /** All that has to be written, in the order in which it was given. */
  Iterator<Fact> everything() {
    BitSet links = (BitSet) newLinks.clone();
    links.or(rewrittenLinks);
    Comparator<Fact> byOrdinal = Comparator.comparingInt(Fact::ordinal);
    return Iterators.mergeSorted(
        List.of(newValues.stream().sorted(byOrdinal).iterator(), inGivenOrder(links)), byOrdinal);
  }

  /** Decodes each link only as it is taken. */
  private Iterator<Fact> inGivenOrder(BitSet links) {
    long[] order =
        links.stream()
            .mapToLong(link -> (long) staging.ordinal(link) << Integer.SIZE | link)
            .sorted()
            .toArray();
    return Arrays.stream(order)
        .mapToObj(entry -> staging.link((int) entry, Fact.STAGED))
        .iterator();
  }

  private void siftExisting(int link, PresentFacts present, long loadStart) {
    Fact given = staging.link(link, Fact.STAGED);
    // With nothing committed since the start and no properties given, the store has nothing to add.
    Fact held =
        given.properties().isEmpty() && time < loadStart
            ? null
            : present.fact(given.record(), given.key(), given.value());
    boolean rewritten = held != null && !given.properties().isEmpty() && !held.readsAs(given);
    rewrittenLinks.set(link, rewritten);
    if (held != null && held.added() > loadStart) {
      counts.repeats++;
      counts.differingRepeats += held.readsAs(given) ? 0 : 1;
    } else {
      counts.links++;
      counts.existingLinks++;
      counts.replacedLinks += rewritten ? 1 : 0;
    }
  }

  private void siftValues(PresentFacts present, long loadStart) {
    Set<String> usedKeys = present.keys();
    Set<Value> held = new HashSet<>();
    boolean heldBefore = false;
    Fact previous = null;
    for (Staging.StagedValue staged : staging.values) {
      Fact fact = staged.fact;
      if (previous == null
          || previous.record() != fact.record()
          || !previous.key().equals(fact.key())) {
        List<Fact> field =
            usedKeys.contains(fact.key()) ? present.facts(fact.record(), fact.key()) : List.of();
        held =
            field.isEmpty()
                ? Set.of()
                : field.stream().map(Fact::value).collect(Collectors.toSet());
        heldBefore = !field.isEmpty() && field.get(0).added() < loadStart;
      }
      previous = fact;
      if (!held.contains(fact.value())) {
        newValues.add(fact);
        counts.besideOthers += heldBefore ? 1 : 0;
      }
    }
  }
}
