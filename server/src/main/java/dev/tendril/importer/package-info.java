/** Reads users' files into records and links. */
@NullMarked
package dev.tendril.importer;

import org.jspecify.annotations.NullMarked;
