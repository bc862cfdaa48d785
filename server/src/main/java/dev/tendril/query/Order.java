package dev.tendril.query;

import org.jspecify.annotations.Nullable;

/** One key to sort records by, read at its own time or (null) at the query's. */
public record Order(KeyPath key, boolean descending, @Nullable Long time) {}
