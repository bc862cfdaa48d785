/** Writes records and links to files. {@link dev.tendril.exporter.ExportFormat} is the way in. */
@NullMarked
package dev.tendril.exporter;

import org.jspecify.annotations.NullMarked;
