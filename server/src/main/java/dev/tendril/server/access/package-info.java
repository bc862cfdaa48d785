/** Who may connect, and what they may do. */
@NullMarked
package dev.tendril.server.access;

import org.jspecify.annotations.NullMarked;
