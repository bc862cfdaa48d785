/** Values and times as people write them. */
@NullMarked
package dev.tendril.text;

import org.jspecify.annotations.NullMarked;
