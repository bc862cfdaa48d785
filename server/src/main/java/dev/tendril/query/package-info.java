/**
 * Conditions, navigation, ordering and calculations over a {@code View}. Each operation is written
 * once here, and every service is a door onto it. {@link dev.tendril.query.Query} is the way in.
 */
@NullMarked
package dev.tendril.query;

import org.jspecify.annotations.NullMarked;
