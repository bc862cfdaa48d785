package dev.tendril.graph;

/** Which of a record's two edge lists to read. */
public enum Direction {
  /** Links that start at the record. */
  OUT,
  /** Links that point at the record. */
  IN;

  /** The same links, seen from their other end. */
  public Direction opposite() {
    return this == OUT ? IN : OUT;
  }
}
