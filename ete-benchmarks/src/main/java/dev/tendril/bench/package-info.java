/** Measures Tendril beside baselines and peers in one process, and prints the ratios. */
@NullMarked
package dev.tendril.bench;

import org.jspecify.annotations.NullMarked;
