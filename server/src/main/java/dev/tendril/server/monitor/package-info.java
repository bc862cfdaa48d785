/** What an operator sees of a running server: metrics, and the log of slow calls. */
@NullMarked
package dev.tendril.server.monitor;

import org.jspecify.annotations.NullMarked;
