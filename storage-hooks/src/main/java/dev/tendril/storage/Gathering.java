package dev.tendril.storage;

import dev.tendril.stabilizer.Cutoff;
import dev.tendril.stabilizer.Fold;
import dev.tendril.stabilizer.Input;
import dev.tendril.stabilizer.Leaf;
import dev.tendril.stabilizer.Node;
import dev.tendril.stabilizer.Stabilizer;
import it.unimi.dsi.fastutil.longs.Long2ObjectMap;
import it.unimi.dsi.fastutil.longs.Long2ObjectOpenHashMap;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** One aggregate of one record, in a stabilizer. */
sealed interface Gathering {
  static Gathering of(Formula.Aggregate aggregate, Stabilizer stabilizer) {
    return aggregate.each().operands().stream().anyMatch(Formula.Key.class::isInstance)
        ? new OfRecords(aggregate, stabilizer)
        : new OfLinks(aggregate, stabilizer);
  }

  Node<Amount> node();

  /** {@code farKey} gives the node of a key in the record at the link's other end. */
  void add(Fact link, Function<String, Node<Amount>> farKey);

  void remove(Fact link);

  /** Reads the links alone. A commit says what each gave, so nothing is kept for any. */
  final class OfLinks implements Gathering {
    private final Formula each;
    private final Tally tally;
    private final Leaf<Amount> leaf;

    private OfLinks(Formula.Aggregate aggregate, Stabilizer stabilizer) {
      each = aggregate.each();
      tally = new Tally(aggregate.kind());
      leaf = stabilizer.leaf(tally.result());
      leaf.cutoff(Cutoff.equality());
    }

    @Override
    public Node<Amount> node() {
      return leaf;
    }

    @Override
    public void add(Fact link, Function<String, Node<Amount>> farKey) {
      change(link, 1);
    }

    @Override
    public void remove(Fact link) {
      change(link, -1);
    }

    private void change(Fact link, int sign) {
      tally.change(each.evaluate(operand -> ((Formula.Property) operand).of(link)), sign);
      leaf.set(tally.result());
    }
  }

  /** Reads the linked records, so each link feeds an incremental fold. */
  final class OfRecords implements Gathering {
    private final Formula.Aggregate aggregate;
    private final Stabilizer stabilizer;
    private final Fold<Amount, Amount> fold;
    private final Long2ObjectMap<Term> terms = new Long2ObjectOpenHashMap<>(1);

    private record Term(Node<Amount> node, Input<Amount> input) {}

    private OfRecords(Formula.Aggregate aggregate, Stabilizer stabilizer) {
      this.aggregate = aggregate;
      this.stabilizer = stabilizer;
      fold = stabilizer.incrementalFold(() -> new Tally(aggregate.kind()));
      fold.cutoff(Cutoff.equality());
    }

    @Override
    public Node<Amount> node() {
      return fold;
    }

    @Override
    public void add(Fact link, Function<String, Node<Amount>> farKey) {
      Formula each = aggregate.each();
      List<Node<Amount>> inputs = new ArrayList<>();
      Object[] operands = new Object[each.operands().size()];
      for (int i = 0; i < operands.length; i++) {
        if (each.operands().get(i) instanceof Formula.Key key) {
          inputs.add(farKey.apply(key.name()));
          operands[i] = inputs.get(inputs.size() - 1);
        } else {
          operands[i] = ((Formula.Property) each.operands().get(i)).of(link);
        }
      }
      Node<Amount> node =
          stabilizer
              .compute(inputs, () -> each.arithmetic().apply(at -> amountOf(operands[at])))
              .cutoff(Cutoff.equality());
      terms.put(aggregate.far(link), new Term(node, fold.add(node)));
    }

    @Override
    public void remove(Fact link) {
      Term term = terms.remove(aggregate.far(link));
      term.input().remove();
      stabilizer.remove(term.node());
    }

    private static Amount amountOf(Object operand) {
      return (Amount) (operand instanceof Node<?> node ? node.value() : operand);
    }
  }
}
