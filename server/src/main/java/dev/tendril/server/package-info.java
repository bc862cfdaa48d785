/** Puts a database, its accounts and its services together behind one port. */
@NullMarked
package dev.tendril.server;

import org.jspecify.annotations.NullMarked;
