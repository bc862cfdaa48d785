package dev.tendril.graph;

/** How many links there are under one key, and how many distinct records they start and end at. */
@Internal
public record Cardinality(long links, long sources, long targets) {}
