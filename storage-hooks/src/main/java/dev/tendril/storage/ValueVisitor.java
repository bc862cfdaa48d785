package dev.tendril.storage;

/** Receives the values of a key one by one. */
public interface ValueVisitor {
  /** Returns whether to go on. */
  boolean visit(long record, Value value);
}
