package dev.tendril.query;

import dev.tendril.storage.Value;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A calculation under way. Sums are exact in decimal, so their order does not matter. */
final class Tally {
  private static final int AVERAGE_PLACES = 10;

  private final Calculation calculation;
  private long count;
  private BigDecimal sum = BigDecimal.ZERO;

  /** The sum of the infinities and NaNs, which have no decimal. */
  private double nonFinite;

  private boolean allWhole = true;
  private @Nullable Value kept;

  Tally(Calculation calculation) {
    this.calculation = calculation;
  }

  static @Nullable Value of(Calculation calculation, List<Value> values) {
    Tally tally = new Tally(calculation);
    values.forEach(tally::add);
    return tally.result();
  }

  void add(Value value) {
    Value number = asNumber(value);
    count++;
    if (kept == null || isBetter(number, asNumber(kept))) {
      kept = value;
    }
    if (calculation != Calculation.SUM && calculation != Calculation.AVERAGE) {
      return;
    }
    allWhole &= number.isWhole();
    if (number.isWhole()) {
      sum = sum.add(BigDecimal.valueOf(number.asLong()));
    } else if (Double.isFinite(number.asDouble())) {
      sum = sum.add(BigDecimal.valueOf(number.asDouble()));
    } else {
      nonFinite += number.asDouble();
    }
  }

  /** Null if there were no values, except for a count. */
  @Nullable Value result() {
    if (calculation == Calculation.COUNT) {
      return Value.of(count);
    }
    if (count <= 1 || calculation == Calculation.MIN || calculation == Calculation.MAX) {
      return kept;
    }
    if (!Double.isFinite(nonFinite)) {
      return Value.of(nonFinite);
    }
    if (calculation == Calculation.AVERAGE) {
      BigDecimal mean = sum.divide(BigDecimal.valueOf(count), AVERAGE_PLACES, RoundingMode.HALF_UP);
      return Value.of(mean.doubleValue());
    }
    int bits = allWhole ? sum.toBigInteger().bitLength() : Long.SIZE;
    if (bits < Integer.SIZE) {
      return Value.of(sum.intValue());
    }
    return bits < Long.SIZE ? Value.of(sum.longValue()) : Value.of(sum.doubleValue());
  }

  private boolean isBetter(Value number, Value than) {
    return calculation == Calculation.MIN ? number.compareTo(than) < 0 : number.compareTo(than) > 0;
  }

  private static Value asNumber(Value value) {
    if (!value.isNumber() && !value.isLink()) {
      throw new NotANumberException(value);
    }
    return value.isLink() ? Value.of(value.asLong()) : value;
  }
}
