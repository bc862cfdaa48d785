package dev.tendril.query;

/** Which way to walk a condition on a navigation key. Forcing one is for tests and benchmarks. */
public enum Strategy {
  /** Whichever the planner expects to be cheaper. */
  AUTO,
  /** From every record that has the first link. */
  FORWARD,
  /** From the records whose last key matches. */
  BACKWARD
}
