package dev.tendril.importer;

import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;

/** What the user should know of how their files were read. Each is said once, and not too many. */
final class Notices {
  private static final int MOST = 100;

  private final Consumer<String> out;
  private final Set<String> said = new HashSet<>();

  Notices(Consumer<String> out) {
    this.out = out;
  }

  void say(String notice) {
    if (said.size() <= MOST && said.add(notice)) {
      out.accept(said.size() > MOST ? "more notices about the files are left out" : notice);
    }
  }

  /** For the summaries, which no number of notices may crowd out. */
  void always(String notice) {
    out.accept(notice);
  }
}
