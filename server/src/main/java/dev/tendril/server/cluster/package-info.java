/**
 * One server as a node of a cluster. Apache Ratis supplies the log, elections and membership, and
 * the database's {@code Replica} turns commits into entries and back.
 */
@NullMarked
package dev.tendril.server.cluster;

import org.jspecify.annotations.NullMarked;
