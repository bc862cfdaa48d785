package dev.tendril.client;

import java.util.Map;

/** What a bulk load did. */
public final class Loaded {
  private final Map<String, Long> counts;

  Loaded(Map<String, Long> counts) {
    this.counts = counts;
  }

  /** The distinct links given. */
  public long links() {
    return count("links");
  }

  /** How often one of them was given again. */
  public long repeats() {
    return count("repeats");
  }

  /** How many of those repeats had other properties. */
  public long differingRepeats() {
    return count("differingRepeats");
  }

  /** The links that were there before the load. */
  public long existingLinks() {
    return count("existingLinks");
  }

  /** How many of those were given other properties. */
  public long replacedLinks() {
    return count("replacedLinks");
  }

  /** The values that were added to a field that had others. */
  public long besideOthers() {
    return count("besideOthers");
  }

  private long count(String name) {
    return counts.getOrDefault(name, 0L);
  }
}
