/** Incremental computation: change some leaves, and recompute only what depends on them. */
@NullMarked
package dev.tendril.stabilizer;

import org.jspecify.annotations.NullMarked;
