package dev.tendril.graph;

/** What each link costs. */
public interface Weights {
  /** The link's weight, or NaN if it has none. */
  double of(long source, String key, long target);
}
