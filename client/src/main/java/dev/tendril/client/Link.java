package dev.tendril.client;

/** A value that points at a record. */
public record Link(long target) {
  @Override
  public String toString() {
    return "@" + target;
  }
}
