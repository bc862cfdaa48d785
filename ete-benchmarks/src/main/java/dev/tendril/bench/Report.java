package dev.tendril.bench;

import java.io.PrintStream;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.DoubleFunction;

/** Prints figures as they come and a table of the targets at the end, in Markdown. */
final class Report {
  final List<Verdict> verdicts = new ArrayList<>();

  private final PrintStream out;

  /** {@code margin} is how many times better than its goal the result is. */
  record Verdict(Object target, String what, String goal, String measured, double margin) {}

  Report(PrintStream out) {
    this.out = out;
  }

  void line(String text) {
    out.println(text);
  }

  void times(String title, Figures nanos) {
    table(title, "Time", nanos, Report::duration);
  }

  void amounts(String title, String unit, Figures amounts) {
    table(title, unit, amounts, Report::rounded);
  }

  void atLeast(Object target, String what, double measured, double goal) {
    verdicts.add(
        new Verdict(target, what, "≥ " + rounded(goal), rounded(measured), measured / goal));
  }

  void atMost(Object target, String what, double measured, double goal) {
    verdicts.add(
        new Verdict(target, what, "≤ " + rounded(goal), rounded(measured), goal / measured));
  }

  void finish() {
    out.println("\n| # | What | Target | Measured | |\n|---|---|---|---|---|");
    for (Verdict each : verdicts) {
      out.printf(
          "| %s | %s | %s | %s | %s |%n",
          each.target(),
          each.what(),
          each.goal(),
          each.measured(),
          each.margin() >= 1 ? "met" : "**missed**");
    }
  }

  private void table(String title, String unit, Figures figures, DoubleFunction<String> format) {
    out.println("\n| " + title + " | " + unit + " |\n|---|---|");
    figures.byName.forEach(
        (name, value) -> out.println("| " + name + " | " + format.apply(value) + " |"));
  }

  private static String duration(double nanos) {
    List<String> units = List.of("ns", "µs", "ms", "s");
    int unit = (int) Math.max(0, Math.min(units.size() - 1, Math.log10(nanos) / 3));
    return rounded(nanos / Math.pow(1000, unit)) + " " + units.get(unit);
  }

  private static String rounded(double value) {
    BigDecimal digits = BigDecimal.valueOf(value).round(new MathContext(3)).stripTrailingZeros();
    return String.format(Locale.ROOT, "%,." + Math.max(0, digits.scale()) + "f", digits);
  }
}
