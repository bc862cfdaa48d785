package dev.tendril.storage;

import java.util.Map;

/** One derived key. Immutable. */
final class Definition {
  final String name;
  final Formula formula;

  /** Its value in a record that has none of its inputs. */
  final Amount fallback;

  /** A derived key in one record. */
  record At(Definition definition, long record) {}

  /** {@code used} has the derived keys that the formula names, apart from itself. */
  Definition(String name, Formula formula, Map<String, Definition> used) {
    this.name = name;
    this.formula = formula;
    fallback =
        formula
            .evaluate(
                operand -> {
                  if (operand instanceof Formula.Aggregate aggregate) {
                    return new Tally(aggregate.kind()).result();
                  }
                  Definition other = used.get(((Formula.Key) operand).name());
                  return other == null ? Amount.NONE : other.fallback;
                })
            .rounded();
  }
}
