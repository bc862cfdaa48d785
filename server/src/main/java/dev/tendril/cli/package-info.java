/** The command line. Every command is a client of a server, if need be one of its own. */
@NullMarked
package dev.tendril.cli;

import org.jspecify.annotations.NullMarked;
