package dev.tendril.storage;

import dev.tendril.graph.Direction;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** Arithmetic over some distinct operands, which it asks for by their place in the list. */
record Formula(List<Operand> operands, Arithmetic arithmetic) {
  interface Arithmetic {
    Amount apply(IntFunction<Amount> operand);
  }

  sealed interface Operand {}

  /** A stored or derived key: the record's own, or within an aggregate the linked record's. */
  record Key(String name) implements Operand {}

  /** A property of the link, within an aggregate. */
  record Property(String name) implements Operand {
    Amount of(@Nullable Fact link) {
      return Amount.of(link == null ? null : link.properties().get(name));
    }
  }

  /** {@code each} for every link of a record under a key, taken together. */
  record Aggregate(Tally.Kind kind, Direction direction, String key, Formula each)
      implements Operand {
    /** The record whose aggregate a link counts in. */
    long owner(Fact link) {
      return direction == Direction.OUT ? link.record() : link.value().asLong();
    }

    /** The record at the link's other end. */
    long far(Fact link) {
      return direction == Direction.OUT ? link.value().asLong() : link.record();
    }
  }

  Amount evaluate(Function<Operand, Amount> valueOf) {
    return arithmetic.apply(index -> valueOf.apply(operands.get(index)));
  }

  <T extends Operand> List<T> operands(Class<T> kind) {
    return operands.stream().filter(kind::isInstance).map(kind::cast).toList();
  }
}
