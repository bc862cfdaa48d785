package dev.tendril.query;

import dev.tendril.storage.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a clause compares with. */
public sealed interface Operand {
  /** A value. */
  record Literal(Value value) implements Operand {}

  /** A calculation over some records, those that meet a condition, or (with neither) all. */
  record Calculated(
      Calculation calculation,
      KeyPath key,
      @Nullable List<Long> records,
      @Nullable Condition condition,
      @Nullable Long time)
      implements Operand {}
}
