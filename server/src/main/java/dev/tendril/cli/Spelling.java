package dev.tendril.cli;

import java.util.Collection;
import java.util.Comparator;
import java.util.Optional;

/** Tells a misspelt name from one that was meant for something else. */
final class Spelling {
  private static final int SHORT_NAME = 5;

  private Spelling() {}

  /** The known name that differs by a slip or two, by case, or by a last word. */
  static Optional<String> nearest(String given, Collection<String> known) {
    return known.stream()
        .filter(
            name ->
                given.startsWith(name + "-")
                    || name.startsWith(given + "_")
                    || name.equalsIgnoreCase(given)
                    || slips(given, name) <= (name.length() <= SHORT_NAME ? 1 : 2))
        .min(Comparator.comparingInt(name -> slips(given, name)));
  }

  /** The fewest letters to add, drop, change or swap with the next. */
  private static int slips(String from, String to) {
    int[][] cost = new int[from.length() + 1][to.length() + 1];
    for (int i = 0; i <= from.length(); i++) {
      for (int j = 0; j <= to.length(); j++) {
        if (i == 0 || j == 0) {
          cost[i][j] = i + j;
          continue;
        }
        int changed = cost[i - 1][j - 1] + (from.charAt(i - 1) == to.charAt(j - 1) ? 0 : 1);
        cost[i][j] = Math.min(changed, 1 + Math.min(cost[i - 1][j], cost[i][j - 1]));
        if (i > 1
            && j > 1
            && from.charAt(i - 1) == to.charAt(j - 2)
            && from.charAt(i - 2) == to.charAt(j - 1)) {
          cost[i][j] = Math.min(cost[i][j], cost[i - 2][j - 2] + 1);
        }
      }
    }
    return cost[from.length()][to.length()];
  }
}
