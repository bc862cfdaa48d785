package dev.tendril.storage;

import dev.tendril.stabilizer.Cutoff;
import dev.tendril.stabilizer.Leaf;
import dev.tendril.stabilizer.Node;
import dev.tendril.stabilizer.Stabilizer;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The stabilizer's nodes for an environment's derived keys, kept in step with its facts. For one
 * thread.
 *
 * <p>A key of a record has a {@link Source} while the record has inputs to it, or some node uses
 * it. So a source that is missing is known to be empty, and nothing here reads the store.
 */
final class Rollups {
  final Stabilizer stabilizer = new Stabilizer();

  private final Definitions definitions;

  private final Map<String, Long2ObjectMap<Source>> sources = new HashMap<>();

  /** The sources that may have lost their reason to exist. */
  private final Deque<Source> loose = new ArrayDeque<>();

  private abstract static class Source {
    final String key;
    final long record;

    /** The facts of its own record, or links into it, that it depends on. */
    int inputs;

    Source(String key, long record) {
      this.key = key;
      this.record = record;
    }

    abstract Node<Amount> node();
  }

  /** The newest value of a stored key. */
  private static final class Field extends Source {
    final Leaf<Amount> leaf;
    private long added;
    private int ordinal;
    private Amount newest = Amount.NONE;

    /** The values before the newest, which few fields have. */
    private @Nullable NavigableMap<Age, Amount> older;

    private record Age(long added, int ordinal) implements Comparable<Age> {
      @Override
      public int compareTo(Age other) {
        return added == other.added
            ? Integer.compare(ordinal, other.ordinal)
            : Long.compare(added, other.added);
      }
    }

    Field(String key, long record, Leaf<Amount> leaf) {
      super(key, record);
      this.leaf = leaf;
      leaf.cutoff(Cutoff.equality());
    }

    @Override
    Node<Amount> node() {
      return leaf;
    }

    /** After the fact has been counted in or out. */
    void take(Fact fact, int sign) {
      Age age = new Age(fact.added(), fact.ordinal());
      if (older == null && inputs <= 1) {
        setNewest(age, sign > 0 ? Amount.of(fact.value()) : Amount.NONE);
        return;
      }
      NavigableMap<Age, Amount> all = older == null ? new TreeMap<>() : older;
      all.put(new Age(added, ordinal), newest);
      if (sign > 0) {
        all.put(age, Amount.of(fact.value()));
      } else {
        all.remove(age);
      }
      Map.Entry<Age, Amount> last = all.pollLastEntry();
      setNewest(last.getKey(), last.getValue());
      older = all.isEmpty() ? null : all;
    }

    private void setNewest(Age age, Amount amount) {
      added = age.added();
      ordinal = age.ordinal();
      newest = amount;
      leaf.set(amount);
    }
  }

  /** A derived key's value. */
  private final class Cell extends Source {
    final Definition definition;

    /** By operand, with null for a key. */
    final @Nullable Gathering[] gatherings;

    private final Node<Amount> node;

    Cell(Definition definition, long record) {
      super(definition.name, record);
      this.definition = definition;
      Formula formula = definition.formula;
      gatherings = new Gathering[formula.operands().size()];
      List<Node<Amount>> nodes = new ArrayList<>(gatherings.length);
      for (Formula.Operand operand : formula.operands()) {
        if (operand instanceof Formula.Aggregate aggregate) {
          Gathering gathering = Gathering.of(aggregate, stabilizer);
          gatherings[nodes.size()] = gathering;
          nodes.add(gathering.node());
        } else {
          nodes.add(source(((Formula.Key) operand).name(), record).node());
        }
      }
      node =
          stabilizer
              .compute(
                  nodes, () -> formula.arithmetic().apply(at -> nodes.get(at).value()).rounded())
              .cutoff(Cutoff.equality())
              .output(this);
    }

    @Override
    Node<Amount> node() {
      return node;
    }
  }

  Rollups(Definitions definitions) {
    this.definitions = definitions;
  }

  /** Takes in a state's facts, in any order, and returns the values that are not their fallback. */
  List<Changes.Derived> load(Consumer<Consumer<Fact>> facts) {
    stabilizer.batch(() -> facts.accept(fact -> take(fact, 1)));
    return stabilize();
  }

  /** Takes in a stored commit, and returns the values that it moved. */
  List<Changes.Derived> apply(Commit commit) {
    stabilizer.batch(
        () -> {
          // Removals first, or a link that is turned round would be a cycle for a moment.
          commit.changes().forEach(change -> take(change.before(), -1));
          commit.changes().forEach(change -> take(change.after(), 1));
        });
    return stabilize();
  }

  private void take(@Nullable Fact fact, int sign) {
    if (fact == null) {
      return;
    }
    if (!definitions.usesOfValue(fact.key()).isEmpty()
        && definitions.find(fact.key()) == null
        && count(fact.key(), fact.record(), sign) instanceof Field field) {
      field.take(fact, sign);
    }
    if (fact.value().isLink()) {
      definitions.usesOfLinks(fact.key()).forEach(use -> takeLink(fact, use, sign));
    }
  }

  private void takeLink(Fact link, Definitions.Use use, int sign) {
    Formula.Aggregate aggregate = Objects.requireNonNull(use.via());
    Cell cell = (Cell) count(use.user().name, aggregate.owner(link), sign);
    Gathering gathering =
        Objects.requireNonNull(cell.gatherings[use.user().formula.operands().indexOf(aggregate)]);
    long far = aggregate.far(link);
    if (sign > 0) {
      gathering.add(link, key -> source(key, far).node());
    } else {
      gathering.remove(link);
      loosen(aggregate.each(), far);
    }
  }

  /** Counts an input in or out, for the key and for all that use it in that record. */
  private Source count(String key, long record, int sign) {
    for (Definition user : definitions.sameRecordUsers(key)) {
      count(source(user.name, record), sign);
    }
    return count(source(key, record), sign);
  }

  private Source count(Source source, int sign) {
    source.inputs += sign;
    if (source.inputs == 0) {
      loose.add(source);
    }
    return source;
  }

  private Source source(String key, long record) {
    Long2ObjectMap<Source> byRecord = sourcesOf(key);
    Source source = byRecord.get(record);
    if (source == null) {
      Definition definition = definitions.find(key);
      source =
          definition == null
              ? new Field(key, record, stabilizer.leaf(Amount.NONE))
              : new Cell(definition, record);
      byRecord.put(record, source);
    }
    return source;
  }

  private Long2ObjectMap<Source> sourcesOf(String key) {
    return sources.computeIfAbsent(key, unused -> new Long2ObjectOpenHashMap<>());
  }

  private void loosen(Formula formula, long record) {
    formula.operands(Formula.Key.class).forEach(key -> loose.add(source(key.name(), record)));
  }

  private List<Changes.Derived> stabilize() {
    List<Changes.Derived> moved = new ArrayList<>();
    for (Node<?> output : stabilizer.stabilize()) {
      Cell cell = (Cell) output.label();
      Amount before = cell.node.previous().orElse(cell.definition.fallback);
      if (!before.equals(cell.node.value())) {
        moved.add(
            new Changes.Derived(
                cell.record, cell.key, before.toValue(), cell.node.value().toValue()));
      }
    }
    // A value that could not be computed must not pass for the old one.
    stabilizer
        .lastError()
        .ifPresent(
            cause -> {
              throw new IllegalStateException("a formula failed", cause);
            });
    while (!loose.isEmpty()) {
      freeIfIdle(loose.pop());
    }
    return moved;
  }

  private void freeIfIdle(Source source) {
    if (source.inputs > 0
        || source.node().isUsed()
        || !sourcesOf(source.key).remove(source.record, source)) {
      return;
    }
    stabilizer.remove(source.node());
    if (source instanceof Cell cell) {
      loosen(cell.definition.formula, cell.record);
      for (Gathering gathering : cell.gatherings) {
        if (gathering != null) {
          stabilizer.remove(gathering.node());
        }
      }
    }
  }
}
