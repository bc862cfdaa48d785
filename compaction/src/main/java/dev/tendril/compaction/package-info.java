/** Upkeep of a live database: {@link Compactor}, {@link Check} and {@link Backups}. */
@NullMarked
package dev.tendril.compaction;

import org.jspecify.annotations.NullMarked;
