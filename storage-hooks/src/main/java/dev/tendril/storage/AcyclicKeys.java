package dev.tendril.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tendril.graph.Cycles;
import dev.tendril.graph.Direction;
import dev.tendril.graph.GraphBuilder;
import dev.tendril.graph.GraphSnapshot;
import dev.tendril.graph.GraphWriter;
import dev.tendril.graph.Lineage;
import dev.tendril.graph.LinkSource;
import dev.tendril.graph.Page;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentSkipListMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The keys whose links may never form a cycle: the constraint, and the hook that keeps their
 * heights.
 */
final class AcyclicKeys implements Hook {
  private final Store store;
  private final String section;
  private final Map<String, Lineage> lineages = new ConcurrentSkipListMap<>();

  AcyclicKeys(Engine engine, int environment, GraphSnapshot graph) {
    store = engine.store;
    section = "acyclic/" + environment + "/";
    engine
        .catalog
        .rowsUnder(section, "")
        .keySet()
        .forEach(key -> lineages.put(key, lineageAtStart(key, graph)));
  }

  List<String> keys() {
    return List.copyOf(lineages.keySet());
  }

  @Nullable Lineage lineageOf(String key) {
    return lineages.get(key);
  }

  /** No commit may run. */
  boolean declare(String key, GraphSnapshot graph) {
    if (lineages.containsKey(key)) {
      return false;
    }
    Lineage lineage = new Lineage(key, graph);
    store.write(batch -> batch.put(Family.METADATA, (section + key).getBytes(UTF_8), new byte[0]));
    lineages.put(key, lineage);
    return true;
  }

  /** No commit may run. */
  boolean drop(String key) {
    store.write(batch -> batch.delete(Family.METADATA, (section + key).getBytes(UTF_8)));
    return lineages.remove(key) != null;
  }

  /** Refuses the steps of a commit if they would close a cycle on top of {@code latest}. */
  void check(Facts latest, List<List<Change>> steps) {
    if (lineages.isEmpty()) {
      return;
    }
    List<Change> changes =
        steps.stream().flatMap(List::stream).filter(this::isConstrained).toList();
    Overlay after = new Overlay(latest);
    changes.forEach(after::include);
    byKey(changes.stream().filter(change -> change.after() != null).toList())
        .forEach(
            (key, links) ->
                Cycles.closedBy(after::links, key, sources(links), targets(links))
                    .ifPresent(cycle -> refuse(key, cycle)));
  }

  /** Refuses a load, sorted, if it would close a cycle on top of {@code present}. */
  static void check(String key, Staging staging, GraphSnapshot present) {
    if (!staging.keys().contains(key)) {
      return;
    }
    long[] sources = staging.sourcesUnder(key);
    Page any = Page.ALL.withKey(key).withLimit(1);
    // A cycle can come back from the old links to the new only at a source that has a child
    // already.
    boolean usesOld =
        Arrays.stream(sources)
            .anyMatch(source -> !present.links(source, Direction.IN, any).isEmpty());
    LinkSource links =
        (record, direction, page) ->
            staging.withTargetsOf(
                record, key, present.links(record, direction, usesOld ? page : page.withLimit(0)));
    Cycles.reachedFrom(links, key, sources).ifPresent(cycle -> refuse(key, cycle));
  }

  @Override
  public void apply(Commit commit, GraphWriter graph) {
    if (!lineages.isEmpty()) {
      byKey(commit.changes().stream().filter(this::isConstrained).toList())
          .forEach(
              (key, links) ->
                  Objects.requireNonNull(lineages.get(key))
                      .update(graph, commit.time(), sources(links), targets(links)));
    }
  }

  /** Only damage can store a cycle, and the database must open for it to be unlinked. */
  private static Lineage lineageAtStart(String key, GraphSnapshot graph) {
    try {
      return new Lineage(key, graph);
    } catch (IllegalArgumentException cycle) {
      LoggerFactory.getLogger(AcyclicKeys.class)
          .error("The store is damaged: {}", cycle.getMessage());
      // This one holds nothing, and so works out what it is asked.
      return new Lineage(key, new GraphBuilder().build(graph.time()).snapshot());
    }
  }

  private boolean isConstrained(Change change) {
    return change.changesGraph() && lineages.containsKey(change.fact().key());
  }

  private static Map<String, List<Fact>> byKey(List<Change> changes) {
    return changes.stream().map(Change::fact).collect(Collectors.groupingBy(Fact::key));
  }

  private static long[] sources(List<Fact> links) {
    return links.stream().mapToLong(Fact::record).toArray();
  }

  private static long[] targets(List<Fact> links) {
    return links.stream().mapToLong(link -> link.value().asLong()).toArray();
  }

  private static void refuse(String key, long[] cycle) {
    throw new IllegalArgumentException("'" + key + "' is acyclic, but " + Cycles.describe(cycle));
  }
}
