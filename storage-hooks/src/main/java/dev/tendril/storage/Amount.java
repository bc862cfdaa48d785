package dev.tendril.storage;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;

/**
 * A number in a formula, or {@link #NONE}. It is a decimal, so that sums do not depend on their
 * order and 0.1 + 0.2 is 0.3. Immutable.
 */
final class Amount implements Comparable<Amount> {
  static final Amount NONE = new Amount(BigDecimal.ZERO, false);
  static final Amount ZERO = new Amount(BigDecimal.ZERO, true);

  /** Digits kept on each side of the point: more than a product of two doubles has. */
  private static final int DIGITS = 700;

  /** A decimal of up to this many digits is the only one so short that gives its double. */
  private static final int UNIQUE_DIGITS = 15;

  final BigDecimal number;

  /** Made of whole numbers alone, with no division. */
  final boolean isWhole;

  private Amount(BigDecimal number, boolean isWhole) {
    this.number = number;
    this.isWhole = isWhole;
  }

  static Amount of(BigDecimal number, boolean isWhole) {
    if (number.signum() == 0) {
      return isWhole ? ZERO : new Amount(BigDecimal.ZERO, false);
    } else if (number.precision() - number.scale() > DIGITS) {
      return NONE;
    }
    return new Amount(
        number.scale() > DIGITS ? number.setScale(DIGITS, RoundingMode.HALF_EVEN) : number,
        isWhole);
  }

  static Amount of(@Nullable Value value) {
    if (value == null || !value.isNumber() || !Double.isFinite(value.asDouble())) {
      return NONE;
    }
    return value.isWhole()
        ? new Amount(BigDecimal.valueOf(value.asLong()), true)
        : new Amount(shortestDecimal(value.asDouble()), false);
  }

  @SuppressWarnings("ReferenceEquality")
  boolean isNone() {
    return this == NONE;
  }

  Amount combine(char operator, Amount other) {
    if (isNone() || other.isNone() || (operator == '/' && other.number.signum() == 0)) {
      return NONE;
    }
    boolean whole = isWhole && other.isWhole;
    return switch (operator) {
      case '+' -> of(number.add(other.number), whole);
      case '-' -> of(number.subtract(other.number), whole);
      case '*' -> of(number.multiply(other.number), whole);
      default -> of(number.divide(other.number, MathContext.DECIMAL128), false);
    };
  }

  /** A long if it is whole and fits, and otherwise the nearest double, if there is one. */
  @Nullable Value toValue() {
    if (isNone()) {
      return null;
    } else if (isWhole && number.toBigInteger().bitLength() < Long.SIZE) {
      return Value.of(number.longValue());
    }
    // By way of text, since BigDecimal.doubleValue misrounds in some Java releases.
    double nearest = Double.parseDouble(number.toString());
    return Double.isFinite(nearest) ? Value.of(nearest) : null;
  }

  /** As a reader of a derived key gets it, which is also how other formulas get it. */
  Amount rounded() {
    return of(toValue());
  }

  @Override
  public int compareTo(Amount other) {
    int order = number.compareTo(other.number);
    return order != 0 ? order : Boolean.compare(other.isWhole, isWhole);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Amount amount && isNone() == amount.isNone() && compareTo(amount) == 0;
  }

  @Override
  public int hashCode() {
    return number.stripTrailingZeros().hashCode();
  }

  /** {@code Double.toString} alone will not do, since its digits differ between Java releases. */
  private static BigDecimal shortestDecimal(double real) {
    BigDecimal decimal = BigDecimal.valueOf(real);
    if (decimal.precision() <= UNIQUE_DIGITS) {
      return decimal;
    }
    BigDecimal exact = new BigDecimal(real);
    for (int digits = UNIQUE_DIGITS; ; digits++) {
      decimal = exact.round(new MathContext(digits, RoundingMode.HALF_EVEN));
      if (Double.parseDouble(decimal.toString()) == real) {
        return decimal;
      }
    }
  }
}
