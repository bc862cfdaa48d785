package dev.tendril.graph;

/** Receives links one by one. */
public interface LinkVisitor {
  /** Returns whether to go on. */
  boolean visit(long source, long target);
}
