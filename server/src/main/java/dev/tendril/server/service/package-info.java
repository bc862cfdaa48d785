/** The native Thrift service, a thin door onto the database. */
@NullMarked
package dev.tendril.server.service;

import org.jspecify.annotations.NullMarked;
