package dev.tendril.storage;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.collect.Maps;
import dev.tendril.graph.GraphWriter;
import dev.tendril.stabilizer.Stabilizer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** An environment's stored definitions, and the hook that keeps their values current. */
final class DerivedKeys implements Hook {
  private static final Logger LOG = LoggerFactory.getLogger(DerivedKeys.class);
  private static final int BYTES_PER_NODE = 256;

  private final FactStore store;
  private final Activity activity;
  private final boolean isReplica;
  private final String section;

  /** Null while the values cannot be computed. */
  private @Nullable Rollups rollups;

  private volatile int nodes;

  /** Replaced when a definition changes. */
  private volatile DerivedValues values;

  private record Loaded(@Nullable Rollups rollups, DerivedValues values) {
    int nodes() {
      return rollups == null ? 0 : rollups.stabilizer.size();
    }
  }

  /** Computes every value from the store. No commit may run. */
  DerivedKeys(Engine engine, FactStore store) {
    activity = engine.activity;
    isReplica = engine.replica != null;
    this.store = store;
    section = "derived/" + store.environment + "/";
    Definitions definitions =
        new Definitions(
            Maps.transformValues(
                engine.catalog.rowsUnder(section, ""), row -> new String(row, UTF_8)));
    Loaded loaded = loadIfPossible(definitions);
    rollups = loaded.rollups();
    values = loaded.values();
    nodes = loaded.nodes();
  }

  DerivedValues values() {
    return values;
  }

  /** For tests and benchmarks, between commits. */
  Stabilizer stabilizer() {
    return Objects.requireNonNull(rollups).stabilizer;
  }

  int nodes() {
    return nodes;
  }

  /** About what a second set of nodes would take. */
  long roughBytes() {
    return (long) nodes * BYTES_PER_NODE;
  }

  /** No commit may run. Returns false if the key has that formula already. */
  boolean define(String name, String formula, PresentFacts present) {
    Map<String, String> texts = new HashMap<>(values.definitions.texts);
    if (formula.equals(texts.put(name, formula))) {
      return false;
    }
    Definitions next = new Definitions(texts);
    present.scan(
        name,
        ValueRange.ALL,
        (record, value) -> {
          throw new IllegalArgumentException(
              "'%s' holds data, in record %s for one; choose another name".formatted(name, record));
        });
    AcyclicKeys acyclic = present.state.acyclic;
    List<String> declared = new ArrayList<>();
    try {
      for (String key : next.recursions().keySet()) {
        if (acyclic.declare(key, present.graph)) {
          declared.add(key);
        }
      }
      // One node's heap must not decide what a cluster stores.
      replace(
          isReplica ? loadIfPossible(next) : load(next),
          batch -> batch.put(Family.METADATA, row(name), formula.getBytes(UTF_8)));
    } catch (IllegalArgumentException cycle) {
      declared.forEach(acyclic::drop);
      throw cycle;
    } catch (OutOfMemoryError e) {
      declared.forEach(acyclic::drop);
      throw new DatabaseException(
          DatabaseException.Reason.LIMIT,
          "the heap has no room for the values of '" + name + "'",
          e);
    }
    return true;
  }

  /** No commit may run. Returns false if the key is not derived. */
  boolean undefine(String name) {
    Map<String, String> texts = new HashMap<>(values.definitions.texts);
    if (texts.remove(name) == null) {
      return false;
    }
    for (Definitions.Use use : values.definitions.usesOfValue(name)) {
      checkArgument(
          use.user().name.equals(name),
          "'%s' uses '%s'; undefine that first",
          use.user().name,
          name);
    }
    replace(
        loadIfPossible(new Definitions(texts)), batch -> batch.delete(Family.METADATA, row(name)));
    return true;
  }

  @Override
  public void apply(Commit commit, GraphWriter graph) {
    Definitions definitions = values.definitions;
    if (rollups != null
        && !definitions.texts.isEmpty()
        && commit.changes().stream().anyMatch(change -> definitions.isInput(change.fact().key()))) {
      values.add(commit.time(), rollups.apply(commit));
      nodes = rollups.stabilizer.size();
      activity.recomputedNodes.add(rollups.stabilizer.lastRecomputed());
      activity.stabilizerNanos.add(rollups.stabilizer.lastNanos());
    }
  }

  private void replace(Loaded next, Consumer<Store.Batch> write) {
    store.store.write(write);
    rollups = next.rollups();
    nodes = next.nodes();
    values = next.values();
  }

  /** The stored data must stay within reach, and so must {@link #undefine}. */
  private Loaded loadIfPossible(Definitions definitions) {
    try {
      return load(definitions);
    } catch (OutOfMemoryError e) {
      return without(
          definitions,
          "the heap has no room for the derived values; restart with more, or undefine some keys");
    } catch (IllegalArgumentException cycle) {
      return without(
          definitions,
          "the derived values rest on a cycle that 'check' names; unlink it, then run 'check --repair'");
    }
  }

  private static Loaded without(Definitions definitions, String reason) {
    LOG.error("Serving without {}: {}", definitions.texts.keySet(), reason);
    return new Loaded(null, new DerivedValues(definitions, List.of(), reason));
  }

  private Loaded load(Definitions definitions) {
    Rollups fresh = new Rollups(definitions);
    List<Changes.Derived> first =
        definitions.texts.isEmpty()
            ? List.of()
            : fresh.load(taker -> scanInputs(definitions, taker));
    return new Loaded(fresh, new DerivedValues(definitions, first, null));
  }

  private void scanInputs(Definitions definitions, Consumer<Fact> taker) {
    store.scanAll(
        Family.RECORDS,
        row -> {
          byte[] key = row.key();
          if (definitions.isInput(RowFormat.keyAfterRecord(key))) {
            taker.accept(RowFormat.fact(key, row.payload()));
          }
          return true;
        });
  }

  private byte[] row(String name) {
    return (section + name).getBytes(UTF_8);
  }
}
