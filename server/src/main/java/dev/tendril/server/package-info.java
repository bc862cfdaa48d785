/** Puts a database, its accounts and its services together behind its ports. */
@NullMarked
package dev.tendril.server;

import org.jspecify.annotations.NullMarked;
