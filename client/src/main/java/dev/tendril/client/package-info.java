/**
 * The Java client. Start at {@link dev.tendril.client.TendrilClient}.
 *
 * <p>Values are plain objects: {@link Boolean}, {@link Long}, {@link Double}, {@link String},
 * {@link java.time.Instant} (to the microsecond) and {@link dev.tendril.client.Link}. Narrower
 * numbers are accepted and come back as {@code Long} or {@code Double}. Times of commits are
 * microseconds since the Unix epoch.
 */
@NullMarked
package dev.tendril.client;

import org.jspecify.annotations.NullMarked;
