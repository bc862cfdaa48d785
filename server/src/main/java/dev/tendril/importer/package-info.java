/**
 * Reads users' files into records and links. {@link dev.tendril.importer.Import} first runs a
 * reader over each file into an {@code Intake}, which checks every row and spools it to a temporary
 * file; only when all is well does it replay the spool into a bulk load.
 */
@NullMarked
package dev.tendril.importer;

import org.jspecify.annotations.NullMarked;
