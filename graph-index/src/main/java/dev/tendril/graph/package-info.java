/**
 * An in-memory index of keyed links between 64-bit record ids, readable from both ends.
 *
 * <p>Start at {@link dev.tendril.graph.GraphIndex}. This package knows nothing of disks or wires.
 */
@NullMarked
package dev.tendril.graph;

import org.jspecify.annotations.NullMarked;
