package dev.tendril.graph;

import java.util.List;

/** Some records, ascending, and all the links among them, by source, key and target. */
public record Subgraph(List<Long> records, List<Link> links) {
  /** One link. */
  public record Link(long source, String key, long target) {}
}
