/** Sockets and Thrift messages, with their limits. Knows nothing of what the calls mean. */
@NullMarked
package dev.tendril.server.net;

import org.jspecify.annotations.NullMarked;
