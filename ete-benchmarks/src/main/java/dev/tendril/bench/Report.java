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
  private final PrintStream out;
  private final List<String> verdicts = new ArrayList<>();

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
    verdict(target, what, measured, "≥ " + rounded(goal), measured >= goal);
  }

  void atMost(Object target, String what, double measured, double goal) {
    verdict(target, what, measured, "≤ " + rounded(goal), measured <= goal);
  }

  void finish() {
    out.println("\n| # | What | Target | Measured | |\n|---|---|---|---|---|");
    verdicts.forEach(out::println);
  }

  private void verdict(Object target, String what, double measured, String goal, boolean met) {
    verdicts.add(
        "| %s | %s | %s | %s | %s |"
            .formatted(target, what, goal, rounded(measured), met ? "met" : "**missed**"));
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
