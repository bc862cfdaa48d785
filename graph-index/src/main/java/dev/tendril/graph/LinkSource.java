package dev.tendril.graph;

/**
 * Any one state of a graph. The traversals run on it, fastest when it is a {@link GraphSnapshot}.
 */
public interface LinkSource {
  /** One page of the record's links. */
  Links links(long record, Direction direction, Page page);
}
