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
import java.util.function.Consumer;

/** An environment's stored definitions, and the hook that keeps their values current. */
final class DerivedKeys implements Hook {
  private final FactStore store;
  private final String section;
  private Rollups rollups;

  /** Replaced when a definition changes. */
  private volatile DerivedValues values;

  /** Computes every value from the store. No commit may run. */
  DerivedKeys(Catalog catalog, FactStore store) {
    this.store = store;
    section = "derived/" + store.environment + "/";
    Definitions definitions =
        new Definitions(
            Maps.transformValues(catalog.rowsUnder(section, ""), row -> new String(row, UTF_8)));
    rollups = new Rollups(definitions, store);
    values = load(rollups, definitions);
  }

  DerivedValues values() {
    return values;
  }

  /** For tests and benchmarks, between commits. */
  Stabilizer stabilizer() {
    return rollups.stabilizer;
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
      replace(next, batch -> batch.put(Family.METADATA, row(name), formula.getBytes(UTF_8)));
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
    replace(new Definitions(texts), batch -> batch.delete(Family.METADATA, row(name)));
    return true;
  }

  @Override
  public void apply(Commit commit, GraphWriter graph) {
    Definitions definitions = values.definitions;
    if (!definitions.texts.isEmpty()
        && commit.changes().stream().anyMatch(change -> definitions.isInput(change.fact().key()))) {
      values.add(commit.time(), rollups.apply(commit));
    }
  }

  private void replace(Definitions next, Consumer<Store.Batch> write) {
    Rollups nextRollups = new Rollups(next, store);
    DerivedValues nextValues = load(nextRollups, next);
    store.store.write(write);
    rollups = nextRollups;
    values = nextValues;
  }

  private DerivedValues load(Rollups empty, Definitions definitions) {
    if (definitions.texts.isEmpty()) {
      return new DerivedValues(definitions, List.of());
    }
    return new DerivedValues(
        definitions,
        empty.load(
            taker ->
                store.scanAll(
                    Family.RECORDS,
                    row -> {
                      byte[] key = row.key();
                      if (definitions.isInput(RowFormat.keyAfterRecord(key))) {
                        taker.accept(RowFormat.fact(key, row.payload()));
                      }
                      return true;
                    })));
  }

  private byte[] row(String name) {
    return (section + name).getBytes(UTF_8);
  }
}
