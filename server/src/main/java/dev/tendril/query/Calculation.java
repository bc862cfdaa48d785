package dev.tendril.query;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** One number made of many. Links count as their targets' ids. */
public enum Calculation {
  SUM,
  AVERAGE,
  COUNT,
  MIN,
  MAX;

  /** The calculation with this name in lower case, or {@code avg}. */
  public static Optional<Calculation> named(String name) {
    return name.equals("avg")
        ? Optional.of(AVERAGE)
        : Arrays.stream(values()).filter(each -> each.toString().equals(name)).findAny();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
