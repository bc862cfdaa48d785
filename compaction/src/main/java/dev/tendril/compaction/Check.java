package dev.tendril.compaction;

import dev.tendril.storage.Database;
import dev.tendril.storage.DatabaseException;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** What a check of a whole database has found. */
public final class Check {
  private static final int MOST_LISTED = 100;

  private final List<String> problems = new ArrayList<>();
  private final Set<String> damaged = new LinkedHashSet<>();
  private final List<String> mended = new ArrayList<>();
  private long count;
  private boolean filesAreWhole;

  private Check() {}

  /**
   * Verifies every checksum, and compares each environment's two stored orders, index, heights and
   * derived values at one moment. Reads and writes go on.
   */
  public static Check run(Database database) {
    Check check = new Check();
    check.attempt("", () -> database.upkeep().verifyChecksums());
    check.filesAreWhole = check.count == 0;
    for (String name : database.environments()) {
      long before = check.count;
      String place = "in '" + name + "': ";
      check.attempt(
          place,
          () ->
              database
                  .upkeep()
                  .audit(database.environment(name), problem -> check.add(place + problem)));
      if (check.count > before) {
        check.damaged.add(name);
      }
    }
    return check;
  }

  /**
   * Checks, rebuilds what can be derived in each environment that has a problem, and checks again.
   */
  public static Check repair(Database database) {
    Check first = run(database);
    // What is in memory may be the last good copy of a damaged file.
    if (first.damaged.isEmpty() || !first.filesAreWhole) {
      return first;
    }
    Check failures = new Check();
    for (String name : first.damaged) {
      failures.attempt(
          "cannot repair '" + name + "': ",
          () -> database.upkeep().repair(database.environment(name)));
    }
    Check second = run(database);
    failures.problems.forEach(second::add);
    if (second.count == second.problems.size()) {
      first.problems.stream()
          .filter(problem -> !second.problems.contains(problem))
          .forEach(second.mended::add);
    }
    return second;
  }

  /** The number of problems that stand. */
  public long count() {
    return count;
  }

  /** The first 100 of them, each as a sentence. */
  public List<String> problems() {
    return List.copyOf(problems);
  }

  /** Up to 100 problems that a repair has removed. */
  public List<String> mended() {
    return List.copyOf(mended);
  }

  private void attempt(String place, Runnable step) {
    try {
      step.run();
    } catch (DatabaseException e) {
      add(place + e.getMessage());
    } catch (RuntimeException e) {
      // Rows that cannot be decoded, or that break a constraint.
      add(place + e);
    }
  }

  private void add(String problem) {
    if (count++ < MOST_LISTED) {
      problems.add(problem);
    }
  }
}
