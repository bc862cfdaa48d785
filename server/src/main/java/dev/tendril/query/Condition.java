package dev.tendril.query;

import dev.tendril.storage.Value;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Something that a record meets or does not. {@link ConditionText} reads one from text. */
public sealed interface Condition {
  /** Met by a record that meets every part. */
  record All(List<Condition> parts) implements Condition {}

  /** Met by a record that meets some part. */
  record Any(List<Condition> parts) implements Condition {}

  /** Met by a record with some value under the key that compares as asked, now or at a time. */
  record Clause(KeyPath key, Operator operator, List<Operand> operands, @Nullable Long time)
      implements Condition {
    /** Drops operands that the operator has no use for, and refuses a clause that lacks some. */
    public Clause {
      if (operands.size() < operator.arity()) {
        throw new SyntaxException(operator + " needs " + operator.arity() + " values");
      }
      operands = List.copyOf(operands.subList(0, operator.arity()));
      if (key.isId() && operator != Operator.EQUALS && operator != Operator.NOT_EQUALS) {
        throw new SyntaxException(KeyPath.ID + " can only be compared with = or !=");
      }
      if (operands.get(0) instanceof Operand.Literal literal && operator.arity() == 1) {
        // Refuses a bad pattern or link now, before anything is read or written.
        Comparison.of(operator, List.of(literal.value()));
      }
    }

    /** A clause on the present with one value. */
    public static Clause of(KeyPath key, Operator operator, Value value) {
      return new Clause(key, operator, List.of(new Operand.Literal(value)), null);
    }
  }

  /** Every part, or the one part itself. */
  static Condition all(List<Condition> parts) {
    return parts.size() == 1 ? parts.get(0) : new All(List.copyOf(parts));
  }

  /** Some part, or the one part itself. With none, it is met by no record. */
  static Condition any(List<Condition> parts) {
    return parts.size() == 1 ? parts.get(0) : new Any(List.copyOf(parts));
  }
}
