/**
 * The embeddable database: values, the versioned store, transactions and the write pipeline.
 *
 * <p>Start at {@link dev.tendril.storage.Database}. Reads go through {@code Facts}, writes through
 * {@code Pipeline}, and {@code RowFormat} holds the bytes on disk.
 */
@NullMarked
package dev.tendril.storage;

import org.jspecify.annotations.NullMarked;
