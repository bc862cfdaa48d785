/** The HTTP port: health, metrics, the JSON API, and the explorer's files. */
@NullMarked
package dev.tendril.server.http;

import org.jspecify.annotations.NullMarked;
