package dev.tendril.storage;

import dev.tendril.stabilizer.Accumulator;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The running state of one aggregate. Exact, so taking a number out leaves no trace of it. */
final class Tally implements Accumulator<Amount, Amount> {
  enum Kind {
    COUNT,
    SUM,
    AVG,
    MIN,
    MAX
  }

  private final Kind kind;
  private final @Nullable NavigableMap<Amount, Integer> inOrder;
  private BigDecimal sum = BigDecimal.ZERO;
  private int count;
  private int notWhole;

  Tally(Kind kind) {
    this.kind = kind;
    inOrder = kind == Kind.MIN || kind == Kind.MAX ? new TreeMap<>() : null;
  }

  @Override
  public void add(Amount amount) {
    change(amount, 1);
  }

  @Override
  public void remove(Amount amount) {
    change(amount, -1);
  }

  @Override
  public Amount result() {
    if (inOrder != null) {
      return count == 0 ? Amount.NONE : kind == Kind.MIN ? inOrder.firstKey() : inOrder.lastKey();
    }
    return switch (kind) {
      case SUM -> Amount.of(sum, notWhole == 0);
      case AVG -> Amount.of(sum, false).combine('/', counted());
      default -> counted();
    };
  }

  /** Adds it for a sign of 1, and takes it out for -1. */
  void change(Amount amount, int sign) {
    if (amount.isNone()) {
      return;
    }
    count += sign;
    if (inOrder != null) {
      inOrder.merge(amount, sign, (held, more) -> held + more == 0 ? null : held + more);
    } else if (kind != Kind.COUNT) {
      notWhole += amount.isWhole ? 0 : sign;
      sum = sign > 0 ? sum.add(amount.number) : sum.subtract(amount.number);
      if (notWhole == 0 && sum.scale() > 0) {
        sum = sum.setScale(0, RoundingMode.UNNECESSARY);
      }
    }
  }

  private Amount counted() {
    return Amount.of(BigDecimal.valueOf(count), true);
  }
}
