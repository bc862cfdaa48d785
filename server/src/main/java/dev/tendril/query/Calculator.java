package dev.tendril.query;

import dev.tendril.storage.Value;
import dev.tendril.storage.ValueRange;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Runs a calculation over the values of a key in many records. */
final class Calculator {
  private final Navigator navigator;

  Calculator(Navigator navigator) {
    this.navigator = navigator;
  }

  /** Over these records, each counted once, or over all if null. Empty if there is no result. */
  Optional<Value> calculate(
      Calculation calculation, KeyPath key, @Nullable Collection<Long> records) {
    Tally tally = new Tally(calculation);
    if (records != null || !key.isPlain()) {
      for (long record : records == null ? navigator.starts(key) : new LinkedHashSet<>(records)) {
        navigator.distinct(record, key).forEach(tally::add);
      }
    } else if (calculation == Calculation.MIN || calculation == Calculation.MAX) {
      extreme(key.last(), calculation == Calculation.MIN ? -1 : 1).ifPresent(tally::add);
    } else {
      navigator.scan(
          key.last(),
          ValueRange.ALL,
          (record, value) -> {
            tally.add(value);
            return true;
          });
    }
    return Optional.ofNullable(tally.result());
  }

  /** The key's first or last value in order. Only that one has to be a number. */
  private Optional<Value> extreme(String key, int sign) {
    Value[] best = new Value[1];
    navigator.scan(
        key,
        ValueRange.ALL,
        (record, value) -> {
          if (best[0] == null || Integer.signum(value.compareTo(best[0])) == sign) {
            best[0] = value;
          }
          return true;
        });
    return Optional.ofNullable(best[0]);
  }
}
